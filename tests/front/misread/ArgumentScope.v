(* refused: the notation *)
Declare Scope least_scope. Delimit Scope least_scope with least.
Notation "a + b" := (Nat.min a b) : least_scope.
Definition box (n : nat) := Some n.
Arguments box n%least.
Definition f (a b : nat) := box (a + b).
Example rocq_says : f 2 3 = Some 2. Proof. reflexivity. Qed.
