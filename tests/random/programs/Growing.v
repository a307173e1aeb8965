(* Types with several parameters, of which a later one changes in the recursion. *)
Require Import List. Import ListNotations.
Set Implicit Arguments.

Inductive steps (A B : Type) := Last (b : B) | Step (b : B) (r : steps A (A * B)).

Fixpoint first_of A B (s : steps A B) : B := match s with Last _ b => b | Step _ r => snd (first_of r) end.

Fixpoint climb A B (n : nat) (a : A) (b : B) : steps A B :=
  match n with 0 => Last A b | S m => Step b (climb m a (a, b)) end.

Definition twice (n : nat) := let s := climb n true n in (first_of s, s).

(* The last two change places, and one of them grows by a type whose universe is fixed. *)
Inductive box (A : Type) : Type := Box (a : A) (more : boxes A) with boxes (A : Type) : Type := NoBox | Boxes (b : box A).
Inductive turns (A B C : Type) := Rest (a : A) (c : C) | Turn (b : B) (r : turns A (box C) B).

Fixpoint count A B C (t : turns A B C) : nat := match t with Rest _ _ _ => 0 | Turn _ r => S (count r) end.

(* A later type may be nested in a parameter that comes before the changing ones and is in none. *)
Inductive tower := Ground | Tower (t : turns tower nat bool).

Inductive zig (A B : Type) := Stop | Zig (a : A) (z : zag A (list A * B))
with zag (A B : Type) := Zag (b : B) (z : zig A (option B)).

Fixpoint zigs A B (z : zig A B) : list A := match z with Stop _ _ => [] | Zig a z => a :: zags z end
with zags A B (z : zag A B) : list A := match z with Zag _ z => zigs z end.

Section Labelled.
  Variables (A : Type) (weight : A -> nat).
  Fixpoint weigh B (a : A) (s : steps A B) : nat :=
    match s with Last _ _ => weight a | Step _ r => weight a + weigh (fst (first_of r)) r end.
End Labelled.
Definition total (s : steps nat bool) := weigh S 0 s.
