(** A stub for the theorem [emptyD_unused]. Once you change this file it is yours:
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
Hypothesis empty_invariant : forall {A : Type}, invariant (@empty A).
Hypothesis emptyD_amortized : forall {A B : Type} `{Approximation A B} (outD : DequeA B),
  outD `is_approx` @empty A -> Tick.cost (emptyD (A := A) outD) <= 0 + potential outD.

Theorem emptyD_unused {A B : Type} `{Approximation A B} :
  let outD := (least (@empty A) : DequeA B) in
  Tick.cost (emptyD (A := A) outD) <= 0.
Proof.
  cbv zeta; intros; try rewrite emptyD_eq.
Admitted.

End Given.

(* demandgen checksum 06cbb6c6f6111d7e *)
