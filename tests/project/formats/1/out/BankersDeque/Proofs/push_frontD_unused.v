(** A stub for the theorem [push_frontD_unused]. Once you change this file it is yours:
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
Hypothesis push_front_invariant : forall {A : Type} (x : A) (q : Deque A),
  invariant q -> invariant (push_front x q).
Hypothesis push_frontD_amortized : forall {A B : Type} `{Approximation A B} (x : A) (q : Deque A)
    (outD : DequeA B),
  outD `is_approx` push_front x q ->
  invariant q ->
  potentialX (snd (Tick.val (push_frontD x q outD))) + Tick.cost (push_frontD x q outD) <=
    12 + potential outD.

Theorem push_frontD_unused {A B : Type} `{Approximation A B} (x : A) (q : Deque A) :
  invariant q ->
  let outD := (least (push_front x q) : DequeA B) in
  potentialX (snd (Tick.val (push_frontD x q outD))) + Tick.cost (push_frontD x q outD) <= 12.
Proof.
  cbv zeta; intros; try rewrite push_frontD_eq.
Admitted.

End Given.

(* demandgen checksum e4f2c773d25b7940 *)
