(** Functions whose sizes are awkward to name, or whose costs grow in unusual ways. *)
From Coq Require Import Arith Bool List.
Import ListNotations.

Fixpoint merge (xs : list nat) : list nat -> list nat :=
  fix go ys :=
    match xs, ys with
    | [], _ => ys
    | _, [] => xs
    | x :: xr, y :: yr => if x <=? y then x :: merge xr ys else y :: go yr
    end.

Fixpoint expand (runs : list (bool * nat)) : list bool :=
  match runs with [] => [] | (b, n) :: rest => repeat b n ++ expand rest end.

Fixpoint decimal (fuel n : nat) : list nat :=
  match fuel with
  | 0 => []
  | S less => if n <? 10 then [n] else n mod 10 :: decimal less (n / 10)
  end.

Fixpoint paths (n : nat) : nat := match n with 0 => 1 | S m => paths m + paths m end.

Module Shelf.
  Section Any.
    Variable A : Type.
    Record shelf := { books : list A; width : nat }.
    Definition total (s : shelf) : nat := length (books s).
  End Any.
End Shelf.

Inductive both := Both (first rest : list nat).
Definition tail_size (p : both) : nat := match p with Both _ rest => length rest end.

Fixpoint bounded (n : nat) (xs : list nat) : bool :=
  match n with S m => bounded m (n :: xs) | 0 => true end.
