(** A banker's queue with no annotation. [demandgen infer --operations empty,push,pop] finds its
    invariant, its potential and its budgets. *)

From Coq Require Import Arith List.
Import ListNotations.

Record Queue (A : Type) := MkQueue { nf : nat; front : list A; nb : nat; back : list A }.
Arguments MkQueue {A}. Arguments nf {A}. Arguments front {A}. Arguments nb {A}. Arguments back {A}.

Definition balance {A} (n : nat) (f : list A) (m : nat) (b : list A) : Queue A :=
  if n <? m then MkQueue (n + m) (f ++ rev_append b []) 0 [] else MkQueue n f m b.

Definition empty {A} : Queue A := MkQueue 0 [] 0 [].

Definition push {A} (q : Queue A) (x : A) : Queue A :=
  balance (nf q) (front q) (S (nb q)) (x :: back q).

Definition pop {A} (q : Queue A) : option (A * Queue A) :=
  match front q with
  | [] => None
  | x :: rest => Some (x, balance (pred (nf q)) rest (nb q) (back q))
  end.
