From Coq Require Import Arith Bool List.
Import ListNotations.

Fixpoint doubles (xs : list nat) : list nat :=
  match xs with [] => [] | x :: rest => 2 * x :: doubles rest end.

(* One thunk, used differently in each branch. *)
Definition shared (n : nat) (xs : list nat) : list nat * list nat :=
  let ys := doubles xs in
  match n with
  | 0 => (ys, [])
  | 1 => (ys, ys)
  | 2 => match ys with [] => (xs, xs) | y :: rest => ([y], rest ++ ys) end
  | _ => (xs, [])
  end.

Fixpoint halve {A} (xs : list A) : list A * list A :=
  match xs with
  | x :: y :: rest => let '(lefts, rights) := halve rest in (x :: lefts, y :: rights)
  | _ => (xs, [])
  end.

Fixpoint merge (fuel : nat) (xs ys : list nat) : list nat :=
  match fuel, xs, ys with
  | 0, _, _ => []
  | _, [], _ => ys
  | _, _, [] => xs
  | S less, x :: xr, y :: yr => if x <=? y then x :: merge less xr ys else y :: merge less xs yr
  end.

Fixpoint sort (fuel : nat) (xs : list nat) : list nat :=
  match fuel, xs with
  | S less, _ :: _ :: _ =>
      let (lefts, rights) := halve xs in merge (length xs) (sort less lefts) (sort less rights)
  | _, _ => xs
  end.

(* Matches that are not in tail position, each on the result of the last. *)
Definition stages (xs ys : list nat) : list nat :=
  let a := match xs with [] => ys | _ :: rest => rest end in
  let b := match a with [] => a | x :: rest => if x <? 3 then rest else doubles a end in
  let c := match b, ys with _, [] => b | [x], _ => [x; x] | _, _ => a end in
  let n := match c with [] => 0 | x :: _ => x end + match b with [] => 1 | _ => 2 end in
  n :: c ++ b.

Fixpoint collatz (fuel n : nat) : list nat :=
  match fuel with
  | 0 => []
  | S less => n :: collatz less (if Nat.even n then n / 2 else 3 * n + 1)
  end.

Fixpoint sorted (xs : list nat) : bool :=
  match xs with
  | x :: (y :: _) as rest => (x <=? y) && sorted rest
  | _ => true
  end.

Definition nothing {A} (u : unit) : list (list A) := match u with tt => [[]; []] end.
