(** The laws of the operations that [Lin] does not know, in the form in which proofs cite them. *)

From DemandGen Require Import Base.

(* The module is never imported, so that its names cannot hide a user's. *)
Module Law.
  Lemma of_true : true = true.
  Proof. reflexivity. Qed.

  Lemma of_false : false = false.
  Proof. reflexivity. Qed.

  Lemma of_same a b : a = b <-> (a = true <-> b = true).
  Proof. apply eq_iff_eq_true. Qed.

  Lemma of_leb a b : (a <=? b) = true <-> a <= b.
  Proof. apply Nat.leb_le. Qed.

  Lemma of_ltb a b : (a <? b) = true <-> S a <= b.
  Proof. apply Nat.ltb_lt. Qed.

  Lemma of_eqb a b : (a =? b) = true <-> a = b.
  Proof. apply Nat.eqb_eq. Qed.

  Lemma of_negb a : negb a = true <-> a = false.
  Proof. apply negb_true_iff. Qed.

  Lemma of_andb a b : a && b = true <-> a = true /\ b = true.
  Proof. apply andb_true_iff. Qed.

  Lemma of_orb a b : a || b = true <-> a = true \/ b = true.
  Proof. apply orb_true_iff. Qed.

  Lemma of_xorb a b : xorb a b = false <-> (a = true <-> b = true).
  Proof. destruct a, b; cbn; intuition discriminate. Qed.

  Lemma of_bool_eqb a b : Bool.eqb a b = true <-> (a = true <-> b = true).
  Proof. destruct a, b; cbn; intuition discriminate. Qed.

  Lemma parity a : a mod 2 = Nat.b2n (Nat.odd a).
  Proof. now rewrite <- Nat.bit0_mod. Qed.

  Lemma of_even a : Nat.even a = true <-> a mod 2 = 0.
  Proof. rewrite parity, <- Nat.negb_odd. now destruct (Nat.odd a). Qed.

  Lemma of_odd a : Nat.odd a = true <-> a mod 2 = 1.
  Proof. rewrite parity. now destruct (Nat.odd a). Qed.

  Lemma of_pred a : Nat.pred a = a - 1.
  Proof. symmetry. apply Nat.sub_1_r. Qed.

  Lemma of_double a : Nat.double a = a + a.
  Proof. reflexivity. Qed.

  Lemma of_div2 a : Nat.div2 a = a / 2.
  Proof. apply Nat.div2_div. Qed.

  Lemma of_mod a b : a = b * (a / b) + a mod b.
  Proof. destruct b; [reflexivity | now apply Nat.div_mod]. Qed.

  Lemma of_sqrt a : Nat.sqrt a * Nat.sqrt a <= a /\ S a <= S (Nat.sqrt a) * S (Nat.sqrt a).
  Proof. apply Nat.sqrt_spec, Nat.le_0_l. Qed.

  Lemma of_roots x y : x <= y -> Nat.sqrt x <= Nat.sqrt y.
  Proof. apply Nat.sqrt_le_mono. Qed.

  Lemma of_pow_log e x : 1 <= x ->
    (2 ^ e <= x <-> e <= Nat.log2 x) /\ (2 * 2 ^ e <= x <-> S e <= Nat.log2 x).
  Proof. split; [| change (2 * 2 ^ e) with (2 ^ S e)]; now apply Nat.log2_le_pow2. Qed.

  Lemma of_log2 a :
    2 * Nat.log2 a <= a /\
    (2 <= a <-> 1 <= Nat.log2 a) /\ (4 <= a <-> 2 <= Nat.log2 a) /\ (8 <= a <-> 3 <= Nat.log2 a).
  Proof.
    destruct a as [| a]; [cbn; repeat split; try apply le_n; intros Absurd; inversion Absurd |].
    assert (Powers := fun e => proj1 (of_pow_log e (S a) (Nat.lt_0_succ a))).
    split; [| exact (conj (Powers 1) (conj (Powers 2) (Powers 3)))].
    apply (Nat.le_trans _ (2 ^ Nat.log2 (S a))); [| apply Powers, le_n].
    destruct (Nat.log2 (S a)) as [| e]; [apply Nat.le_0_l |].
    apply (Nat.mul_le_mono_l _ _ 2), Nat.pow_gt_lin_r, le_n.
  Qed.

  Lemma of_logs x y :
    (x <= y -> Nat.log2 x <= Nat.log2 y) /\
    (1 <= x -> 2 * x <= y -> S (Nat.log2 x) <= Nat.log2 y) /\
    (y <= S (2 * x) -> Nat.log2 y <= S (Nat.log2 x)).
  Proof.
    split; [apply Nat.log2_le_mono | split].
    - intros Positive Twice. rewrite <- Nat.log2_double by assumption. now apply Nat.log2_le_mono.
    - intros Below % Nat.log2_le_mono. apply (Nat.le_trans _ _ _ Below).
      destruct x; [apply Nat.le_0_l |].
      rewrite <- (Nat.add_1_r (2 * _)), Nat.log2_succ_double; [apply le_n | apply Nat.lt_0_succ].
  Qed.

  Lemma of_pow a b :
    (1 <= a -> 1 <= a ^ b) /\ (2 <= a -> S b <= a ^ b) /\ (b = 0 -> a ^ b = 1) /\ (b = 1 -> a ^ b = a).
  Proof.
    repeat split; [| apply Nat.pow_gt_lin_r | now intros -> | intros ->; apply Nat.pow_1_r].
    intros Positive. rewrite <- (Nat.pow_1_l b). now apply Nat.pow_le_mono_l.
  Qed.

  Lemma of_pow_add a x y : a ^ (x + y) = a ^ x * a ^ y.
  Proof. apply Nat.pow_add_r. Qed.

  Lemma of_powers a x y : 1 <= a ->
    (x <= y -> a ^ x <= a ^ y) /\ (S x <= y -> a * a ^ x <= a ^ y) /\ (y <= S x -> a ^ y <= a * a ^ x).
  Proof.
    change (a * a ^ x) with (a ^ S x). destruct a; [easy |]. now repeat split; apply Nat.pow_le_mono_r.
  Qed.

  Lemma of_bases x y e : x <= y -> x ^ e <= y ^ e.
  Proof. apply Nat.pow_le_mono_l. Qed.
End Law.
