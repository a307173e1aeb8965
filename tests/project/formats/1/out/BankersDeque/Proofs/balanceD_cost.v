(** A stub for the theorem [balanceD_cost]. Once you change this file it is yours:
    demandgen never writes to it again, and [demandgen prove] checks it.

    The function has no claim. Replace the bound 0 by your own and prove it, or write a claim in
    the source, which is then tried automatically. *)

From DemandGen Require Import CostArith AmortizedAuto.
Require Import Gen.BankersDeque.Correct.

Set Warnings "-abstract-large-number".

Theorem balanceD_cost {A B : Type} `{Approximation A B} (n : nat) (f : list A) (m : nat)
    (r : list A) (outD : DequeA B) :
  outD `is_approx` balance n f m r -> Tick.cost (balanceD n f m r outD) <= 0.
Proof.
Admitted.

(* demandgen checksum 0ef50074efae9d1d *)
