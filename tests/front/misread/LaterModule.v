Module Nat. Definition max (a b : nat) := a + b. End Nat.
Require Import Arith.
Definition f (a b : nat) := Nat.max a b.
Example rocq_says : f 2 3 = 3. Proof. reflexivity. Qed.
