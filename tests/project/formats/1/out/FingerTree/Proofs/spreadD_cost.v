(** A stub for the theorem [spreadD_cost]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    The function has no claim. Replace the bound 0 by your own and prove it, or write a claim in
    the source, which is then tried automatically. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Theorem spreadD_cost {A B : Type} `{Approximation A B} (d : Digit A) (outD : SeqA B) :
  outD `is_approx` spread d -> Tick.cost (spreadD d outD) <= 0.
Proof.
Admitted.

(* demandgen checksum b6ce61f50d16bbde *)
