(** The prover knows a binary number by the [nat]s that are its part above 0 and its part below.
    These laws say what each operation does to them. *)

From DemandGen Require Import Base Literals.
From Coq Require Import Znat Nnat Pnat.

(* The module is never imported, so that its names cannot hide a user's. *)
Module BinaryLaw.
  Local Notation up z := (Z.to_nat z).
  Local Notation down z := (Z.to_nat (Z.opp z)).

  Lemma Z_parts z : up z = 0 \/ down z = 0.
  Proof. lia. Qed.
  Lemma Z_zero : up Z0 = 0 /\ down Z0 = 0.
  Proof. lia. Qed.
  Lemma Z_pos p : up (Zpos p) = Pos.to_nat p /\ down (Zpos p) = 0.
  Proof. lia. Qed.
  Lemma Z_neg p : up (Zneg p) = 0 /\ down (Zneg p) = Pos.to_nat p.
  Proof. lia. Qed.
  Lemma Z_of_nat n : up (Z.of_nat n) = n /\ down (Z.of_nat n) = 0.
  Proof. lia. Qed.
  Lemma Z_opp z : up (- z) = down z /\ down (- z) = up z.
  Proof. lia. Qed.
  Lemma Z_abs z : up (Z.abs z) = up z + down z /\ down (Z.abs z) = 0.
  Proof. lia. Qed.
  Lemma Z_abs_nat z : Z.abs_nat z = up z + down z.
  Proof. lia. Qed.
  Lemma Z_succ z : up (Z.succ z) + down z = down (Z.succ z) + (up z + 1).
  Proof. lia. Qed.
  Lemma Z_pred z : up (Z.pred z) + (down z + 1) = down (Z.pred z) + up z.
  Proof. lia. Qed.
  Lemma Z_add a b : up (a + b) + (down a + down b) = down (a + b) + (up a + up b).
  Proof. lia. Qed.
  Lemma Z_sub a b : up (a - b) + (down a + up b) = down (a - b) + (up a + down b).
  Proof. lia. Qed.
  Lemma Z_mul a b :
    up (a * b) = up a * up b + down a * down b /\ down (a * b) = up a * down b + down a * up b.
  Proof. destruct a, b; cbn; lia. Qed.
  Lemma Z_min a b : up (Z.min a b) = Nat.min (up a) (up b) /\ down (Z.min a b) = Nat.max (down a) (down b).
  Proof. lia. Qed.
  Lemma Z_max a b : up (Z.max a b) = Nat.max (up a) (up b) /\ down (Z.max a b) = Nat.min (down a) (down b).
  Proof. lia. Qed.
  Lemma Z_div a b : down a + down b = 0 -> up (a / b) = up a / up b /\ down (a / b) = 0.
  Proof.
    intros. split; [apply Z2Nat.inj_div; lia |].
    destruct b; [destruct a; reflexivity | pose proof (Z.div_pos a (Zpos p)); lia | lia].
  Qed.
  Lemma Z_div2 z : Z.to_nat (Z.div2 z) = up z / 2.
  Proof.
    pose proof (Z.div2_odd z). pose proof (Nat.div_mod (up z) 2). pose proof (Nat.mod_upper_bound (up z) 2).
    destruct (Z.odd z); cbn [Z.b2z] in *; lia.
  Qed.
  Lemma Z_modulo a b : 1 <= up b + down b ->
    S (up (a mod b) + down (a mod b)) <= up b + down b /\ up (a mod b) <= up b /\ down (a mod b) <= down b.
  Proof. pose proof (Z.mod_pos_bound a b). pose proof (Z.mod_neg_bound a b). lia. Qed.
  Lemma Z_rem a b : 1 <= up b + down b -> S (up (Z.rem a b) + down (Z.rem a b)) <= up b + down b.
  Proof. pose proof (Z.rem_bound_abs a b). lia. Qed.
  Lemma Z_eqb a b : Z.eqb a b = true <-> up a + down b = up b + down a.
  Proof. rewrite Z.eqb_eq. lia. Qed.
  Lemma Z_leb a b : Z.leb a b = true <-> up a + down b <= up b + down a.
  Proof. rewrite Z.leb_le. lia. Qed.
  Lemma Z_ltb a b : Z.ltb a b = true <-> S (up a + down b) <= up b + down a.
  Proof. rewrite Z.ltb_lt. lia. Qed.
  Lemma Z_geb a b : Z.geb a b = true <-> up b + down a <= up a + down b.
  Proof. rewrite Z.geb_leb. apply Z_leb. Qed.
  Lemma Z_gtb a b : Z.gtb a b = true <-> S (up b + down a) <= up a + down b.
  Proof. rewrite Z.gtb_ltb. apply Z_ltb. Qed.

  Lemma N_zero : N.to_nat N0 = 0.
  Proof. reflexivity. Qed.
  Lemma N_pos p : N.to_nat (Npos p) = Pos.to_nat p.
  Proof. reflexivity. Qed.
  Lemma N_of_nat n : N.to_nat (N.of_nat n) = n.
  Proof. apply Nat2N.id. Qed.
  Lemma N_succ a : N.to_nat (N.succ a) = N.to_nat a + 1.
  Proof. lia. Qed.
  Lemma N_pred a : N.to_nat (N.pred a) = N.to_nat a - 1.
  Proof. lia. Qed.
  Lemma N_div2 a : N.to_nat (N.div2 a) = N.to_nat a / 2.
  Proof. rewrite <- Nat.div2_div. apply N2Nat.inj_div2. Qed.
  Lemma N_add a b : N.to_nat (N.add a b) = Nat.add (N.to_nat a) (N.to_nat b).
  Proof. apply N2Nat.inj_add. Qed.
  Lemma N_sub a b : N.to_nat (N.sub a b) = Nat.sub (N.to_nat a) (N.to_nat b).
  Proof. apply N2Nat.inj_sub. Qed.
  Lemma N_mul a b : N.to_nat (N.mul a b) = Nat.mul (N.to_nat a) (N.to_nat b).
  Proof. apply N2Nat.inj_mul. Qed.
  Lemma N_min a b : N.to_nat (N.min a b) = Nat.min (N.to_nat a) (N.to_nat b).
  Proof. apply N2Nat.inj_min. Qed.
  Lemma N_max a b : N.to_nat (N.max a b) = Nat.max (N.to_nat a) (N.to_nat b).
  Proof. apply N2Nat.inj_max. Qed.
  Lemma N_div a b : N.to_nat (N.div a b) = Nat.div (N.to_nat a) (N.to_nat b).
  Proof. apply N2Nat.inj_div. Qed.
  Lemma N_modulo a b : N.to_nat (N.modulo a b) = Nat.modulo (N.to_nat a) (N.to_nat b).
  Proof. apply N2Nat.inj_mod. Qed.
  Lemma N_eqb a b : N.eqb a b = true <-> N.to_nat a = N.to_nat b.
  Proof. rewrite N.eqb_eq. lia. Qed.
  Lemma N_leb a b : N.leb a b = true <-> N.to_nat a <= N.to_nat b.
  Proof. rewrite N.leb_le. lia. Qed.
  Lemma N_ltb a b : N.ltb a b = true <-> S (N.to_nat a) <= N.to_nat b.
  Proof. rewrite N.ltb_lt. lia. Qed.

  Lemma Pos_eqb a b : Pos.eqb a b = true <-> Pos.to_nat a = Pos.to_nat b.
  Proof. rewrite Pos.eqb_eq. lia. Qed.
  Lemma Pos_leb a b : Pos.leb a b = true <-> Pos.to_nat a <= Pos.to_nat b.
  Proof. rewrite Pos.leb_le. lia. Qed.
  Lemma Pos_ltb a b : Pos.ltb a b = true <-> S (Pos.to_nat a) <= Pos.to_nat b.
  Proof. rewrite Pos.ltb_lt. lia. Qed.

  Lemma Pos_least p : 1 <= Pos.to_nat p.
  Proof. lia. Qed.
  Lemma Pos_one : Pos.to_nat xH = 1.
  Proof. reflexivity. Qed.
  Lemma Pos_even p : Pos.to_nat (xO p) = Pos.to_nat p + Pos.to_nat p.
  Proof. lia. Qed.
  Lemma Pos_odd p : Pos.to_nat (xI p) = S (Pos.to_nat p + Pos.to_nat p).
  Proof. lia. Qed.
  Lemma Pos_succ a : Pos.to_nat (Pos.succ a) = Pos.to_nat a + 1.
  Proof. lia. Qed.
  Lemma Pos_pred a : Pos.to_nat (Pos.pred a) = Nat.max 1 (Pos.to_nat a - 1).
  Proof. lia. Qed.
  Lemma Pos_add a b : Pos.to_nat (Pos.add a b) = Nat.add (Pos.to_nat a) (Pos.to_nat b).
  Proof. lia. Qed.
  Lemma Pos_mul a b : Pos.to_nat (Pos.mul a b) = Nat.mul (Pos.to_nat a) (Pos.to_nat b).
  Proof. lia. Qed.
  Lemma Pos_min a b : Pos.to_nat (Pos.min a b) = Nat.min (Pos.to_nat a) (Pos.to_nat b).
  Proof. lia. Qed.
  Lemma Pos_max a b : Pos.to_nat (Pos.max a b) = Nat.max (Pos.to_nat a) (Pos.to_nat b).
  Proof. lia. Qed.
  Lemma size_one : Pos.size_nat xH = 1.
  Proof. reflexivity. Qed.
  Lemma size_even p : Pos.size_nat (xO p) = S (Pos.size_nat p).
  Proof. reflexivity. Qed.
  Lemma size_odd p : Pos.size_nat (xI p) = S (Pos.size_nat p).
  Proof. reflexivity. Qed.
End BinaryLaw.
