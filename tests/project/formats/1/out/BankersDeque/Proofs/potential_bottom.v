(** A stub for the theorem [potential_bottom]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.BankersDeque.Correct.

Set Warnings "-abstract-large-number".

Theorem potential_bottom {B : Type} : potentialX (bottom : T (DequeA B)) = 0.
Proof.
  intros.
Admitted.

(* demandgen checksum 081631c340afc39c *)
