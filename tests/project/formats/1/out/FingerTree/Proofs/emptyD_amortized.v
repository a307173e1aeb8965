(** A stub for the theorem [emptyD_amortized]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B),
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.

Theorem emptyD_amortized {A B : Type} `{Approximation A B} (outD : SeqA B) :
  outD `is_approx` @empty A -> Tick.cost (emptyD (A := A) outD) <= 0 + potential outD.
Proof.
  intros Fits.
  try rewrite empty_eq in Fits; try rewrite emptyD_eq.
Admitted.

End Given.

(* demandgen checksum 07e4aa32157b3a83 *)
