(** Leftist heaps, among the commands that real files are full of. *)
Require Import Coq.Lists.List Coq.Arith.PeanoNat.
Require Export Coq.Bool.Bool.
From Coq Require Import Lia Permutation Sorted Morphisms Setoid.
From Coq Require String.
Import List. Import ListNotations.
Local Open Scope list_scope.
Set Warnings "-notation-overridden".
Generalizable All Variables.
#[global] Arguments Nat.sub !_ !_ /.
Reserved Notation "a '==>' b" (at level 55, right associativity).
Declare Scope heap_scope. Delimit Scope heap_scope with heap.
Class Size (A : Type) := { size : A -> nat; size_pos : forall a, 0 <= size a }.
#[export] Program Instance Size_nat : Size nat := { size n := n }.
Next Obligation. lia. Qed.
Inductive heap : Set :=
  | Empty : heap
  | Node : forall (rank x : nat) (l r : heap), heap.
Bind Scope heap_scope with heap.
Notation "h1 + h2" := (Node 0 0 h1 h2) : heap_scope.
Inductive step : heap -> heap -> Prop := st : forall h, h ==> h where "a ==> b" := (step a b).
Scheme Equality for heap.
Definition rank (h : heap) := match h with Empty => O | Node r _ _ _ => r end.
Definition make x a b := if rank b <=? rank a then Node (rank b + 1) x a b else Node (S (rank a)) x b a.
Fixpoint merge h1 := fix aux h2 :=
  match h1, h2 with
  | Empty, h | h, Empty => h
  | Node _ x a1 b1, Node _ y a2 b2 => if Nat.leb x y then make x a1 (merge b1 h2) else make y a2 (aux b2)
  end.
Import String.StringSyntax. Delimit Scope string_scope with string.
Definition greeting_ok : Prop := "a. b"%string <> "(* "%string.
Lemma l1 : forall h, rank h >= 0. Proof. intros [|]; cbn. all: lia. Qed.
Goal True /\ True. split. 2: { exact I. } 1: { exact I. } Qed.
Ltac t x := lazymatch goal with | [ H : ?a = _ |- context [ ?b ] ] => let y := fresh in idtac "x.  y" end.
Hint Extern 1 (_ <= _) => lia : core.
Definition all_small (l : list nat) := Forall (fun x => x < 3) l.
Definition same_elts {A} (a b : list A) := forall x, In x a <-> In x b.
Definition rel := heap -> heap -> Prop.
Definition sorted_perm l l' := Permutation l l' /\ Sorted le l'.
Record wf (h : heap) : Prop := { wf_rank : rank h >= 0 }.
Fixpoint ok (h : heap) := match h with Empty => True | Node _ _ l r => ok l /\ ok r end.
Fail Definition bad := 1 + true.
Local Definition ins x h := merge (Node 1 x Empty Empty) h.
Definition of_list := fold_right ins Empty.
Opaque ins. Eval compute in of_list [1;2].
Check (fun x : nat => x).
Definition two := let '(a, b, _) := (1, 1, 1) in (a + b)%nat.
Definition pr (p : nat * nat) := match p with pair a b => Nat.max a b end.
Definition withret (n : nat) := match n as m return nat with 0 => 1 | S k => k end.
Module Type T. Parameter x : nat. End T.
Module Impl <: T. Definition x := 3. End Impl.
Module Export Impl2 : T with Definition x := 3. Definition x := 3. End Impl2.
Definition y := Impl.x + x.
Require Extraction. Extract Inductive bool => "bool" [ "true" "false" ].
Fixpoint mrg l1 := let fix along l2 := match l1, l2 with [], _ => l2 | _, [] => l1 | a :: r1, b :: r2 => if a <=? b then a :: mrg r1 l2 else b :: along r2 end in along.
Definition plus2 := fun (z : nat) => fix p a := fix q b := match a, b with 0, _ => z | S a', 0 => p a' 1 | _, S b' => q b' end.
Fixpoint drop n := match n with 0 => fun l : list nat => l | S m => fun l => drop m (tl l) end.
