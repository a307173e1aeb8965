From Coq Require Import Arith Bool List.
Import ListNotations.

Record buffer : Type := Buffer { count : nat; items : list nat; spare : list nat }.

(* The projections become one case, although the lazy ones come first. *)
Definition swap (b : buffer) : buffer :=
  let old := items b in
  let new := spare b in
  if count b =? 0 then Buffer 0 old new else Buffer (count b) new old.

(* A flat chain of thunks. *)
Definition thrice (xs : list nat) : list nat := rev (rev (rev (1 :: xs))).

(* The second comparison forces nothing new. *)
Definition within (low high : nat) (xs : list nat) : bool :=
  match xs with x :: _ => (low <=? x) && (x <=? high) | [] => false end.

(* A suspended block captures the thunk of a list that is already forced. *)
Definition either (b : bool) (xs : list nat) : option (list nat) :=
  match xs with [] => None | _ :: rest => Some (if b then xs else rest) end.

(* One specialisation serves both. *)
Definition raised (n : nat) (xs : list nat) := map (fun x => x + n) xs.
Definition raised_twice (k : nat) (ys : list nat) := map (fun y => y + k) (map (fun z => z + k) ys).

(* The second row forces xs even where the first has shown that it cannot fit. *)
Definition doomed (xs ys : list nat) : nat :=
  match xs, ys with
  | _, _ :: _ :: _ => 0
  | 0 :: _, [_] => 1
  | _, _ => 2
  end.
