Require Import Gen.BankersQueue.Cost.

(* The paper's potential and its inequalities, with its constant. *)
Goal forall (B : Type) (q : QueueA B), potential q = 2 * (sizeX 0 (frontA q) - nbackA q).
Proof. reflexivity. Qed.

Goal forall (q : Queue nat) x (outD : QueueA nat), invariant q -> outD `is_approx` push q x ->
  potentialX (fst (Tick.val (pushD q x outD))) + Tick.cost (pushD q x outD) <= potential outD + 7.
Proof. intros q x outD Good Fits. pose proof (pushD_amortized q x outD Fits Good). lia. Qed.

Goal forall (q : Queue nat) (xD : T nat) qD, invariant q ->
  let outD := SomeA (Thunk (pairA xD qD)) in outD `is_approx` pop q ->
  potentialX (Tick.val (popD q outD)) + Tick.cost (popD q outD) <= 7 + potentialX qD.
Proof. intros q xD qD Good outD Fits. pose proof (popD_amortized q outD Fits Good) as Paid. cbv [outD] in *. lia. Qed.

(* The trace of the paper's section 5.1, which pops version 4 twice. *)
Definition queue := operations nat nat.
Definition example : trace (op nat) :=
  [emptyOp; pushOp 0 1; pushOp 1 2; pushOp 2 3; pushOp 3 4; popOp 4; popOp 5; popOp 4].

Goal exec_trace queue example [[ fun _ cost => cost <= 28 ]].
Proof. exact (amortized_cost nat nat example eq_refl). Qed.

Goal cost_trace queue example = 20.
Proof. reflexivity. Qed.

(* A version that is yet to come, and one that [pop] did not make. *)
Goal ~ valid_trace queue [emptyOp; pushOp 1 0] /\ ~ valid_trace queue [emptyOp; popOp 0; popOp 1].
Proof. split; discriminate. Qed.

(* No run skips an operation, or a thunk that a later operation needs: this [pop] runs the rotation. *)
Goal exec_trace queue [emptyOp; pushOp 0 1; popOp 1] {{ fun _ cost => cost >= 6 }}.
Proof.
  intros result cost Run. cbn in Run.
  repeat match goal with
  | Run : bind _ _ _ _ |- _ => destruct Run as (? & ? & ? & ? & ? & ->)
  | Run : ret _ _ _ |- _ => destruct Run as (-> & ->)
  | Run : tick _ _ |- _ => red in Run; subst
  | Run : fail _ _ |- _ => destruct Run
  | Run : thunk _ ?t _ |- _ => destruct t; red in Run
  | Run : _ _ _ |- _ =>
      progress cbv beta iota delta [emptyA pushA popA mkQueueA appendA reverse_ontoA force] in Run
  | Run : _ _ _ |- _ => progress cbn in Run
  end; lia.
Qed.

Print Assumptions amortized_cost.
