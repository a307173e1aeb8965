(** Rocq's own functions, partial application, and notations that only repeat standard ones. *)
From Coq Require Import Arith Bool List.

Notation "[ ]" := nil : list_scope.
Notation "[ x ; .. ; y ]" := (cons x .. (cons y nil) ..) : list_scope.
Infix "+" := Nat.add : nat_scope.
Notation "x ** y" := (x * y * y) (at level 40).
Notation numbers := (list nat).
Notation reverse := rev.

Definition bag := list.

Definition compose {A B C} (g : B -> C) (f : A -> B) := fun x => g (f x).
Definition add_two := compose S S.

Definition shifted (l : numbers) : bag nat := map (Nat.add (length l)) l.
Definition spread (l : numbers) := let before := app (reverse l) in flat_map (fun x => before [x]) l.
Definition sums (l : list (nat * nat)) := map (fun '(a, b) => a + b) l.
Definition either (x : nat + bool) := match x with inl n => fact n | inr b => Nat.b2n b end.
Definition present (o : option nat) := if o then Nat.square 2 else length (@nil bool).

Definition parts (l : numbers) :=
  (hd 0 l, tl l, nth 1 l 0, nth_default 0 l 1, last l 0, removelast l, firstn 1 l, skipn 1 l).
Definition built (n : nat) := (rev' (concat (repeat (seq 0 n) 2)), split (combine [n] [tt]), list_prod [n] [n]).
Definition tested (l : numbers) :=
  (partition Nat.odd l, find Nat.even l, filter Nat.odd l, implb (existsb Nat.even l) (forallb Nat.odd l)).
Definition folded (l : numbers) :=
  (fold_left Nat.mul l 1, list_sum l, list_max l, option_map S (hd_error (id l))).
