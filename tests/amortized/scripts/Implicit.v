Require Import Gen.ImplicitQueue.Cost.

(* The paper's inequalities: 2 for [push] and 3 for [pop]. *)
Goal forall (A B : Type) `{Approximation A B} (q : Queue A) x (outD : QueueA B),
  outD `is_approx` push q x ->
  potentialX (fst (Tick.val (pushD q x outD))) + Tick.cost (pushD q x outD) <= 2 + potential outD.
Proof.
  intros A B R L E Z Laws q x outD Fits. pose proof (pushD_cost q x outD Fits) as Paid.
  assert (Ticks : 1 <= Tick.cost (pushD q x outD)) by (rewrite pushD_eq; apply le_n_S, Nat.le_0_l).
  unfold potentialX. lia.
Qed.

Goal forall (A B : Type) `{Approximation A B} (q : Queue A) (outD : optionA (prodA B (QueueA B))),
  outD `is_approx` pop q ->
  potentialX (Tick.val (popD q outD)) + Tick.cost (popD q outD)
    <= 3 + match outD with SomeA (Thunk (pairA _ qD)) => potentialX qD | _ => 0 end.
Proof. exact (@popD_amortized). Qed.

Goal budget_trace (operations nat nat) [emptyOp; pushOp 0 7; popOp 1; popOp 1] = 4 * 3.
Proof. reflexivity. Qed.

Print Assumptions amortized_cost.
