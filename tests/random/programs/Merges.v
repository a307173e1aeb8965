(* An inner `fix` that calls the function around it, which takes a function. *)
Require Import Arith List. Import ListNotations.

Fixpoint weave (before : nat -> nat -> bool) (a b : list nat) : list nat :=
  let fix inner (b : list nat) :=
    match a, b with
    | [], _ => b
    | _, [] => a
    | x :: a', y :: b' => if before x y then x :: weave before a' b else y :: inner b'
    end
  in inner b.
Definition weave_up := weave Nat.leb.
Definition weave_modulo (k : nat) (a b : list nat) := weave (fun x y => x mod k <=? y mod k) a b.

Section Ordered.
  Context {A : Type} (le : A -> A -> bool).
  Fixpoint merge (a : list A) : list A -> list A :=
    fix inner b :=
      match a, b with
      | [], _ => b
      | _, [] => a
      | x :: a', y :: b' => if le x y then x :: merge a' b else y :: inner b'
      end.
End Ordered.
Definition merge_keys {V} (a b : list (nat * V)) := merge (fun p q => fst p <=? fst q) a b.

(* The inner `fix` captures the outer pattern's variables, and has its structural argument last. *)
Fixpoint union {A} (a b : list A) (cmp : A -> A -> comparison) (both : A -> A -> A) : list A :=
  match a with
  | [] => b
  | x :: a' =>
      (fix along (fuel : bool) b :=
         match b with
         | [] => a
         | y :: b' =>
             match cmp x y with
             | Lt => x :: union a' b cmp both
             | Eq => both x y :: union a' b' cmp both
             | Gt => y :: along fuel b'
             end
         end) true b
  end.
Definition sums (a b : list nat) := union a b Nat.compare Nat.add.

(* The inner `fix` calls another member of the group, which has one too. *)
Fixpoint ping (f : nat -> nat) (n : nat) (l : list nat) : nat :=
  match n with
  | 0 => 0
  | S m => let fix go l := match l with [] => pong f m l | x :: r => f x + go r end in go l
  end
with pong (f : nat -> nat) (n : nat) (l : list nat) : nat :=
  match n with
  | 0 => 1
  | S m => let fix go k := match k with 0 => 0 | S j => ping f m [j] + go j end in go m
  end.
Definition rally (n : nat) (l : list nat) := ping S n l.
