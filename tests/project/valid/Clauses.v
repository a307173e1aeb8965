(* [Equations], in a section over a class that holds its type. *)
From Coq Require Import List Lia.
From Equations Require Import Equations.
Import ListNotations.

(*@ cost <= length xs + 1 *)
Equations pairs {A B} (xs : list A) (ys : list B) : list (A * B) :=
  pairs (x :: xs) (y :: ys) := (x, y) :: pairs xs ys;
  pairs _ _ := [].

Class Keys := { key : Type; precedes : key -> key -> bool; precedes_refl : forall k, precedes k k = true }.

Section Heaps.
  Context {K : Keys}.

  Inductive heap := Hollow | Branch (l : heap) (k : key) (r : heap).

  Fixpoint size (h : heap) : nat := match h with Hollow => 0 | Branch l _ r => S (size l + size r) end.

  (*@ cost <= size g + size h + 1 *)
  Equations join (g h : heap) : heap by wf (size g + size h) lt :=
    join Hollow h := h;
    join g Hollow := g;
    join (Branch a x b) (Branch c y d) with precedes x y := {
      | true => Branch (join b (Branch c y d)) x a
      | false => Branch (join (Branch a x b) d) y c }.
  Solve All Obligations with (intros; simpl; lia).

  Definition add (k : key) (h : heap) := join (Branch Hollow k Hollow) h.
End Heaps.
