(** A stub for the theorem [appendD_ensures]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B),
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.

Theorem appendD_ensures {A : Type} (xs ys : list A) : length (append xs ys) = length xs + length ys.
Proof.
  revert ys.
  induction xs as [| x rest IHrest]; intros ys; try rewrite append_eq.
Admitted.

End Given.

(* demandgen checksum b221f40fe5dd7a34 *)
