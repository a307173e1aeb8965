(** A stub for the theorem [set_firstD_cost]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    The function has no claim. Replace the bound 0 by your own and prove it, or write a claim in
    the source, which is then tried automatically. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Theorem set_firstD_cost {A B : Type} `{Approximation A B} (x : A) (d : Digit A) (outD : DigitA B) :
  outD `is_approx` set_first x d -> Tick.cost (set_firstD x d outD) <= 0.
Proof.
Admitted.

(* demandgen checksum 40383d951aa5d4c2 *)
