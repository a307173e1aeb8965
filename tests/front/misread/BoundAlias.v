(* refused: the notation *)
Declare Scope least_scope.
Notation "a + b" := (Nat.min a b) : least_scope.
Definition weight := nat.
Bind Scope least_scope with weight.
Definition box (n : weight) := Some n.
Definition f (a b : nat) := box (a + b).
Example rocq_says : f 2 3 = Some 2. Proof. reflexivity. Qed.
