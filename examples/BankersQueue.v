(** Okasaki's banker's queue: every operation takes amortized constant time, however often its
    versions are reused. *)

From Coq Require Import Arith Bool List.
Import ListNotations.

(*@ cost <= min (sizeX' 1 outD) (length xs + 1) *)
(*@ ensures length out = length xs + length ys *)
(*@ ensures sizeX 0 xsD <= sizeX' 0 outD /\ sizeX 1 ysD <= sizeX' 1 outD - length xs *)
Fixpoint append {A} (xs ys : list A) : list A :=
  match xs with
  | [] => ys
  | x :: rest => x :: append rest ys
  end.

(*@ cost <= length xs + 1 *)
(*@ ensures length out = length xs + length acc *)
Fixpoint reverse_onto {A} (xs acc : list A) : list A :=
  match xs with
  | [] => acc
  | x :: rest => reverse_onto rest (x :: acc)
  end.

Record Queue (A : Type) : Type := MkQueue { nfront : nat; front : list A; nback : nat; back : list A }.
Arguments MkQueue {A}. Arguments nfront {A}. Arguments front {A}. Arguments nback {A}. Arguments back {A}.

(*@ invariant (q : Queue A) :=
      nback q <= nfront q /\ nfront q = length (front q) /\ nback q = length (back q) *)

(*@ potential (q : QueueA B) := 2 * (sizeX 0 (frontA q) - nbackA q) *)

Definition mkQueue {A} (nf : nat) (f : list A) (nb : nat) (b : list A) : Queue A :=
  if nf <? nb then MkQueue (nf + nb) (append f (reverse_onto b [])) 0 [] else MkQueue nf f nb b.

(*@ amortized <= 0 *)
Definition empty {A} : Queue A := MkQueue 0 [] 0 [].

(*@ amortized <= 4 *)
Definition push {A} (q : Queue A) (x : A) : Queue A :=
  mkQueue (nfront q) (front q) (S (nback q)) (x :: back q).

(*@ amortized <= 4 *)
Definition pop {A} (q : Queue A) : option (A * Queue A) :=
  match front q with
  | [] => None
  | x :: rest => Some (x, mkQueue (pred (nfront q)) rest (nback q) (back q))
  end.
