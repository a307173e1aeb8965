(* A monomorphic structure, two versions at once, and budgets that depend on the arguments. *)
From Coq Require Import Arith.

Inductive Heap : Type := Leaf | Node (key : nat) (left right : Heap).

Fixpoint size (h : Heap) : nat :=
  match h with Leaf => 0 | Node _ l r => S (size l + size r) end.

(*@ amortized <= 0 *)
Definition empty : Heap := Leaf.

(*@ amortized <= fuel + 1 *)
Fixpoint merge (fuel : nat) (a b : Heap) : Heap :=
  match fuel, a, b with
  | S fuel, Node x l r, Node y l' r' =>
      if x <=? y then Node x (merge fuel r b) l else Node y (merge fuel a r') l'
  | _, Leaf, _ => b
  | _, _, _ => a
  end.

(*@ amortized <= size h + 1 *)
Fixpoint insert (x : nat) (h : Heap) : Heap :=
  match h with
  | Leaf => Node x Leaf Leaf
  | Node y l r => if x <=? y then Node x h Leaf else Node y (insert x r) l
  end.

(*@ amortized <= fuel + 2 *)
Definition delete_min (fuel : nat) (h : Heap) : option (nat * Heap) :=
  match h with Leaf => None | Node x l r => Some (x, merge fuel l r) end.
