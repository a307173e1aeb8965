From Coq Require Import Arith Bool List.
Import ListNotations.

(* Every claim here is false, but on no small or ordinary input. *)

Fixpoint insert (x : nat) (xs : list nat) : list nat :=
  match xs with
  | [] => [x]
  | y :: ys => if y <=? x then y :: insert x ys else x :: y :: ys
  end.

(* It takes some 50 elements in descending order. *)
(*@ cost <= 25 * length xs + 1 *)
Fixpoint sort (xs : list nat) : list nat :=
  match xs with
  | [] => []
  | y :: ys => insert y (sort ys)
  end.

(*@ requires n = 2 * length xs + 3 /\ length xs = length ys *)
(*@ cost <= 30 *)
Fixpoint walk (n : nat) (xs ys : list nat) : nat :=
  match n with
  | 0 => 0
  | S less => walk less xs ys
  end.

(*@ cost <= 40 *)
Fixpoint run_of_equals (x : nat) (xs : list nat) : nat :=
  match xs with
  | [] => 0
  | y :: ys => if x =? y then S (run_of_equals x ys) else 0
  end.

(*@ cost <= 1 *)
Definition magic (n : nat) (xs : list nat) : nat := if n =? 4242 then length xs else 0.

Inductive Tree : Type := Leaf | Node (key : nat) (l r : Tree).

Fixpoint add (x : nat) (t : Tree) : Tree :=
  match t with
  | Leaf => Node x Leaf Leaf
  | Node key l r =>
      if x <? key then Node key (add x l) r else if key <? x then Node key l (add x r) else t
  end.

Fixpoint between (low high : nat) (t : Tree) : bool :=
  match t with
  | Leaf => true
  | Node key l r => (low <=? key) && (key <? high) && between low key l && between (S key) high r
  end.

(*@ requires between 0 1000 t = true *)
(*@ cost <= 20 *)
Fixpoint find (x : nat) (t : Tree) : bool :=
  match t with
  | Leaf => false
  | Node key l r => if x <? key then find x l else if key <? x then find x r else true
  end.

Inductive Perfect (A : Type) : Type := Here (x : A) | Deeper (p : Perfect (A * A)).
Arguments Here {A}. Arguments Deeper {A}.

(*@ cost <= 5 *)
Fixpoint depth {A} (p : Perfect A) : nat :=
  match p with
  | Here _ => 0
  | Deeper inner => S (depth inner)
  end.
