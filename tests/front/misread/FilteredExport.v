Module M. Inductive t := A | B. Definition max (a b : nat) := a + b. End M.
Module N. Export M(t(..)). End N.
Import N.
Definition f (a b : nat) := match A with A => max a b | B => 0 end.
Example rocq_says : f 2 3 = 3. Proof. reflexivity. Qed.
