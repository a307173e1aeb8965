(** A stub for the theorem [headD_amortized]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B),
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.

Theorem headD_amortized {A B : Type} `{Approximation A B} (s : Seq A) (outD : optionA B) :
  outD `is_approx` head s -> potentialX (Tick.val (headD s outD)) + Tick.cost (headD s outD) <= 3.
Proof.
  intros Fits.
  try rewrite head_eq in Fits; try rewrite headD_eq.
Admitted.

End Given.

(* demandgen checksum 818e6867fd4acc92 *)
