Module M. Definition max (a b : nat) := a + b. End M.
Timeout 100 Import M.
Definition f (a b : nat) := max a b.
Example rocq_says : f 2 3 = 5. Proof. reflexivity. Qed.
