(** A stub for the theorem [tailD_ensures]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B),
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.

Theorem tailD_ensures {A B : Type} `{Approximation A B} (s : Seq A) (outD : SeqA B) :
  outD `is_approx` tail s ->
  match s, Tick.val (tailD s outD) with
  | More (One _) _ _, Thunk (MoreA (Thunk _) _ _) => True
  | More (Two _ _) _ _, Thunk (MoreA (Thunk _) _ _) => True
  | More (Three _ _ _) _ _, Thunk (MoreA (Thunk _) _ _) => True
  | More _ _ _, _ => False
  | _, Thunk _ => True
  | _, _ => False
  end.
Proof.
  intros Fits.
  revert outD Fits.
  generalize dependent B.
  induction s as [| x | l m IHm r]; intros; try rewrite tail_eq in Fits; try rewrite tailD_eq.
Admitted.

End Given.

(* demandgen checksum d2d6134d34cfa010 *)
