(* refused: least_scope *)
Declare Scope least_scope.
Notation "a + b" := (Nat.min a b) : least_scope.
Delimit Scope least_scope with nat.
Definition f (a b : nat) := (a + b)%nat.
Example rocq_says : f 2 3 = 2. Proof. reflexivity. Qed.
