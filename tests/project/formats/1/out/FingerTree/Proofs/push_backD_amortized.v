(** A stub for the theorem [push_backD_amortized]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B),
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.

Theorem push_backD_amortized {A B : Type} `{Approximation A B} (s : Seq A) (x : A) (outD : SeqA B) :
  outD `is_approx` push_back s x ->
  potentialX (fst (Tick.val (push_backD s x outD))) + Tick.cost (push_backD s x outD) <=
    3 + potential outD.
Proof.
  intros Fits.
  revert x outD Fits.
  generalize dependent B.
  induction s as [| y | l m IHm r]; intros; try rewrite push_back_eq in Fits; try rewrite
    push_backD_eq.
Admitted.

End Given.

(* demandgen checksum a21a6abfc419c89c *)
