From Coq Require Import Arith Bool List.
Import ListNotations.

(* Every bound here is exact on some input, so taking 1 from it makes it false. *)

(*@ cost <= length xs + 1 *)
(*@ cost <= sizeX' 1 outD *)
(*@ ensures length out = length xs + length ys *)
Fixpoint append {A} (xs ys : list A) : list A :=
  match xs with
  | [] => ys
  | x :: rest => x :: append rest ys
  end.

(*@ cost <= length xs + 1 *)
Fixpoint reverse_onto {A} (xs acc : list A) : list A :=
  match xs with
  | [] => acc
  | x :: rest => reverse_onto rest (x :: acc)
  end.

(*@ cost <= length xs + 2 *)
Definition reverse {A} (xs : list A) : list A := reverse_onto xs [].

(*@ cost <= Nat.min (length xs) (length ys) + 1 *)
(*@ ensures sizeX 1 xsD <= sizeX' 1 outD *)
Fixpoint zip {A B} (xs : list A) (ys : list B) : list (A * B) :=
  match xs, ys with
  | x :: xrest, y :: yrest => (x, y) :: zip xrest yrest
  | _, _ => []
  end.

(*@ cost <= n + 1 *)
Fixpoint drop {A} (n : nat) (xs : list A) : list A :=
  match n, xs with
  | S fewer, _ :: rest => drop fewer rest
  | _, _ => xs
  end.

(*@ cost <= sizeX' 1 outD *)
(*@ cost <= length xs + length ys + 1 *)
Fixpoint merge (fuel : nat) (xs ys : list nat) : list nat :=
  match fuel, xs, ys with
  | 0, _, _ => []
  | _, [], _ => ys
  | _, _, [] => xs
  | S less, x :: xrest, y :: yrest =>
      if x <=? y then x :: merge less xrest ys else y :: merge less xs yrest
  end.

Inductive Tree : Type := Leaf | Node (l : Tree) (key : nat) (r : Tree).

Fixpoint height (t : Tree) : nat :=
  match t with
  | Leaf => 0
  | Node l _ r => S (Nat.max (height l) (height r))
  end.

(*@ cost <= height t + 1 *)
(*@ cost <= spine outD *)
Fixpoint insert (x : nat) (t : Tree) : Tree :=
  match t with
  | Leaf => Node Leaf x Leaf
  | Node l key r =>
      if x <? key then Node (insert x l) key r
      else if key <? x then Node l key (insert x r) else t
  end.

(*@ cost <= height t + 1 *)
Fixpoint lookup (x : nat) (t : Tree) : bool :=
  match t with
  | Leaf => false
  | Node l key r => if x <? key then lookup x l else if key <? x then lookup x r else true
  end.
