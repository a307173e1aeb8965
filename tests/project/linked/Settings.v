(* What a file can do to every file that requires it. *)
From Coq Require Import Arith List ZArith.
Import ListNotations.

Inductive bag (A : Type) := Empty | More (x : A) (rest : bag A).
Local Arguments Empty {A}.
Local Arguments More {A}.

(*@ ensures out <= count b *)
Fixpoint count {A} (b : bag A) : nat := match b with Empty => 0 | More _ rest => S (count rest) end.

(*@ cost <= count b + 1 *)
Fixpoint items {A} (b : bag A) : list A := match b with Empty => [] | More x rest => x :: items rest end.

Definition first (n : nat) (b : bag nat) : option nat := match b with Empty => None | More x _ => Some (x + n) end.

Arguments first {n}.
Arguments items : simpl never.
Global Opaque count.
Global Set Implicit Arguments.
Global Set Asymmetric Patterns.
Global Set Default Goal Selector "!".
Open Scope Z_scope.
Notation "a + b" := (Z.mul a b).
