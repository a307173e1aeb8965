From Coq Require Import Arith Bool List.
Import ListNotations.

Inductive tree (A : Type) : Type :=
| Leaf
| Node (left : tree A) (key : nat) (value : A) (right : tree A).
Arguments Leaf {A}. Arguments Node {A}.

Fixpoint insert {A} (k : nat) (v : A) (t : tree A) : tree A :=
  match t with
  | Leaf => Node Leaf k v Leaf
  | Node l j w r =>
      if k <? j then Node (insert k v l) j w r
      else if j <? k then Node l j w (insert k v r)
      else Node l k v r
  end.

Fixpoint lookup {A} (k : nat) (t : tree A) : option A :=
  match t with
  | Leaf => None
  | Node l j w r => if k =? j then Some w else if k <? j then lookup k l else lookup k r
  end.

Fixpoint height {A} (t : tree A) : nat :=
  match t with
  | Leaf => 0
  | Node l _ _ r => S (Nat.max (height l) (height r))
  end.

Fixpoint values {A} (t : tree A) (rest : list A) : list A :=
  match t with
  | Leaf => rest
  | Node l _ v r => values l (v :: values r rest)
  end.

(* Both children are one thunk. *)
Fixpoint complete {A} (depth : nat) (v : A) : tree A :=
  match depth with
  | 0 => Leaf
  | S lower => let child := complete lower v in Node child depth v child
  end.

Inductive colour := Red | Black.
Inductive rb := E | N (c : colour) (l : rb) (x : nat) (r : rb).

(* Four overlapping rows with one body. *)
Definition balance (c : colour) (l : rb) (x : nat) (r : rb) : rb :=
  match c, l, x, r with
  | Black, N Red (N Red a x b) y c, z, d
  | Black, N Red a x (N Red b y c), z, d
  | Black, a, x, N Red (N Red b y c) z d
  | Black, a, x, N Red b y (N Red c z d) => N Red (N Black a x b) y (N Black c z d)
  | _, _, _, _ => N c l x r
  end.

Fixpoint add (x : nat) (t : rb) : rb :=
  match t with
  | E => N Red E x E
  | N c l y r =>
      if x <? y then balance c (add x l) y r else if y <? x then balance c l y (add x r) else t
  end.
