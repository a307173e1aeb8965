(** A recursion with a measure is its body, unrolled once more often than the measure says. A
    clairvoyant function cannot see the measure, and has the runs of all its unrollings. *)

From DemandGen Require Import Derived Same Congruent.

(* The module is never imported, so that its names cannot hide a user's. *)
Module Descent.
  Fixpoint unroll {F : Type} (step : F -> F) (base : F) (times : nat) : F :=
    match times with 0 => base | S fewer => step (unroll step base fewer) end.

  Definition limit {Y : Type} (u : nat -> M Y) : M Y := fun y n => exists k, u k y n.

  (** * The equation of an unrolled function *)

  (** [agree n] says that two functions agree wherever the measure is below [n]. *)
  Lemma steady {F : Type} (agree : nat -> F -> F -> Prop) (step : F -> F) (base : F) :
    (forall g h, agree 0 g h) -> (forall n g h, agree n g h -> agree (S n) (step g) (step h)) ->
    forall n k, n <= k -> agree n (unroll step base k) (unroll step base n).
  Proof.
    intros Zero Step. induction n as [| n IH]; [trivial |].
    intros [| k] Below; [inversion Below | now apply Step, IH, le_S_n].
  Qed.

  Lemma same_bind {A B : Type} {u u' : Tick A} {k k' : A -> Tick B} :
    u = u' -> (forall a, k a = k' a) -> Tick.bind u k = Tick.bind u' k'.
  Proof. intros -> Same. unfold Tick.bind. now rewrite Same. Qed.

  Lemma same_lazy {B C : Type} {idle : C} {f f' : B -> Tick C} {d} :
    (forall e, f e = f' e) -> lazyD idle f d = lazyD idle f' d.
  Proof. intros Same. now destruct d; cbn. Qed.

  Ltac absurd_bound := repeat intro; match goal with Bound : _ |- _ => destruct (Nat.nlt_0_r _ Bound) end.

  (** Finds in [Falls], which speaks of every path, what it says of the path at hand. *)
  Ltac follow Falls :=
    cbv beta match in Falls;
    lazymatch type of Falls with
    | _ /\ _ => first [ apply proj1 in Falls; follow Falls | apply proj2 in Falls; follow Falls ]
    | match ?s with _ => _ end =>
        first [ match goal with Known : ?t = ?value |- _ =>
                  constructed value; unify s t; try rewrite Known;
                  change (s = value) in Known; rewrite Known in Falls
                end
              | assert_fails (is_var s); let value := eval hnf in s in
                constructed value; change s with value in Falls
              | destruct s eqn:?; try discriminate ];
        follow Falls
    | _ => first [ exact Falls
                 | match goal with Known : _ = _ |- _ => rewrite Known; clear Known end; follow Falls
                 | cbn in *; congruence ]
    end.

  (** Shows that the measure falls at a recursive call. *)
  Ltac fall Falls := subst; follow Falls.

  (** Gives [name] to the conclusion of [smaller], whose premise is that. *)
  Ltac at_call Falls smaller name :=
    lazymatch type of smaller with ?Below -> _ =>
      let Fell := fresh in assert (Fell : Below) by fall Falls; pose proof (smaller Fell) as name; clear Fell
    end.

  Ltac same_call Same Falls Bound :=
    let again := congruent ltac:(idtac; same_call Same Falls Bound) in
    lazymatch goal with
    | |- Tick.bind _ _ = _ => refine (same_bind _ _); [again | intros ?; again]
    | |- thunkD _ _ = _ => refine (same_lazy _); intros ?; again
    | |- lazyD _ _ _ = _ => refine (same_lazy _); intros ?; again
    | |- ?lhs = ?rhs =>
        let g := head_of lhs in let h := head_of rhs in
        is_var g; assert_fails (constr_eq g h);
        let between := with_head rhs g in
        transitivity between;
        [ first [convertible | congruent_parts ltac:(idtac; same_call Same Falls Bound)]
        | first [apply Same | symmetry; apply Same];
          refine (Nat.lt_le_trans _ _ _ _ (le_S_n _ _ Bound)); fall Falls ]
    end.

  (** The goal is [forall g h, agree n g h -> agree (S n) (step g) (step h)], and [falls] is the
      proof that the measure falls, for the parameters that vary. *)
  Ltac same_step falls :=
    let rec parameters Same proof :=
      lazymatch goal with
      | |- _ < _ -> _ =>
          let Bound := fresh in let Falls := fresh in
          intros Bound; pose proof proof as Falls;
          unfold_head; symmetry; unfold_head; symmetry;
          congruent ltac:(idtac; same_call Same Falls Bound)
      | _ => let x := fresh in intros x; parameters Same (proof x)
      end in
    let Same := fresh in intros ? ? ? Same; parameters Same falls.

  (** Replaces the call of [f] on the left by its step on [f]. *)
  Ltac by_unrolling f agree falls :=
    lazymatch goal with |- ?call = _ =>
      lazymatch call with
      | context [@unroll ?F ?step ?base (S ?measure)] =>
          let Step := fresh in
          assert (Step : forall n (g h : F), agree n g h -> agree (S n) (step g) (step h))
            by (cbv beta; same_step falls);
          (let put g :=
            lazymatch call with context C [@unroll F step base (S measure)] => context C [step g] end in
          let next := put f in
          let now := put (unroll step base measure) in
          transitivity next;
          [ change (now = next); apply (Step measure); [intros | apply le_n];
            lazymatch goal with Below : ?smaller < _ |- _ =>
              apply (steady agree step base ltac:(absurd_bound) Step (S smaller) measure Below), le_n
            end
          | clear Step; unfold_head ])
      | _ => unfold_head; by_unrolling f agree falls
      end
    end.

  (** * The limit of a clairvoyant function *)

  Definition within {Y : Type} (u v : M Y) : Prop := forall y n, u y n -> v y n.

  Lemma within_bind {A B : Type} {u v : M A} {k l : A -> M B} :
    within u v -> (forall a, within (k a) (l a)) -> within (bind u k) (bind v l).
  Proof. intros First Rest y n (a & i & j & U & K & Sum). exists a, i, j. firstorder. Qed.

  Lemma within_thunk {A : Type} {u v : M A} : within u v -> within (thunk u) (thunk v).
  Proof. intros Body [a |] n; [apply Body | trivial]. Qed.

  Lemma within_forcing {A B : Type} {t : T A} {k l : A -> M B} :
    (forall a, within (k a) (l a)) -> within (forcing t k) (forcing t l).
  Proof. intros Rest. destruct t; [apply Rest | easy]. Qed.

  Ltac monotone Within :=
    cbv beta match zeta;
    lazymatch goal with
    | |- within ?u ?u => exact (fun _ _ run => run)
    | |- within (bind _ _) _ => refine (within_bind _ _); [| intros ?]; monotone Within
    | |- within (thunk _) _ => refine (within_thunk _); monotone Within
    | |- within (forcing _ _) _ => refine (within_forcing _); intros ?; monotone Within
    | |- within (match ?s with _ => _ end) _ => destruct s; monotone Within
    | _ => apply Within
    end.

  Lemma growing {F : Type} (below : F -> F -> Prop) (step : F -> F) (base : F) :
    (forall h, below base h) -> (forall g h, below g h -> below (step g) (step h)) ->
    forall j k, j <= k -> below (unroll step base j) (unroll step base k).
  Proof.
    intros Base Step. induction j as [| j IH]; [intros; apply Base |].
    intros [| k] Below; [inversion Below | now apply Step, IH, le_S_n].
  Qed.

  Ltac untuple := repeat lazymatch goal with |- context [let (_, _) := ?x in _] => destruct x end.

  (** [below] compares two functions on all arguments. *)
  Ltac grows below :=
    let Below := fresh in let Within := fresh in
    intros ? ? ? Below; untuple;
    lazymatch goal with |- context [unroll ?step ?base _] =>
      apply (growing below step base); [easy | | exact Below];
      intros ? ? Within; intros;
      let head := head_of step in cbv beta delta [head]; monotone Within
    end.

  Lemma derived {X Y : Type} {R : LessDefined X} {S : LessDefined Y} {args : X} {out : Y} {fA fD}
      (u : nat -> X -> M Y) (measure : nat) :
    (forall x, fA x = limit (fun k => u k x)) ->
    (forall x j k, j <= k -> within (u j x) (u k x)) ->
    (forall k, measure < k -> Derived args out (u k) fD) ->
    Derived args out fA fD.
  Proof.
    intros Limit Grows Enough x d Hx Hd. rewrite Limit.
    destruct (Enough _ (le_n _) x d Hx Hd) as (Bounded & _ & Exists). split; [assumption | split].
    - intros y n (j & Run).
      destruct (Enough (Datatypes.S measure + j) (Nat.le_add_r _ _) x d Hx Hd) as (_ & All & _).
      apply All, (Grows x j), Run. rewrite Nat.add_comm. apply Nat.le_add_r.
    - intros Met. destruct (Exists Met) as (y & n & Run & Post).
      exists y, n. split; [now exists (Datatypes.S measure) | assumption].
  Qed.

  (** [step] is [Derived] for one step, and the goal has it for [times] of them. *)
  Ltac by_induction times step :=
    let Fewer := fresh in
    let rec parameters proof :=
      lazymatch goal with
      | |- _ < _ -> _ =>
          let Bound := fresh in
          intros Bound;
          lazymatch goal with |- context [unroll ?body ?base _] => refine (proof (unroll body base times) _) end;
          intros; apply Fewer; eapply Nat.lt_le_trans; [eassumption | exact (le_S_n _ _ Bound)]
      | _ => let x := fresh in intros x; parameters (proof x)
      end in
    induction times as [| times Fewer]; [absurd_bound | parameters step].
End Descent.
