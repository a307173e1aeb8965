(** One lemma for each way in which a demand is put together or taken apart. Generated proofs are
    terms made of these, and of the like lemmas for each constructor. *)

From DemandGen Require Export Demand.

Section Thunks.
  Context {B : Type} {R : LessDefined B}.

  Lemma Undefined_le {t : T B} : Undefined `less_defined` t.
  Proof. constructor. Qed.

  Lemma Thunk_le {a b : B} : a `less_defined` b -> Thunk a `less_defined` Thunk b.
  Proof. now constructor. Qed.

  Lemma Thunk_le_inv {a b : B} : Thunk a `less_defined` Thunk b -> a `less_defined` b.
  Proof. now inversion 1. Qed.

  Lemma le_matched {a b c : B} : c = b -> a `less_defined` b -> a `less_defined` c.
  Proof. now intros ->. Qed.

  Lemma le_matched_inv {a b c : B} : c = b -> a `less_defined` c -> a `less_defined` b.
  Proof. now intros ->. Qed.

  (** The first premise only tells unification which [exact] is meant. *)
  Lemma approx_matched {A : Type} {E : Exact A B} {a b : B} {v w : A} :
    b `is_approx` w -> w = v -> a `is_approx` v -> a `is_approx` w.
  Proof. now intros _ ->. Qed.
End Thunks.

(** [j] is the join, perhaps under a name. Unification alone would take such a name for the join's
    instance, applied to the two sides. *)
Class Joined {B : Type} {L : Lub B} (a b j : B) : Prop := joined : lub a b = j.
#[global] Hint Extern 0 (Joined _ _ _) => exact eq_refl : typeclass_instances.
#[global] Hint Mode Joined + + - - - : typeclass_instances.

Section Joins.
  Context {B : Type} `{Lawful B}.

  Lemma same_le {a : B} : a `less_defined` a.
  Proof. apply ld_refl. Qed.

  (** The premise only tells unification which [exact] is meant. *)
  Lemma exact_le {A : Type} {E : Exact A B} {a : B} {v : A} :
    a `is_approx` v -> (exact v : B) `is_approx` v.
  Proof. intros _. apply ld_refl. Qed.

  Lemma le_through {a b c : B} : a `less_defined` b -> b `less_defined` c -> a `less_defined` c.
  Proof. apply ld_trans. Qed.

  Lemma lub_le {a b c : B} : a `less_defined` c -> b `less_defined` c -> lub a b `less_defined` c.
  Proof. intros Ha Hb. apply (lub_spec a b c Ha Hb). Qed.

  (** [top] shows that the two sides are compatible. *)
  Lemma lub_le_inv {a b c top : B} : a `less_defined` top -> b `less_defined` top ->
    lub a b `less_defined` c -> a `less_defined` c /\ b `less_defined` c.
  Proof.
    intros Ha Hb Hc. destruct (lub_spec a b top Ha Hb) as (Left & Right & _).
    split; eapply ld_trans; eassumption.
  Qed.

  Lemma joined_le_inv {a b c j top : B} : a `less_defined` top -> b `less_defined` top ->
    j `less_defined` c -> forall {J : Joined a b j}, a `less_defined` c /\ b `less_defined` c.
  Proof. intros Ha Hb Hc J. rewrite <- J in Hc. exact (lub_le_inv Ha Hb Hc). Qed.
End Joins.

Section Strict.
  Context {A B : Type} `{Approximation A B}.

  Lemma least_le {v : A} {a : B} : a `is_approx` v -> least v `less_defined` a.
  Proof. apply least_spec. Qed.

  Lemma forceD_le {v : A} {t : T B} {a : B} :
    a `is_approx` v -> t `less_defined` Thunk a -> forceD v t `less_defined` a.
  Proof. intros Ha Ht. inversion Ht; [now apply least_spec | assumption]. Qed.
End Strict.

Lemma forceD_le_inv {A B : Type} {R : LessDefined B} {Z : Least A B} {v : A} {t : T B} {a : B} :
  forceD v t `less_defined` a -> t `less_defined` Thunk a.
Proof. destruct t; now constructor. Qed.

Section Arguments.
  Context {B C : Type} {R : LessDefined B} {S : LessDefined C} {a a' : B} {b b' : C}.

  Lemma args_le : a `less_defined` a' -> b `less_defined` b' -> (a, b) `less_defined` (a', b').
  Proof. now constructor. Qed.

  Lemma args_le_inv : (a, b) `less_defined` (a', b') -> a `less_defined` a' /\ b `less_defined` b'.
  Proof. now inversion 1. Qed.
End Arguments.

Lemma no_args_le : tt `less_defined` tt.
Proof. reflexivity. Qed.

(** [bottom] is below everything. *)
Class BottomLeast (B : Type) {R : LessDefined B} {Z : Bottom B} : Prop :=
  bottom_le : forall a : B, bottom `less_defined` a.
#[global] Hint Mode BottomLeast ! - - : typeclass_instances.

#[global] Instance BottomLeast_T {B : Type} {R : LessDefined B} : BottomLeast (T B).
Proof. constructor. Qed.

#[global] Instance BottomLeast_unit : BottomLeast unit.
Proof. now intros []. Qed.

#[global] Instance BottomLeast_args {B C : Type} `{BottomLeast B} `{BottomLeast C}
  : BottomLeast (B * C).
Proof. intros [b c]. constructor; apply bottom_le. Qed.
