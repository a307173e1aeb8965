(* refused: the notation *)
Reserved Notation "a =? b" (at level 45).
Notation "a =? b" := (Nat.eqb a b).
Coercion truth (b : bool) := if b then 1 else 0.
Definition f (a b : nat) := Some (a + 1 =? b).
Example rocq_says : f 2 3 = Some 2. Proof. reflexivity. Qed.
