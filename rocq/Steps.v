(** The steps of which the printed proofs of claims are made. None of them searches, and none
    depends on how a goal is written, apart from the body that is being run. *)

From DemandGen Require Export Linear NumberLaws.
From DemandGen Require Import Demand Order.

(* The module is never imported, so that its names cannot hide a user's. *)
Module Step.
  (** [Q] holds of the cost and the value of [u]. *)
  Definition After {X : Type} (u : Tick X) (Q : nat -> X -> Prop) : Prop :=
    Q (Tick.cost u) (Tick.val u).

  (** A [match] that waits to be told which way it goes. *)
  Definition Case {X Y : Type} (s : X) (k : X -> Tick Y) : Tick Y := k s.

  Section Rules.
    Context (X Y : Type) (Q : nat -> Y -> Prop).

    Lemma on_tick (k : Tick Y) : After k (fun c => Q (S c)) -> After (Tick.tick >> k) Q.
    Proof. exact (fun H => H). Qed.

    Lemma on_ret (v : Y) : Q 0 v -> After (Tick.ret v) Q.
    Proof. exact (fun H => H). Qed.

    Lemma on_bind (u : Tick X) (k : X -> Tick Y) :
      After u (fun c x => After (k x) (fun c' => Q (c + c'))) -> After (Tick.bind u k) Q.
    Proof. exact (fun H => H). Qed.

    Lemma on_case (s v : X) (k : X -> Tick Y) : s = v -> After (k v) Q -> After (Case s k) Q.
    Proof. now intros <-. Qed.

    Lemma on_call (u : Tick Y) : (forall c v, u = Tick.MkTick c v -> Q c v) -> After u Q.
    Proof. intros Result. apply Result. now destruct u. Qed.

    Lemma on_body (u body : Tick Y) : u = body -> After body Q -> After u Q.
    Proof. now intros ->. Qed.

    Lemma on_premise (u : Tick Y) (P : Prop) : (P -> After u Q) -> After u (fun c v => P -> Q c v).
    Proof. exact (fun H => H). Qed.
  End Rules.

  (** What a fact about a call says of its named results. *)
  Lemma at_call {X : Type} {u : Tick X} {c v} {Q : nat -> X -> Prop} :
    u = Tick.MkTick c v -> After u Q -> Q c v.
  Proof. now intros ->. Qed.

  (** A fact that is known needs no bound on the measure. *)
  Lemma regardless (P : Prop) {Q : Prop} : Q -> P -> Q.
  Proof. trivial. Qed.

  Lemma regardless_after (P : Prop) {X : Type} {u : Tick X} {Q : nat -> X -> Prop} :
    After u Q -> After u (fun c v => P -> Q c v).
  Proof. now intros Known _. Qed.

  Lemma under_demand {D X : Type} {g : D -> Tick X} {d e : D} {r : Tick X} : g d = r -> d = e -> g e = r.
  Proof. now intros <- <-. Qed.

  Lemma same_truth {P Q : Prop} : P = Q -> P <-> Q.
  Proof. now intros ->. Qed.

  Lemma carry {P Q : Prop} : P = Q -> P -> Q.
  Proof. now intros ->. Qed.

  Lemma same_flag {a b : bool} : a = b -> a = true <-> b = true.
  Proof. now intros ->. Qed.

  (** * Demands that approximate values *)

  Section Fits.
    Context {A B : Type} {R : LessDefined B} {E : Exact A B}.

    Lemma inputs_fit {u : Tick B} {c d} {v : A} :
      u = Tick.MkTick c d -> Tick.val u `is_approx` v -> d `is_approx` v.
    Proof. now intros ->. Qed.

    Lemma value_is {d : B} {v w : A} : d `is_approx` v -> v = w -> d `is_approx` w.
    Proof. now intros Fits <-. Qed.

    Lemma forced_fits {d : B} {v : A} : Thunk d `is_approx` v -> d `is_approx` v.
    Proof. apply Thunk_le_inv. Qed.

    Lemma thunk_fits {d : B} {v : A} : d `is_approx` v -> Thunk d `is_approx` v.
    Proof. apply Thunk_le. Qed.

    Lemma undefined_fits (v : A) : @Undefined B `is_approx` v.
    Proof. apply Undefined_le. Qed.

    Context {A' B' : Type} {R' : LessDefined B'} {E' : Exact A' B'} {d : B} {d' : B'} {v : A} {v' : A'}.

    Lemma left_fits : (d, d') `is_approx` (v, v') -> d `is_approx` v.
    Proof. intros Both. apply (args_le_inv Both). Qed.

    Lemma right_fits : (d, d') `is_approx` (v, v') -> d' `is_approx` v'.
    Proof. intros Both. apply (args_le_inv Both). Qed.
  End Fits.

  Section Lawful.
    Context {A B : Type} `{Approximation A B}.

    Lemma lub_fits {a b : B} {v : A} : a `is_approx` v -> b `is_approx` v -> lub a b `is_approx` v.
    Proof. apply lub_le. Qed.

    Lemma least_fits (v : A) : (least v : B) `is_approx` v.
    Proof. apply least_le, same_le. Qed.

    Lemma forceD_fits {t : T B} {v : A} : t `is_approx` v -> forceD v t `is_approx` v.
    Proof. apply forceD_le, same_le. Qed.
  End Lawful.

  (** * Tactics *)

  (** Runs the body up to the next case, the next call or its end. *)
  Ltac run :=
    cbv beta match;
    lazymatch goal with
    | |- @After ?Y (Tick.bind Tick.tick (fun _ => ?k)) ?Q => refine (on_tick Y Q k _); run
    | |- @After ?Y (@Tick.bind ?X _ ?u ?k) ?Q => refine (on_bind X Y Q u k _); run
    | |- @After ?Y (Tick.ret ?v) ?Q => refine (on_ret Y Q v _); run
    | _ => idtac
    end.

  (** Goes the way that the equation [known] says. *)
  Ltac follow known :=
    lazymatch goal with |- @After ?Y (@Case ?X _ ?s ?k) ?Q =>
      lazymatch type of known with _ = ?v =>
        refine (on_case X Y Q s v k _ _); [exact_no_check known | run]
      end
    end.

  (** Goes the way of [v], to which the scrutinee reduces. *)
  Ltac take v := follow (eq_refl v).

  (** Replaces a call by its body, which [steps] gives. *)
  Ltac enter steps :=
    lazymatch goal with |- @After ?Y ?u ?Q =>
      lazymatch type of steps with _ = ?body =>
        refine (on_body Y Q u body _ _); [exact_no_check steps | run]
      end
    end.

  (** Leaves the cost and the result of a call to be introduced, with their equation. *)
  Ltac call := lazymatch goal with |- @After ?Y ?u ?Q => refine (on_call Y Q u _) end.

  (** Leaves a premise that mentions neither the cost nor the result to be introduced. *)
  Ltac premise :=
    lazymatch goal with |- @After ?Y ?u (fun c v => ?P -> @?Q c v) => refine (on_premise Y Q u P _) end.

  (** Leaves the cases of [t] to be introduced, with their equation. Nothing else changes. *)
  Ltac inspect t :=
    lazymatch goal with |- ?G => refine ((_ : forall y, t = y -> G) t eq_refl) end.

  Ltac below_zero := repeat intro; match goal with Bound : _ |- _ => destruct (Nat.nlt_0_r _ Bound) end.

  Ltac by_conversion := lazymatch goal with |- ?a = _ => exact_no_check (eq_refl a) end.
End Step.
