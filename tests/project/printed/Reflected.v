(* Programs in the style of ssreflect. *)
From mathcomp Require Import ssreflect ssrfun ssrbool ssrnat eqtype seq.
Set Implicit Arguments.
Unset Strict Implicit.

Section Bags.
  Variable T : eqType.

  (*@ cost <= size s + 1 *)
  Fixpoint tally (x : T) (s : seq (T * nat)) : seq (T * nat) :=
    if s is (y, n) :: rest then if x == y then (y, n.+1) :: rest else (y, n) :: tally x rest else [:: (x, 1)].

  Definition tallies (s : seq T) := foldr tally [::] s.
End Bags.

Definition halves (s : seq nat) := let n := (size s)./2 in (take n s, drop n s).

Definition odds (s : seq nat) := [seq n * 2 | n <- s & odd n].
