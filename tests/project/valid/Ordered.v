(* Comparisons that are never given. *)
Require Import List.
Import ListNotations.

Section Sorting.
  Variable A : Type.
  Variable leb : A -> A -> bool.

  (*@ cost <= length xs + 1 *)
  (*@ ensures length out = length xs + 1 *)
  Fixpoint insert (x : A) (xs : list A) : list A :=
    match xs with
    | [] => [x]
    | y :: ys => if leb x y then x :: xs else y :: insert x ys
    end.

  (*@ cost <= (length xs + 1) * (length xs + 1) *)
  Fixpoint sort (xs : list A) : list A :=
    match xs with [] => [] | x :: rest => insert x (sort rest) end.

  Definition below (x : A) (xs : list A) := filter (leb x) xs.
End Sorting.

Module Maps.
  Inductive map (K V : Type) := Tip | Bin (l : map K V) (k : K) (v : V) (r : map K V).
  Arguments Tip {K V}.
  Arguments Bin {K V}.

  (*@ cost <= depth m *)
  Fixpoint find {K V} (cmp : K -> K -> comparison) (k : K) (m : map K V) : option V :=
    match m with
    | Tip => None
    | Bin l x v r => match cmp k x with Lt => find cmp k l | Eq => Some v | Gt => find cmp k r end
    end.
End Maps.

(*@ cost <= (length xs + 1) * (length xs + 1) + 1 *)
Definition sort_numbers (xs : list nat) := sort nat Nat.leb xs.
