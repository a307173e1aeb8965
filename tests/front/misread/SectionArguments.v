Section S.
  Variable n : nat.
  Definition same (A : Type) (a : A) := a.
  Arguments same {A} _.
  Definition sign (k : nat) := match n, k with _, 0 => 0 | _, _ => 1 end.
End S.
Definition f (k : nat) := same nat (sign k).
Example rocq_says : f 2 = 1. Proof. reflexivity. Qed.
