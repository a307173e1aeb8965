(** A stub for the theorem [depthD_cost]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    The function has no claim. Replace the bound 0 by your own and prove it, or write a claim in
    the source, which is then tried automatically. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Theorem depthD_cost {A B : Type} `{Approximation A B} (s : Seq A) (outD : nat) :
  outD `is_approx` depth s -> Tick.cost (depthD (B := B) s outD) <= 0.
Proof.
Admitted.

(* demandgen checksum 1637129fa064f680 *)
