(** A stub for the theorem [nodesD_cost]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B),
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.
Hypothesis nodesD_ensures : forall {A : Type} (xs : list A), 3 * length (nodes xs) <= length xs + 2.

Theorem nodesD_cost {A B : Type} `{Approximation A B} (xs : list A) (outD : listA (NodeA B)) :
  outD `is_approx` nodes xs -> Tick.cost (nodesD xs outD) <= length xs / 3 + 1.
Proof.
  intros Fits.
  revert outD Fits.
  induction xs as [| x a IHa]; intros outD Fits; try rewrite nodes_eq in Fits; try rewrite
    nodesD_eq.
Admitted.

End Given.

(* demandgen checksum 7fea0457f22fdf66 *)
