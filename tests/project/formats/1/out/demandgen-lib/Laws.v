(** What the laws of each approximation type are proved with.

    The laws are stated at one upper bound, so that they follow by recursion on it. The tactics take
    the type's lemma [below_XA], which says what can lie below each constructor. *)

From DemandGen Require Export Approx.

(** The laws of the order and the join, for everything below [c]. *)
Definition laws_at {B : Type} {R : LessDefined B} {L : Lub B} (c : B) : Prop :=
  c `less_defined` c /\
  forall b, b `less_defined` c ->
    b `less_defined` b /\
    (forall a, a `less_defined` b -> a `less_defined` c) /\
    (forall a, a `less_defined` c ->
       a `less_defined` lub a b /\ b `less_defined` lub a b /\ lub a b `less_defined` c).

Lemma laws_of_lawful {B : Type} `{Lawful B} (c : B) : laws_at c.
Proof.
  split; [apply ld_refl |]. intros b Hb. split; [apply ld_refl |]. split; intros a Ha.
  - exact (ld_trans a b c Ha Hb).
  - exact (lub_spec a b c Ha Hb).
Qed.

Lemma lawful_of_laws {B : Type} {R : LessDefined B} {L : Lub B} :
  (forall c : B, laws_at c) -> Lawful B.
Proof.
  intros Laws. split.
  - intros a. apply Laws.
  - intros a b c Hab Hbc. now apply (proj2 (Laws c) b Hbc).
  - intros a b c Hac Hbc. now apply (proj2 (Laws c) b Hbc).
Qed.

(** [least v] is below every approximation of [v]. *)
Definition least_at {A B : Type} {R : LessDefined B} {E : Exact A B} {Z : Least A B} (v : A) : Prop :=
  forall a : B, a `is_approx` v -> least v `less_defined` a.

Lemma least_at_approximation {A B : Type} `{Approximation A B} (v : A) : least_at (B := B) v.
Proof. exact (least_spec v). Qed.

(** * Thunks *)

Lemma below_T {B : Type} {R : LessDefined B} (P : T B -> Prop) (c : B) :
  P Undefined -> (forall a, a `less_defined` c -> P (Thunk a)) ->
  forall t, t `less_defined` Thunk c -> P t.
Proof. intros Skipped Forced t Ht. inversion Ht; auto. Qed.

Lemma least_at_T {A B : Type} {R : LessDefined B} {E : Exact A B} (v : A) : least_at (B := T B) v.
Proof. constructor. Qed.

Lemma laws_Undefined {B : Type} {R : LessDefined B} {L : Lub B} : laws_at (@Undefined B).
Proof.
  split; [constructor |]. intros b Hb. inversion Hb. split; [constructor |].
  split; intros a Ha; inversion Ha; repeat constructor.
Qed.

Lemma laws_Thunk {B : Type} {R : LessDefined B} {L : Lub B} (c : B) : laws_at c -> laws_at (Thunk c).
Proof.
  intros [Refl Below]. split; [now constructor |]. refine (below_T _ c _ _).
  - split; [constructor |]. split; [intros a Ha; inversion Ha; constructor |].
    refine (below_T _ c _ _); [repeat constructor |].
    intros a Ha. repeat constructor; [apply (Below a Ha) | exact Ha].
  - intros b Hb. destruct (Below b Hb) as (Same & Through & Join). split; [now constructor |].
    split; refine (below_T _ _ _ _).
    + constructor.
    + intros a Ha. constructor. now apply Through.
    + now repeat constructor.
    + intros a Ha. repeat constructor; now apply Join.
Qed.

(* Transparent, so that the guard checker sees a recursive call go to a smaller argument. *)
Definition laws_T {B : Type} {R : LessDefined B} {L : Lub B} (laws : forall c : B, laws_at c)
    (t : T B) : laws_at t :=
  match t with Thunk c => laws_Thunk c (laws c) | Undefined => laws_Undefined end.

(** [P] holds of the value in the thunk, if there is one: the form of induction hypotheses. *)
Definition when_forced {B : Type} (P : B -> Prop) (t : T B) : Prop :=
  match t with Thunk a => P a | Undefined => True end.

Definition when_forced_all {B : Type} {P : B -> Prop} (all : forall a, P a) (t : T B)
    : when_forced P t :=
  match t with Thunk a => all a | Undefined => I end.

(** * One constructor at a time *)

Ltac prove_below :=
  let Cases := fresh "Cases" in
  let Below := fresh "Below" in
  intros Cases ? Below; destruct Below; apply Cases; assumption.

(** Replaces [forall a, a `less_defined` CA cs -> P a] by [P (CA as)], with each [a] below its [c]. *)
Ltac open_below below :=
  lazymatch goal with
  | |- forall a, _ a ?c -> @?P a => refine (below P c _); hnf; intros; cbv beta
  end.

Section Fields.
  Context {B : Type} {R : LessDefined B} {L : Lub B} {a b c : B} (Laws : laws_at c).

  Lemma laws_refl : b `less_defined` c -> b `less_defined` b.
  Proof. intros Hb. apply (proj2 Laws b Hb). Qed.

  Lemma laws_trans : b `less_defined` c -> a `less_defined` b -> a `less_defined` c.
  Proof. intros Hb. apply (proj2 Laws b Hb). Qed.

  Lemma laws_lub : b `less_defined` c -> a `less_defined` c ->
    a `less_defined` lub a b /\ b `less_defined` lub a b /\ lub a b `less_defined` c.
  Proof. intros Hb. apply (proj2 Laws b Hb). Qed.
End Fields.

(* Hypotheses are found by their variables: [eassumption] would unfold every order that it meets. *)
Ltac with_laws c use := lazymatch goal with Laws : laws_at c |- _ => use Laws end.
Ltac with_bound a use := lazymatch goal with Bound : a `less_defined` ?c |- _ => use Bound c end.

Ltac join_fields :=
  repeat lazymatch goal with Laws : laws_at ?c |- _ =>
    lazymatch goal with Ha : _ `less_defined` c |- _ =>
      revert Ha;
      lazymatch goal with Hb : _ `less_defined` c |- _ =>
        intros Ha; destruct (laws_lub Laws Hb Ha) as (? & ? & ?); clear Laws Ha Hb
      end
    end
  end.

(** Proves [laws_at c1 -> ... -> laws_at (CA cs)]. *)
Ltac prove_laws below :=
  intros; split;
  [ constructor; lazymatch goal with |- _ ?c _ => with_laws c ltac:(fun H => exact (proj1 H)) end
  | open_below below; split; [| split];
    [ constructor;
      lazymatch goal with |- _ ?b _ =>
        with_bound b ltac:(fun Hb c => with_laws c ltac:(fun H => exact (laws_refl H Hb)))
      end
    | open_below below; constructor;
      lazymatch goal with |- _ ?a ?c =>
        with_bound a ltac:(fun Ha b =>
        with_bound b ltac:(fun Hb _ => with_laws c ltac:(fun H => exact (laws_trans H Hb Ha))))
      end
    | open_below below; join_fields; split; [| split]; constructor; assumption ] ].

(** Proves [least_at v1 -> ... -> least_at (C vs)], with a premise for each strict field. *)
Ltac prove_least below :=
  intros; unfold least_at; open_below below; constructor;
  first [ apply ld_Undefined | match goal with Field : least_at _ |- _ => apply Field; assumption end ].

(* demandgen checksum 883ce628d44202f4 *)
