(** Search trees, in the style of a textbook development. *)
From Coq Require Import Arith Bool List Lia.
Import ListNotations.
Set Implicit Arguments.

Definition key := nat.

Inductive tree (V : Type) : Type :=
| E
| Br (l : tree V) (k : key) (v : V) (r : tree V).
Arguments E {V}.

#[local] Hint Constructors tree : core.

Fixpoint lookup V (d : V) (x : key) (t : tree V) : V :=
  match t with
  | E => d
  | Br l y v r => if x <? y then lookup d x l else if y <? x then lookup d x r else v
  end.

Fixpoint insert {V : Type} (x : key) (v : V) (t : tree V) : tree V :=
  match t with
  | E => Br E x v E
  | Br l y w r =>
      match x ?= y with
      | Lt => Br (insert x v l) y w r
      | Eq => Br l x v r
      | Gt => Br l y w (insert x v r)
      end
  end.

Fixpoint bound {V} x (t : tree V) :=
  match t with
  | E => false
  | Br l y _ r => if Nat.eq_dec x y then true else if le_lt_dec x y then bound x l else bound x r
  end.

Fixpoint ForallT {V} (P : key -> V -> Prop) (t : tree V) : Prop :=
  match t with
  | E => True
  | Br l k v r => P k v /\ ForallT P l /\ ForallT P r
  end.

Inductive BST {V : Type} : tree V -> Prop :=
| BST_E : BST E
| BST_T : forall l x v r,
    ForallT (fun y _ => y < x) l -> ForallT (fun y _ => y > x) r -> BST l -> BST r -> BST (Br l x v r).

Definition is_empty {V} (t : tree V) := t = E.
Definition empty_ok : BST (@E nat) := BST_E.

Ltac inv H := inversion H; clear H; subst.
Tactic Notation "crush" := repeat (cbn in *; auto; try lia).

Theorem lookup_empty : forall (V : Type) (d : V) (k : key), lookup d k E = d.
Proof with auto.
  intros V d k. assert (H : 1 = 1 /\ 2 = 2).
  { split.
    - reflexivity.
    - trivial... }
  crush.
Qed.

Example one : lookup 0 1 (insert 1 5 E) = 5 := eq_refl.
Compute lookup 0 1 E.

Definition elements {V} : tree V -> list (key * V) :=
  fix go t := match t with E => [] | Br l k v r => go l ++ (k, v) :: go r end.

Definition keys {V} (t : tree V) := map fst (elements t).
