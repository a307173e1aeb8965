Require Arith.
Module M. Definition leb (a b : nat) := false. Export Arith. End M.
Import M.
Definition f (a b : nat) := leb a b.
Example rocq_says : f 1 2 = true. Proof. reflexivity. Qed.
