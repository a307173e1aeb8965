(** A stub for the theorem [potential_bottom]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Theorem potential_bottom {B : Type} : potentialX (bottom : T (SeqA B)) = 0.
Proof.
  intros.
Admitted.

(* demandgen checksum 8559a2285f8e78ac *)
