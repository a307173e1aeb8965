From Coq Require Import Arith Bool List.
Import ListNotations.

(* Type arguments that Rocq cannot infer, and the ways of passing them. *)

Inductive box (A : Type) := Box (a : A) | Hollow.
Arguments Box [A] _.
Arguments Hollow {A}.

Definition count {A : Type} (xs : list A) : nat := length xs.
Definition none : nat := count (A := bool) [].
Definition unused (n : nat) : nat := let xs : list nat := [] in let b := @Hollow bool in n.
Definition shown (n : nat) := let xs := [ []; [n] ] in count xs.
Definition scrutinee : nat := match @None nat with Some n => n | None => 6000 end.
Definition phantom {A : Type} (n : nat) : nat := n.
Definition haunted : nat := phantom (A := list (nat * bool)) 3.

Definition late (n : nat) (A : Type) (x : A) {C : Type} (y : C) : box (A * C) := Box (x, y).
Definition called := late 1 (nat * nat) (2, 3) (@nil bool).

Definition soft (A : Type) (x : A) : list A := [x].
Arguments soft [A] x.

Definition rows (xs : list (option nat)) (b : bool) : nat :=
  match xs, b with
  | (Some (0 | 1) | None) :: _, true => 0
  | [Some (S (S n)) as first; _], _ | first :: Some n :: _ :: _, false => n + count [first]
  | _, _ => 2
  end.

Definition arithmetic (a b c : nat) : bool :=
  (a - (b - c) =? (a + b) * c ^ (a mod 2)) && ((a <? b) || negb (b <=? c / 2)).

Inductive nested (A : Type) := Flat | Nested (a : A) (rest : nested (A * A)).

Section Fixed.
  Variable A : Type.
  Variable weight : nat.

  Fixpoint weigh (xs : list A) : nat :=
    match xs with [] => 0 | _ :: rest => weight + weigh rest end.

  Fixpoint depth {C : Type} (n : nested C) : nat :=
    match n with Flat _ => 0 | Nested _ _ rest => weight + depth rest end.
End Fixed.

Definition weighed (xs : list bool) := weigh bool 2 xs + depth 1 (Flat nat).

Fixpoint even (n : nat) : bool := match n with 0 => true | S m => odd m end
with odd (n : nat) : bool := match n with 0 => false | S m => even m end.

Definition flipped (bs : list bool) := map (fun b : bool => if b then [] else [b]) bs.
