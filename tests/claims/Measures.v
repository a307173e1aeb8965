(* The measures that every type has, on types that are nested, mutual and polymorphic. *)
From Coq Require Import Arith Bool List.
Import ListNotations.

Inductive rose (A : Type) : Type := Rose (label : A) (children : list (rose A)).
Arguments Rose {A}.

(*@ cost <= 3 * constructors r *)
(*@ ensures constructors out = constructors r *)
(*@ ensures depth out = depth r *)
Fixpoint blank {A} (r : rose A) : rose unit :=
  match r with Rose _ cs => Rose tt (map blank cs) end.

(*@ cost <= depth r *)
Fixpoint leftmost {A} (r : rose A) : A :=
  match r with Rose a [] => a | Rose _ (c :: _) => leftmost c end.

Inductive tree (A : Type) : Type := Tip | Fork (l : tree A) (x : A) (r : tree A).
Arguments Tip {A}.
Arguments Fork {A}.

(*@ cost <= depth outD *)
(*@ ensures depth tD <= depth outD *)
(*@ ensures depth out <= depth t + 1 *)
Fixpoint graft {A} (x : A) (t : tree A) : tree A :=
  match t with Tip => Fork Tip x Tip | Fork l y r => Fork (graft x l) y r end.

(*@ cost <= 2 ^ depth t - 1 *)
Fixpoint forks {A} (t : tree A) : nat :=
  match t with Tip => 0 | Fork l _ r => S (forks l + forks r) end.

Inductive term : Type := Var (n : nat) | Call (args : terms)
with terms : Type := Last | Next (t : term) (rest : terms).

(*@ cost <= constructors t *)
Fixpoint shift (t : term) : term :=
  match t with Var n => Var (S n) | Call args => Call (shift_all args) end
(*@ cost <= constructors ts *)
with shift_all (ts : terms) : terms :=
  match ts with Last => Last | Next t rest => Next (shift t) (shift_all rest) end.

Inductive perfect (A : Type) : Type := Zero (x : A) | Succ (p : perfect (A * A)).
Arguments Zero {A}.
Arguments Succ {A}.

(*@ cost <= depth p *)
Fixpoint first {A} (p : perfect A) : A :=
  match p with Zero x => x | Succ q => fst (first q) end.
