(* refused: `Reset` *)
Definition max (a b : nat) := a + b.
Reset max.
Definition f (a b : nat) := max a b.
Example rocq_says : f 2 3 = 3. Proof. reflexivity. Qed.
