Module Type Sig. Module Inner. End Inner. End Sig.
Module Whole. Module Inner. Definition max (a b : nat) := a + b. End Inner. End Whole.
Module M : Sig := Whole.
Import M.Inner.
Definition f (a b : nat) := max a b.
Example rocq_says : f 2 3 = 3. Proof. reflexivity. Qed.
