(* Definitions that Rocq stores otherwise than we would print them. *)
From Coq Require Import Arith Bool List Program.
Import ListNotations.

Fixpoint idle (n : nat) (l : list nat) : list nat := l.

Fixpoint evens (l : list nat) : list nat := match l with [] => [] | x :: r => x :: apart r end
with apart (l : list nat) : list nat := match l with [] => [] | _ :: r => r end.

Section Generic.
  Variable A : Type.
  Variable default : A.
  (*@ cost <= length l + 1 *)
  Fixpoint final (l : list A) : A := match l with [] => default | [x] => x | _ :: r => final r end.
End Generic.

Definition onto (l : list nat) : list nat :=
  (fix go (l : list nat) : list nat -> list nat :=
     match l with [] => fun acc => acc | x :: r => fun acc => go r (x :: acc) end) l [].

Definition decide (a b : nat) (c : bool) : list nat :=
  filter (fun x => if le_lt_dec x a then true else if lt_dec b x then false else c)
    (if Nat.eq_dec a b then (if Nat.eq_dec a b then [a] else []) else if bool_dec c true then [b] else [a; b]).

Program Fixpoint stutter (l : list nat) : list nat :=
  match l with [] => [] | x :: r => if x =? 0 then stutter r else x :: x :: stutter r end.

Set Primitive Projections.
Record point (A : Type) := Point { across : A; down : nat }.
Definition lower {A} (p : point A) := Point A (across A p) (S p.(down A)).
Definition depth {A} (p : point A) := match p with Point _ _ d => d end.

Module Inner.
  Local Definition hidden (n : nat) := Nat.succ n.
  Definition shown (n : nat) := hidden (pred n).
End Inner.

Definition crossed '((a, b) : nat * nat) (k : nat) '(c, d) : nat -> list nat :=
  fun n => map (fun '(x, y) => x + y + k) [(a, c); (b, d); (n, n)].
Definition totals (l : list (nat * nat)) := fold_right (fun '(a, b) sum => a + b + sum) 0 l.

Section Heap.
  Context {V : Type}.
  Inductive heap := Nothing | Root (rank : nat) (item : V) (rest : heap).
  Definition rank_of h := match h with Nothing => 0 | Root r _ _ => r end.
End Heap.

Section Twice.
  Variable given : nat * nat.
  Definition both (n : nat) := [match given, given with (a, _), (_, b) => a + b + n end].
End Twice.
