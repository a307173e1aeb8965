Require Import List Arith Bool.
Import ListNotations.

(* A counter in base three, least significant digit first. *)
Inductive trit := T0 | T1 | T2.

Definition zero : list trit := [].

Fixpoint incr (c : list trit) : list trit :=
  match c with
  | [] => [T1]
  | T0 :: r => T1 :: r
  | T1 :: r => T2 :: r
  | T2 :: r => T0 :: incr r
  end.

Definition triple (c : list trit) : list trit := match c with [] => [] | _ => T0 :: c end.

Definition mod3 (c : list trit) : nat := match c with T1 :: _ => 1 | T2 :: _ => 2 | _ => 0 end.

Definition is_zero (c : list trit) : bool := match c with [] => true | _ => false end.
