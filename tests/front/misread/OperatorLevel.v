(* refused: the notation *)
Infix "mod" := Nat.modulo (at level 55).
Definition wrap (i n : nat) := i + 1 mod n.
Example rocq_says : wrap 4 5 = 0. Proof. reflexivity. Qed.
