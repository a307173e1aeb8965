From Coq Require Import Arith List Lia.
From My Require Import Order.
Import ListNotations.
Set Implicit Arguments.
Inductive tree (A : Type) := Leaf | Node (l : tree A) (k : key) (v : A) (r : tree A).
Arguments Leaf {A}.
Fixpoint height A (t : tree A) := match t with Leaf => 0 | Node l _ _ r => S (max (height l) (height r)) end.
Fixpoint size A (t : tree A) := match t with Leaf => 0 | Node l _ _ r => size l + 1 + size r end.
(*@ cost <= 2 * height t + 1 *)
Fixpoint find A (x : key) (t : tree A) : option A :=
  match t with Leaf => None | Node l k v r => if Nat.eq_dec x k then Some v else if below x k then find x l else find x r end.
Lemma height_le_size A (t : tree A) : height t <= size t.
Proof. induction t; cbn; lia. Qed.
