(** The decisions on binary numbers, characters and strings that are read as comparisons. *)

From DemandGen Require Import Base Literals Same.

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
#[global] Instance decides_string_eq a b : Decides (String.string_dec a b) (String.eqb a b).
Proof. decided_by (String.eqb_spec a b). Qed.
