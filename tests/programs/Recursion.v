From Coq Require Import Arith Bool List.
Import ListNotations.

Inductive rose (A : Type) : Type := Rose (label : A) (children : list (rose A)).
Arguments Rose {A}.

(* Recursion through a function argument. *)
Fixpoint mirror {A} (t : rose A) : rose A :=
  match t with Rose x children => Rose x (rev (map mirror children)) end.

Fixpoint count {A} (t : rose A) : nat :=
  match t with Rose _ children => fold_right (fun child n => count child + n) 1 children end.

Fixpoint labels {A} (t : rose A) : list A :=
  match t with
  | Rose x children =>
      x :: (fix all (ts : list (rose A)) : list A :=
              match ts with [] => [] | t :: rest => labels t ++ all rest end) children
  end.

Inductive tree := Branch (n : nat) (f : forest)
with forest := Empty | Grove (t : tree) (f : forest).

Fixpoint flatten (t : tree) (rest : list nat) : list nat :=
  match t with Branch n f => n :: flatten_all true f rest end
with flatten_all (wanted : bool) (f : forest) (rest : list nat) {struct f} : list nat :=
  if wanted then
    match f with Empty => rest | Grove t others => flatten t (flatten_all wanted others rest) end
  else rest.

Fixpoint evens {A} (xs : list A) : list A :=
  match xs with [] => [] | x :: rest => x :: odds rest end
with odds {A} (xs : list A) : list A :=
  match xs with [] => [] | _ :: rest => evens rest end.

Fixpoint ackermann (m : nat) (n : nat) {struct m} : nat :=
  match m with
  | 0 => S n
  | S k => (fix along (n : nat) : nat :=
              match n with 0 => ackermann k 1 | S j => ackermann k (along j) end) n
  end.

(* Three levels, of which the innermost calls all. *)
Fixpoint weave (xs ys zs : list nat) {struct xs} : list nat :=
  (fix second (ys zs : list nat) {struct ys} : list nat :=
     (fix third (zs : list nat) : list nat :=
        match xs, ys, zs with
        | 0 :: xr, _, _ => weave xr ys zs
        | _, y :: yr, _ => y :: second yr zs
        | _, _, z :: zr => z :: third zr
        | _, _, _ => xs
        end) zs) ys zs.

(* A shared row that recurses. *)
Fixpoint skip (xs ys : list nat) {struct xs} : list nat :=
  match xs, ys with
  | 0 :: _, 0 :: _ => []
  | x :: rest, _ => if x <? 5 then x :: skip rest (rev ys) else skip rest (x :: ys) ++ ys
  | [], _ => ys
  end.

(* Without its argument, the call has nothing left that shows its types. *)
Fixpoint marks {A} (n : bool) (xs : list A) {struct xs} : list nat :=
  if n then map (fun _ : A => 2) xs else match xs with [] => [] | _ :: rest => marks n rest end.
