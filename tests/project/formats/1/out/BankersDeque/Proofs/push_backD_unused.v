(** A stub for the theorem [push_backD_unused]. Once you change this file it is yours:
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
Hypothesis appendD_ensures : forall {A : Type} (xs ys : list A),
  length (append xs ys) = length xs + length ys.
Hypothesis appendD_ensures' : forall {A B : Type} `{Approximation A B} (xs ys : list A)
    (outD : listA B),
  outD `is_approx` append xs ys ->
  sizeX 0 (fst (Tick.val (appendD xs ys outD))) <= sizeX' 0 outD /\
  sizeX 1 (snd (Tick.val (appendD xs ys outD))) <= sizeX' 1 outD - length xs.
Hypothesis appendD_cost : forall {A B : Type} `{Approximation A B} (xs ys : list A)
    (outD : listA B),
  outD `is_approx` append xs ys ->
  Tick.cost (appendD xs ys outD) <= Nat.min (sizeX' 1 outD) (length xs + 1).
Hypothesis reverse_ontoD_ensures : forall {A : Type} (xs acc : list A),
  length (reverse_onto xs acc) = length xs + length acc.
Hypothesis reverse_ontoD_cost : forall {A B : Type} `{Approximation A B} (xs acc : list A)
    (outD : listA B),
  outD `is_approx` reverse_onto xs acc -> Tick.cost (reverse_ontoD xs acc outD) <= length xs + 1.
Hypothesis takeD_ensures : forall {A : Type} (n : nat) (xs : list A),
  length (take n xs) = Nat.min n (length xs).
Hypothesis takeD_cost : forall {A B : Type} `{Approximation A B} (n : nat) (xs : list A)
    (outD : listA B),
  outD `is_approx` take n xs -> Tick.cost (takeD n xs outD) <= Nat.min (sizeX' 1 outD) (n + 1).
Hypothesis dropD_ensures : forall {A : Type} (n : nat) (xs : list A),
  length (drop n xs) = length xs - n.
Hypothesis dropD_cost : forall {A B : Type} `{Approximation A B} (n : nat) (xs : list A)
    (outD : listA B), outD `is_approx` drop n xs -> Tick.cost (dropD n xs outD) <= n + 1.
Hypothesis push_back_invariant : forall {A : Type} (q : Deque A) (x : A),
  invariant q -> invariant (push_back q x).
Hypothesis push_backD_amortized : forall {A B : Type} `{Approximation A B} (q : Deque A) (x : A)
    (outD : DequeA B),
  outD `is_approx` push_back q x ->
  invariant q ->
  potentialX (fst (Tick.val (push_backD q x outD))) + Tick.cost (push_backD q x outD) <=
    12 + potential outD.

Theorem push_backD_unused {A B : Type} `{Approximation A B} (q : Deque A) (x : A) :
  invariant q ->
  let outD := (least (push_back q x) : DequeA B) in
  potentialX (fst (Tick.val (push_backD q x outD))) + Tick.cost (push_backD q x outD) <= 12.
Proof.
  cbv zeta; intros; try rewrite push_backD_eq.
Admitted.

End Given.

(* demandgen checksum c0a08dfe3bddb8d6 *)
