(** A stub for the theorem [all_backD_ensures]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B),
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.
Hypothesis push_backD_amortized : forall {A B : Type} `{Approximation A B} (s : Seq A) (x : A)
    (outD : SeqA B),
  outD `is_approx` push_back s x ->
  potentialX (fst (Tick.val (push_backD s x outD))) + Tick.cost (push_backD s x outD) <=
    3 + potential outD.

Theorem all_backD_ensures {A B : Type} `{Approximation A B} (s : Seq A) (xs : list A)
    (outD : SeqA B) :
  outD `is_approx` all_back s xs ->
  match fst (Tick.val (all_backD s xs outD)) with
  | Thunk d => potential d
  | Undefined => 0
  end <= 4 * length xs + potential outD.
Proof.
  intros Fits.
  revert s outD Fits.
  induction xs as [| x rest IHrest]; intros s outD Fits; try rewrite all_back_eq in Fits;
    try rewrite all_backD_eq.
Admitted.

End Given.

(* demandgen checksum b59348342743aa5d *)
