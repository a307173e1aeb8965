(** A stub for the theorem [appendD_cost]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B),
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.
Hypothesis appendD_ensures : forall {A : Type} (xs ys : list A),
  length (append xs ys) = length xs + length ys.

Theorem appendD_cost {A B : Type} `{Approximation A B} (xs ys : list A) (outD : listA B) :
  outD `is_approx` append xs ys -> Tick.cost (appendD xs ys outD) <= length xs + 1.
Proof.
  intros Fits.
  revert ys outD Fits.
  induction xs as [| x rest IHrest]; intros ys outD Fits; try rewrite append_eq in Fits; try rewrite
    appendD_eq.
Admitted.

End Given.

(* demandgen checksum e9de821f9e3147a1 *)
