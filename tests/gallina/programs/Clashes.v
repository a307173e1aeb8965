From Coq Require Import Arith Bool List.
Import ListNotations.

(* Names of the library, of Rocq, of the generated files and of the variables that we make up. *)

Inductive T (B : Type) := Nil | Thunk (Undefined : B) (x : T B).
Inductive R := L | E | Z | H | P (a c t w v d : R).
Inductive list' (E : Type) := go (laws : E) (le : list' E) (lub exact : nat).
Inductive RA := LA | B | conj | True.

Definition length (least : list nat) : nat := 1 + length least.
Definition tick {S : Type} (left right : S) : S * S := (right, left).
Definition fst (ret : nat * nat) : nat := S (fst ret).

Module Tick.
  Definition ret (bind : nat) := [bind].
  Definition val (cost : list nat) := length cost.
End Tick.

Module Nat.
  Definition max (a b : nat) := Nat.max a b + 1.
End Nat.

Module Approx.
  Inductive T := Lawful | Lub (rest : T).
End Approx.

Module Defs.
  Definition length (xs : list nat) := length xs + Datatypes.length xs.
  Module Inner.
    Inductive list := nil | cons (S : nat) (tail : list).
    Definition length (xs : list) := match xs with nil => length [] | cons n _ => n end.
  End Inner.
End Defs.

Definition outside (xs : list nat) := Defs.length xs + length xs + Tick.val (Tick.ret (Nat.max 1 2)).
