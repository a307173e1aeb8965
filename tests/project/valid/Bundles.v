(* Classes and records that bundle a type with its comparison and laws. *)
Require Import Arith List Lia Recdef.
Import ListNotations.
Generalizable Variables A.

Class Same (A : Type) := same : A -> A -> bool.

Class Ord (A : Type) := {
  ord_same :> Same A;
  leb : A -> A -> bool;
  leb_total : forall x y, leb x y = false -> leb y x = true
}.

#[global] Instance nat_same : Same nat := Nat.eqb.

(*@ cost <= length xs + 1 *)
(*@ ensures length out <= length xs + 1 *)
Fixpoint insert `{Ord A} (x : A) (xs : list A) : list A :=
  match xs with
  | [] => [x]
  | y :: ys => if same x y then xs else if leb x y then x :: xs else y :: insert x ys
  end.

Section Sorting.
  Context {A : Type} `{order : Ord A}.

  (*@ cost <= (length xs + 1) * (length xs + 1) *)
  Fixpoint sort (xs : list A) : list A :=
    match xs with [] => [] | x :: rest => insert x (sort rest) end.

  (*@ cost <= length (fst both) + length (snd both) + 1 *)
  Function merge (both : list A * list A) {measure (fun p => length (fst p) + length (snd p)) both} : list A :=
    match both with
    | ([], ys) => ys
    | (xs, []) => xs
    | (x :: xs, y :: ys) => if leb x y then x :: merge (xs, y :: ys) else y :: merge (x :: xs, ys)
    end.
  Proof. all: intros; simpl; lia. Qed.
End Sorting.

Record ordered := {
  carrier :> Type;
  below : carrier -> carrier -> Prop;
  below_dec : forall x y, {below x y} + {below y x};
  least : carrier;
  least_below : forall x, below least x
}.

Inductive heap (O : ordered) := Empty | Node (top : carrier O) (l r : heap O).

Definition top (O : ordered) (h : heap O) : O := match h with Empty _ => least O | Node _ x _ _ => x end.

(*@ cost <= depth h *)
Fixpoint push (O : ordered) (x : O) (h : heap O) : heap O :=
  match h with
  | Empty _ => Node O x (Empty O) (Empty O)
  | Node _ y l r => if O.(below_dec) x y then Node _ x (push O y r) l else Node O y (push O x r) l
  end.

Section Heaps.
  Variable O : ordered.

  Fixpoint of_list (xs : list (carrier O)) : heap O :=
    match xs with [] => Empty O | x :: rest => push O x (of_list rest) end.

  Definition smallest xs := top O (of_list xs).
End Heaps.
