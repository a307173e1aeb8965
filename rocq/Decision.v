(** A decision such as [{x = y} + {x <> y}] is read as a boolean. Some of Rocq's own are read as
    the comparison that they decide. *)

From DemandGen Require Import Base Same.

(* No [lia] here: the audit would have to walk through its theory. *)
Ltac decided_on_nat :=
  lazymatch goal with |- Decides ?d _ => red; destruct d end;
  first [ apply <- Nat.eqb_eq | apply <- Nat.eqb_neq | apply <- Nat.ltb_lt | apply <- Nat.ltb_ge
        | apply <- Nat.leb_le | apply <- Nat.leb_gt | apply <- eqb_true_iff | apply <- eqb_false_iff ];
  first [assumption | now apply Nat.nle_gt | now apply Nat.nlt_ge].

#[global] Instance decides_eq a b : Decides (Nat.eq_dec a b) (a =? b).
Proof. decided_on_nat. Qed.
#[global] Instance decides_le a b : Decides (le_dec a b) (a <=? b).
Proof. decided_on_nat. Qed.
#[global] Instance decides_le_lt a b : Decides (le_lt_dec a b) (a <=? b).
Proof. decided_on_nat. Qed.
#[global] Instance decides_le_gt a b : Decides (le_gt_dec a b) (a <=? b).
Proof. decided_on_nat. Qed.
#[global] Instance decides_lt a b : Decides (lt_dec a b) (a <? b).
Proof. decided_on_nat. Qed.
#[global] Instance decides_gt a b : Decides (gt_dec a b) (b <? a).
Proof. decided_on_nat. Qed.
#[global] Instance decides_ge a b : Decides (ge_dec a b) (b <=? a).
Proof. decided_on_nat. Qed.
#[global] Instance decides_itself b : Decides (Sumbool.sumbool_of_bool b) b.
Proof. now destruct b. Qed.
#[global] Instance decides_bool a b : Decides (bool_dec a b) (Bool.eqb a b).
Proof. decided_on_nat. Qed.
