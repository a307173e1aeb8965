(** Everyday functions on lists and search trees, each with bounds that cannot be lowered. *)

From Coq Require Import Arith Bool List.
Import ListNotations.

(*@ cost <= length xs + 1 *)
(*@ cost <= sizeX' 1 outD *)
Fixpoint append {A} (xs ys : list A) : list A :=
  match xs with
  | [] => ys
  | x :: rest => x :: append rest ys
  end.

Fixpoint reverse_onto {A} (xs acc : list A) : list A :=
  match xs with
  | [] => acc
  | x :: rest => reverse_onto rest (x :: acc)
  end.

(*@ cost <= length xs + 2 *)
Definition reverse {A} (xs : list A) : list A := reverse_onto xs [].

(* Quadratic if all of it is needed, but linear for its first element. *)
(*@ cost <= (length xs + 1) * (length xs + 2) / 2 *)
(*@ cost <= length xs * (sizeX' 1 outD + 1) + 1 *)
Fixpoint slow_reverse {A} (xs : list A) : list A :=
  match xs with
  | [] => []
  | x :: rest => append (slow_reverse rest) [x]
  end.

(*@ cost <= min (length xs) (length ys) + 1 *)
(*@ cost <= sizeX' 1 outD *)
Fixpoint zip {A B} (xs : list A) (ys : list B) : list (A * B) :=
  match xs, ys with
  | x :: xrest, y :: yrest => (x, y) :: zip xrest yrest
  | _, _ => []
  end.

(*@ cost <= min n (length xs) + 1 *)
(*@ ensures length out = length xs - n *)
Fixpoint drop {A} (n : nat) (xs : list A) : list A :=
  match n, xs with
  | S m, _ :: rest => drop m rest
  | _, _ => xs
  end.

(* Entering [along] costs a tick too, so a step on the left costs two. *)
(*@ cost <= 2 * length xs + length ys + 2 *)
(*@ cost <= 2 * sizeX' 1 outD *)
(*@ ensures length out = length xs + length ys *)
Fixpoint merge (xs ys : list nat) {struct xs} : list nat :=
  let fix along (ys : list nat) : list nat :=
    match xs, ys with
    | [], _ => ys
    | _, [] => xs
    | x :: xrest, y :: yrest => if x <=? y then x :: merge xrest ys else y :: along yrest
    end
  in along ys.

Inductive tree : Type := Leaf | Node (left : tree) (key : nat) (right : tree).

Fixpoint height (t : tree) : nat :=
  match t with
  | Leaf => 0
  | Node l _ r => S (max (height l) (height r))
  end.

(*@ cost <= height t + 1 *)
(*@ cost <= spine outD *)
(*@ ensures height out <= height t + 1 *)
Fixpoint insert (x : nat) (t : tree) : tree :=
  match t with
  | Leaf => Node Leaf x Leaf
  | Node l y r => if x <? y then Node (insert x l) y r else if y <? x then Node l y (insert x r) else t
  end.

(*@ cost <= height t + 1 *)
Fixpoint lookup (x : nat) (t : tree) : bool :=
  match t with
  | Leaf => false
  | Node l y r => if x <? y then lookup x l else if y <? x then lookup x r else true
  end.
