(** Lazy insertion sort and selection sort, with the ten cost theorems of section 4 of the paper.
    In a bound, [sizeX' 1 outD] is the number of list constructors that the caller looks at. *)

From Coq Require Import Arith Bool List.
Import ListNotations.

(*@ cost <= 1 + k *)
(*@ cost <= sizeX' 1 outD *)
Fixpoint take {A} (k : nat) (xs : list A) : list A :=
  match k, xs with
  | S rest, first :: others => first :: take rest others
  | _, _ => []
  end.

Fixpoint leb_count (x : nat) (xs : list nat) : nat :=
  match xs with
  | [] => 0
  | y :: ys => if y <=? x then S (leb_count x ys) else 0
  end.

(*@ cost <= leb_count x xs + 1 *)
(*@ cost <= sizeX' 1 outD *)
(*@ cost <= length xs + 1 *)
Fixpoint insert (x : nat) (xs : list nat) : list nat :=
  match xs with
  | [] => [x]
  | y :: ys => if y <=? x then y :: insert x ys else x :: y :: ys
  end.

(*@ cost <= (sizeX' 1 outD + 1) * (length xs + 1) *)
Fixpoint insertion_sort (xs : list nat) : list nat :=
  match xs with
  | [] => []
  | y :: ys => insert y (insertion_sort ys)
  end.

(*@ cost <= length xs + 1 *)
Fixpoint select (x : nat) (xs : list nat) : nat * list nat :=
  match xs with
  | [] => (x, [])
  | y :: ys =>
      if x <=? y
      then let (least, others) := select x ys in (least, y :: others)
      else let (least, others) := select y ys in (least, x :: others)
  end.

(*@ requires n >= length xs *)
(*@ cost <= sizeX' 1 outD * (length xs + 1) *)
Fixpoint selection_sort (xs : list nat) (n : nat) {struct n} : list nat :=
  match xs, n with
  | _, 0 => []
  | [], _ => []
  | y :: ys, S fuel => let (least, others) := select y ys in least :: selection_sort others fuel
  end.

(*@ free *)
Fixpoint fuel_for (xs : list nat) : nat :=
  match xs with
  | [] => 0
  | _ :: ys => S (fuel_for ys)
  end.

(*@ free *)
(*@ cost <= (n + 1) * (length xs + 2) + 1 *)
Definition take_insertion_sort (n : nat) (xs : list nat) : list nat :=
  take n (insertion_sort xs).

(*@ free *)
(*@ cost <= n * (length xs + 2) + 1 *)
Definition take_selection_sort (n : nat) (xs : list nat) : list nat :=
  take n (selection_sort xs (fuel_for xs)).
