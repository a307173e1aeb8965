(** Sections, modules and implicit arguments. *)
Require Import List PeanoNat.
Import ListNotations.

Module Type COUNTED.
  Parameter t : Type.
  Parameter count : t -> nat.
End COUNTED.

Section Sorting.
  Context {A : Type} (before : A -> A -> bool).
  Variables (B : Type) (unused : B).
  Hypothesis total : forall a b, before a b = true \/ before b a = true.
  Implicit Types xs : list A.

  Fixpoint place (x : A) xs :=
    match xs with
    | [] => [x]
    | y :: rest => if before x y then x :: xs else y :: place x rest
    end.

  Definition sort xs := fold_right place [] xs.
  Definition same xs1 := xs1.

  Inductive chain := Stop | Link : A -> chain -> chain.

  Section Inner.
    Variable last : chain.
    Fixpoint chained xs : chain := match xs with [] => last | x :: rest => Link x (chained rest) end.
  End Inner.

  Definition closed xs := chained Stop (sort xs).
End Sorting.

Definition ascending := sort Nat.leb.
Definition descending (xs : list nat) := closed (fun a b => b <=? a) xs.

Module Stack.
  Definition t (A : Type) := list A.
  Definition push A (x : A) (s : t A) : t A := x :: s.
  Arguments push [A] x s.

  Module Size.
    Definition length {A} (s : t A) := S (List.length s).
  End Size.
End Stack.

Module S := Stack.
Import Stack.Size.

Definition sized := length (S.push 1 (@nil nat)) + Datatypes.length [tt].

Module Implicits.
  Set Implicit Arguments.
  Record both (A B : Type) := { this : A; that : list B }.
  Inductive pile (A : Type) := Bare | Heaped (x : A) (rest : pile A).
  Definition nothing (A : Type) (n : nat) : list A := [].
  Definition second (n : nat) A (x : A) B (y : B) := y.
  Definition apply_to A (f : A -> nat) x := f x.
End Implicits.

Definition used : nat * list bool :=
  let r := {| Implicits.this := Implicits.Heaped 1 (Implicits.Bare _); Implicits.that := [true] |} in
  (Implicits.second 0 tt 2, Implicits.nothing bool 1 ++ Implicits.that r).

Definition named := List.length (A := bool) nil.

Definition first : forall A B : Type, A * B -> A := fun X Y '(x, _) => x.
