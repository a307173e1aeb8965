(** Binary numbers and characters are their own approximations. *)

From DemandGen Require Import Data Same Flat.
From DemandGen Require Export Literals BinaryLaws.

#[global] Instance LessDefined_positive : LessDefined positive := Flat.order positive.
#[global] Instance Exact_positive : Exact positive positive := Flat.itself positive.
#[global] Instance Least_positive : Least positive positive := Flat.itself positive.
#[global] Instance Lub_positive : Lub positive := Flat.first positive.
#[global] Instance Spine_positive : Spine positive := Flat.one positive.
#[global] Instance Lawful_positive : Lawful positive := Flat.lawful _.
#[global] Instance Approximation_positive : Approximation positive positive := Flat.approximation _.

#[global] Instance LessDefined_N : LessDefined N := Flat.order N.
#[global] Instance Exact_N : Exact N N := Flat.itself N.
#[global] Instance Least_N : Least N N := Flat.itself N.
#[global] Instance Lub_N : Lub N := Flat.first N.
#[global] Instance Spine_N : Spine N := Flat.one N.
#[global] Instance Lawful_N : Lawful N := Flat.lawful _.
#[global] Instance Approximation_N : Approximation N N := Flat.approximation _.

#[global] Instance LessDefined_Z : LessDefined Z := Flat.order Z.
#[global] Instance Exact_Z : Exact Z Z := Flat.itself Z.
#[global] Instance Least_Z : Least Z Z := Flat.itself Z.
#[global] Instance Lub_Z : Lub Z := Flat.first Z.
#[global] Instance Spine_Z : Spine Z := Flat.one Z.
#[global] Instance Lawful_Z : Lawful Z := Flat.lawful _.
#[global] Instance Approximation_Z : Approximation Z Z := Flat.approximation _.

#[global] Instance LessDefined_ascii : LessDefined Ascii.ascii := Flat.order Ascii.ascii.
#[global] Instance Exact_ascii : Exact Ascii.ascii Ascii.ascii := Flat.itself Ascii.ascii.
#[global] Instance Least_ascii : Least Ascii.ascii Ascii.ascii := Flat.itself Ascii.ascii.
#[global] Instance Lub_ascii : Lub Ascii.ascii := Flat.first Ascii.ascii.
#[global] Instance Spine_ascii : Spine Ascii.ascii := Flat.one Ascii.ascii.
#[global] Instance Lawful_ascii : Lawful Ascii.ascii := Flat.lawful _.
#[global] Instance Approximation_ascii : Approximation Ascii.ascii Ascii.ascii := Flat.approximation _.

(** What a comparison of such values returns. A [comparison] that a program holds is a [comparisonA]. *)
#[global] Instance LessDefined_comparison : LessDefined comparison := Flat.order comparison.
#[global] Instance Exact_comparison : Exact comparison comparison := Flat.itself comparison.
#[global] Instance Least_comparison : Least comparison comparison := Flat.itself comparison.
#[global] Instance Lub_comparison : Lub comparison := Flat.first comparison.
#[global] Instance Spine_comparison : Spine comparison := Flat.one comparison.
#[global] Instance Lawful_comparison : Lawful comparison := Flat.lawful _.
#[global] Instance Approximation_comparison : Approximation comparison comparison := Flat.approximation _.

Ltac decided_by spec :=
  lazymatch goal with |- Decides ?d _ =>
    red; destruct spec, d; first [reflexivity | exfalso; first [congruence | lia]]
  end.

#[global] Instance decides_Pos_eq a b : Decides (Pos.eq_dec a b) (Pos.eqb a b).
Proof. decided_by (Pos.eqb_spec a b). Qed.
#[global] Instance decides_N_eq a b : Decides (N.eq_dec a b) (N.eqb a b).
Proof. decided_by (N.eqb_spec a b). Qed.
#[global] Instance decides_Z_eq a b : Decides (Z.eq_dec a b) (Z.eqb a b).
Proof. decided_by (Z.eqb_spec a b). Qed.
#[global] Instance decides_ascii_eq a b : Decides (Ascii.ascii_dec a b) (Ascii.eqb a b).
Proof. decided_by (Ascii.eqb_spec a b). Qed.
#[global] Instance decides_Z_lt a b : Decides (ZArith_dec.Z_lt_dec a b) (Z.ltb a b).
Proof. decided_by (Z.ltb_spec a b). Qed.
#[global] Instance decides_Z_le a b : Decides (ZArith_dec.Z_le_dec a b) (Z.leb a b).
Proof. decided_by (Z.leb_spec a b). Qed.
#[global] Instance decides_Z_gt a b : Decides (ZArith_dec.Z_gt_dec a b) (Z.gtb a b).
Proof. decided_by (Z.gtb_spec a b). Qed.
#[global] Instance decides_Z_ge a b : Decides (ZArith_dec.Z_ge_dec a b) (Z.geb a b).
Proof. decided_by (Z.geb_spec a b). Qed.
#[global] Instance decides_Z_lt_ge a b : Decides (ZArith_dec.Z_lt_ge_dec a b) (Z.ltb a b).
Proof. decided_by (Z.ltb_spec a b). Qed.
#[global] Instance decides_Z_lt_le a b : Decides (ZArith_dec.Z_lt_le_dec a b) (Z.ltb a b).
Proof. decided_by (Z.ltb_spec a b). Qed.
#[global] Instance decides_Z_le_gt a b : Decides (ZArith_dec.Z_le_gt_dec a b) (Z.leb a b).
Proof. decided_by (Z.leb_spec a b). Qed.
#[global] Instance decides_Z_gt_le a b : Decides (ZArith_dec.Z_gt_le_dec a b) (Z.gtb a b).
Proof. decided_by (Z.gtb_spec a b). Qed.
#[global] Instance decides_Z_ge_lt a b : Decides (ZArith_dec.Z_ge_lt_dec a b) (Z.geb a b).
Proof. decided_by (Z.geb_spec a b). Qed.
