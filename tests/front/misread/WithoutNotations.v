Module M. Definition one := 1. Notation "a + b" := (Nat.min a b). End M.
Import -(notations) M.
Definition f (a : nat) := a + one.
Example rocq_says : f 2 = 3. Proof. reflexivity. Qed.
