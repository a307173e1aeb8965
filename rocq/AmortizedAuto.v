(** What a proof by hand of an amortized obligation has besides [CostArith]. *)

From DemandGen Require Export CostFacts AmortizedCall.

(** Induction on [version], for all values of everything else: the types of its approximations
    change along a polymorphic recursion. *)
Ltac induct_on_version version :=
  repeat match goal with H : _ |- _ => assert_fails (constr_eq H version); revert H end;
  first [induction version | destruct version]; intros.
