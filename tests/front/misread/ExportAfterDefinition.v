Module A. Definition pick (a b : nat) := a. End A.
Module B. Definition pick (a b : nat) := b. Export A. End B.
Import B.
Definition f (a b : nat) := pick a b.
Example rocq_says : f 2 3 = 2. Proof. reflexivity. Qed.
