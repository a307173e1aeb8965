From Coq Require Import Arith List.
Import ListNotations.

Fixpoint take {A} (k : nat) (xs : list A) : list A :=
  match k, xs with
  | S rest, x :: others => x :: take rest others
  | _, _ => []
  end.

Fixpoint insert (x : nat) (xs : list nat) : list nat :=
  match xs with
  | [] => [x]
  | y :: ys => if y <=? x then y :: insert x ys else x :: y :: ys
  end.

Definition is_small (p : nat * nat) : bool := let (size, _) := p in size <? 3.
