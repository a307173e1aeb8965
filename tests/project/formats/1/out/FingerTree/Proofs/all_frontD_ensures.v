(** A stub for the theorem [all_frontD_ensures]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B),
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.
Hypothesis push_frontD_amortized : forall {A B : Type} `{Approximation A B} (x : A) (s : Seq A)
    (outD : SeqA B),
  outD `is_approx` push_front x s ->
  potentialX (snd (Tick.val (push_frontD x s outD))) + Tick.cost (push_frontD x s outD) <=
    3 + potential outD.

Theorem all_frontD_ensures {A B : Type} `{Approximation A B} (xs : list A) (s : Seq A)
    (outD : SeqA B) :
  outD `is_approx` all_front xs s ->
  match snd (Tick.val (all_frontD xs s outD)) with
  | Thunk d => potential d
  | Undefined => 0
  end <= 4 * length xs + potential outD.
Proof.
  intros Fits.
  revert s outD Fits.
  induction xs as [| x rest IHrest]; intros s outD Fits; try rewrite all_front_eq in Fits;
    try rewrite all_frontD_eq.
Admitted.

End Given.

(* demandgen checksum 2111077dca49a6aa *)
