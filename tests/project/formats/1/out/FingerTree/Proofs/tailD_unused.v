(** A stub for the theorem [tailD_unused]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.FingerTree.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Seq A) (a b : SeqA B),
  a `is_approx` q -> b `is_approx` q -> potential (lub a b) <= potential a + potential b.
Hypothesis tailD_ensures : forall {A B : Type} `{Approximation A B} (s : Seq A) (outD : SeqA B),
  outD `is_approx` tail s ->
  match s, Tick.val (tailD s outD) with
  | More (One _) _ _, Thunk (MoreA (Thunk _) _ _) => True
  | More (Two _ _) _ _, Thunk (MoreA (Thunk _) _ _) => True
  | More (Three _ _ _) _ _, Thunk (MoreA (Thunk _) _ _) => True
  | More _ _ _, _ => False
  | _, Thunk _ => True
  | _, _ => False
  end.
Hypothesis tailD_amortized : forall {A B : Type} `{Approximation A B} (s : Seq A) (outD : SeqA B),
  outD `is_approx` tail s ->
  potentialX (Tick.val (tailD s outD)) + Tick.cost (tailD s outD) <= 4 + potential outD.

Theorem tailD_unused {A B : Type} `{Approximation A B} (s : Seq A) :
  let outD := (least (tail s) : SeqA B) in
  potentialX (Tick.val (tailD s outD)) + Tick.cost (tailD s outD) <= 4.
Proof.
  cbv zeta; intros; try rewrite tailD_eq.
Admitted.

End Given.

(* demandgen checksum 80989a501bd56160 *)
