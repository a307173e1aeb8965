(** Matches with so many paths that they are split. *)
From Coq Require Import Arith List.
Import ListNotations.

(* The later rows recurse. *)
Fixpoint scan (xs ys : list bool) : nat :=
  match xs, ys with
  | [true; false; true], _ => 1
  | _, [false; true; true] => 2
  | _ :: rest, _ => S (scan rest ys)
  | [], _ => 0
  end.

(* A scrutinee is computed, and one row lies on both sides of the split. *)
Definition either (xs ys : list bool) : list bool :=
  match tl xs, ys with
  | true :: true :: false :: rest, _ | _, false :: true :: false :: rest => tl rest ++ tl xs ++ ys
  | _, _ => []
  end.

(* The split is inside a function argument. *)
Definition marks (xs : list bool) (yss : list (list bool)) : list nat :=
  map (fun ys =>
    match tl xs, ys with
    | [true; false; true], _ => 1
    | _ :: _, [false; true; true] => 2
    | _, _ => 0
    end) yss.
