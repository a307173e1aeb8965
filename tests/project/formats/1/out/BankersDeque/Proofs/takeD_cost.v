(** A stub for the theorem [takeD_cost]. Once you change this file it is yours:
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
Hypothesis takeD_ensures : forall {A : Type} (n : nat) (xs : list A),
  length (take n xs) = Nat.min n (length xs).

Theorem takeD_cost {A B : Type} `{Approximation A B} (n : nat) (xs : list A) (outD : listA B) :
  outD `is_approx` take n xs -> Tick.cost (takeD n xs outD) <= Nat.min (sizeX' 1 outD) (n + 1).
Proof.
  intros Fits.
  revert xs outD Fits.
  induction n as [| m IHm]; intros xs outD Fits; try rewrite take_eq in Fits; try rewrite takeD_eq.
Admitted.

End Given.

(* demandgen checksum 0f30b1a5ce8d3e7d *)
