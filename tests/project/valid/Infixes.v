(** Infix notations and a section's [Let]s, which Rocq has to agree that we read as it does. *)
From Coq Require Import Arith Bool List.
Import ListNotations.

Notation "a >? b" := (Nat.ltb b a) (at level 70) : nat_scope.
Notation "a >=? b" := (b <=? a) (at level 70, only parsing) : nat_scope.
Infix "<+>" := Nat.max (at level 50, left associativity).
Infix "<->>" := Nat.sub (at level 60).
Notation "x |> f" := (f x) (at level 65, left associativity).
Notation "xs ::: x" := (xs ++ [x]) (at level 61, left associativity).
Notation "a ⊕ b" := (if a then negb b else false) (at level 40).

Inductive tree := E | T (l : tree) (k : nat) (r : tree).

Fixpoint height (t : tree) : nat := match t with E => 0 | T l _ r => S (height l <+> height r) end.

(*@ cost <= 0 <+> height t + 1 *)
Fixpoint bound (x : nat) (t : tree) : bool :=
  match t with
  | E => false
  | T l y r => if y >? x then bound x l else if x >? y then bound x r else x + 1 >=? y
  end.

Definition levels (a b c : nat) := (a <->> b <->> c, a * b <+> c - 1 <+> b, (a >? b) ⊕ true && false).
Definition piped (xs : list nat) := xs ::: 1 ::: 2 |> firstn 2 |> @length _.

Reserved Notation "xs +++ ys" (at level 60, right associativity).
Fixpoint join {A} (xs ys : list A) : list A :=
  match xs with [] => ys | x :: rest => x :: rest +++ ys end
where "xs +++ ys" := (join xs ys).
Definition thrice (xs : list nat) := xs +++ xs +++ xs.

Section Sorting.
  Variable A : Type.
  Variable key : A -> nat.
  Variable limit : nat.
  Let row := list A.
  Let top := limit + limit.
  Let before (x y : A) : bool := key y >=? key x.
  Let fits x := top >? key x.
  Let same (xs : row) : xs = xs := eq_refl.

  Fixpoint place (x : A) (xs : row) : row :=
    match xs with [] => [x] | y :: ys => if before x y then x :: xs else y :: place x ys end.

  (* The parameter does not hide the variable that [top] uses. *)
  Definition within (limit : nat) (xs : row) : row := firstn (limit + top) (filter fits xs).
End Sorting.

Definition placed (xs : list nat) := within nat (fun x => x) 3 1 (place nat (fun x => 9 - x) 4 xs).

Definition longer (xs ys : list nat) := if Nat.ltb (length xs) (length ys) then ys else xs.
Infix "(+)" := longer (at level 50, left associativity).
Infix "+l" := app (at level 60, right associativity).
Notation "x 'atleast' y" := (Nat.max x y) (at level 45).

(*@ ensures length out <= length (xs +l ys) + length ys *)
Definition lettered (xs ys : list nat) := xs (+) ys +l nil.
Definition worded (l : nat) := l atleast 2 + l.
