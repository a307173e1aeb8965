(** A stub for the theorem [dropD_cost]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    It is needed only if [demandgen prove] lists the theorem as open. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.BankersDeque.Correct.

Set Warnings "-abstract-large-number".

Section Given.

(** Earlier claims. Those that the proof uses are supplied in Cost.v. *)
Hypothesis potential_lub : forall {A B : Type} `{Approximation A B} (q : Deque A) (a b : DequeA B),
  a `is_approx` q ->
  b `is_approx` q ->
  invariant q ->
  potential (lub a b) <= potential a + potential b.
Hypothesis dropD_ensures : forall {A : Type} (n : nat) (xs : list A),
  length (drop n xs) = length xs - n.

Theorem dropD_cost {A B : Type} `{Approximation A B} (n : nat) (xs : list A) (outD : listA B) :
  outD `is_approx` drop n xs -> Tick.cost (dropD n xs outD) <= n + 1.
Proof.
  intros Fits.
  revert xs outD Fits.
  induction n as [| m IHm]; intros xs outD Fits; try rewrite drop_eq in Fits; try rewrite dropD_eq.
Admitted.

End Given.

(* demandgen checksum 0d174144656b6d5a *)
