(** A stub for the theorem [reverse_ontoD_cost]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.BankersDeque.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Deque A) (a b : DequeA B),
  a `is_approx` q ->
  b `is_approx` q ->
  invariant q ->
  potential (lub a b) <= potential a + potential b.
Hypothesis reverse_ontoD_ensures : forall {A : Type} (xs acc : list A),
  length (reverse_onto xs acc) = length xs + length acc.

Theorem reverse_ontoD_cost {A B : Type} `{Approximation A B} (xs acc : list A) (outD : listA B) :
  outD `is_approx` reverse_onto xs acc -> Tick.cost (reverse_ontoD xs acc outD) <= length xs + 1.
Proof.
  intros Fits.
  revert acc outD Fits.
  induction xs as [| x rest IHrest]; intros acc outD Fits; try rewrite reverse_onto_eq in Fits;
    try rewrite reverse_ontoD_eq.
Admitted.

End Given.

(* demandgen checksum 8180ae23dac0b1fa *)
