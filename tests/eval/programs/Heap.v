From Coq Require Import Arith Bool List.
Import ListNotations.

(* A sorted list as a mergeable heap: budgets that depend on arguments, and several versions. *)

Inductive Heap : Type := MkHeap (items : list nat).

Definition size (h : Heap) : nat := match h with MkHeap items => length items end.

Fixpoint place (x : nat) (xs : list nat) : list nat :=
  match xs with
  | [] => [x]
  | y :: ys => if y <=? x then y :: place x ys else x :: xs
  end.

Fixpoint place_all (xs ys : list nat) : list nat :=
  match xs with
  | [] => ys
  | x :: rest => place x (place_all rest ys)
  end.

(*@ amortized <= 1 *)
Definition single (x : nat) : Heap := MkHeap [x].

(*@ amortized <= (size a + 1) * (size a + size b + 1) + 1 *)
Definition meld (a b : Heap) : Heap :=
  match a, b with MkHeap xs, MkHeap ys => MkHeap (place_all xs ys) end.

(*@ amortized <= 1 *)
Definition split (h : Heap) : option (Heap * Heap) :=
  match h with
  | MkHeap [] => None
  | MkHeap (x :: rest) => Some (MkHeap [x], MkHeap rest)
  end.
