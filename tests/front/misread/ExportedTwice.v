Module A. Definition pick (a b : nat) := a. End A.
Module B. Definition pick (a b : nat) := b. End B.
Module C. Export A. End C.
Module D. Export A. Export B. Export C. End D.
Import D.
Definition f (a b : nat) := pick a b.
Example rocq_says : f 2 3 = 2. Proof. reflexivity. Qed.
