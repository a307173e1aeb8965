From Coq Require Import Arith Bool List.
Import ListNotations.

Definition step (n : nat) : nat := S n.
Definition stepped (f : nat -> nat) (n : nat) : nat := f (step n).

Module Inner.
  (* The specialisation of [stepped] lands here, where its [step] is hidden. *)
  Definition step (n : nat) : nat := n + 2.
  Definition both (n : nat) : nat := stepped step n.
  Definition length (xs : list nat) : nat := List.length (xs ++ xs).
End Inner.

Inductive verdict : Type := None | Some (n : nat).

Definition judge (o : option nat) : verdict :=
  match o with
  | Datatypes.Some n => Some (Inner.both n + length [n])
  | Datatypes.None => None
  end.
