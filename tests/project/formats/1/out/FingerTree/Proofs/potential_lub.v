(** A stub for the theorem [potential_lub]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Theorem potential_lub {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B) :
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.
Proof.
  induct_on_version q.
Admitted.

(* demandgen checksum 7eb7b555001159cb *)
