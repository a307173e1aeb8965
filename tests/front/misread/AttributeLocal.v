Module M. #[local] Fixpoint min (a b : nat) := match a with 0 => b | S c => min c b end. End M.
Module N. Include M. End N.
Import N.
Definition f (a b : nat) := min a b + M.min a b.
Example rocq_says : f 2 3 = 5. Proof. reflexivity. Qed.
