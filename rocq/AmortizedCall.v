(** Lifts what is known of a function to the operation that calls it. *)

From DemandGen Require Export AmortizedResult Derived.
From DemandGen Require Import Sums.

Section Call.
  Context {V VA : Type} `{Approximation V VA}.
  Context {X Y : Type} {RY : LessDefined Y} {LY : Lub Y} {EY : Exact X Y} {ZY : Least X Y}.
  Context {p : Places V VA X Y} (fits : Fits p).

  (** [own] picks the demands on versions out of those on all parameters; [run] passes versions. *)
  Lemma call_faithful {LawsY : Lawful Y} {P : Type} {RP : LessDefined P} {LP : Lub P}
      {LawsP : Lawful P}
      {args : P} {out : X} {fA : P -> M Y} {fD : Y -> Tick P}
      (derived : Derived args (exact out) fA fD) (own : P -> list (T VA))
      (run : list (T VA) -> M (list (T VA))) (vs : list V) :
    (forall x, x `less_defined` args ->
      approximate (own x) (map Some vs) /\
      forall given, all_below (own x) given -> approximate given (map Some vs) ->
      exists x', run given = (let! y := fA x' in ret (versionsA p y)) /\
        x `less_defined` x' /\ x' `less_defined` args) ->
    FaithfulAt vs (versions p out)
      (fun output => let+ x := fD (result_demand p out output) in Tick.ret (own x)) run.
  Proof.
    intros Passes output Output. pose proof (fits_demand p fits _ _ Output) as Demand.
    destruct (Passes _ (Derived_total derived Demand)) as (Own & Run). split; [exact Own|].
    intros given Enough Given. destruct (Run given Enough Given) as (x & -> & Above & Below).
    destruct (Derived_spec derived Demand Above Below) as (y & n & Runs & Met & ->).
    apply some_bind. exists y, (Tick.cost (fD (result_demand p out output))). split; [assumption|].
    apply some_ret. split; [exact (fits_met p fits _ _ _ Output Met) | split; [|reflexivity]].
    exact (fits_versions p fits _ _ (Derived_runs derived Below _ _ Runs)).
  Qed.

  Context {potential : option V -> T VA -> nat}.
  Context (potential_bottom : forall place, potential place Undefined = 0).
  Context {P : Type} (out : X) (fD : Y -> Tick P) (own : P -> list (T VA)) (budget : nat).
  Context (vs : list V).
  Let spent (outD : Y) :=
    weigh potential (map Some vs) (own (Tick.val (fD outD))) + Tick.cost (fD outD).

  (** A version that is evaluated though nothing uses it brings no potential to pay with. There is
      none such, or the call pays without, or its potential is 0 anyway. *)
  Inductive UnusedPaid : Prop :=
  | all_suspended : eager p = false -> UnusedPaid
  | paid_from_budget : width p = 1 -> spent (least out) <= budget -> UnusedPaid
  | worth_nothing :
      Forall (when_present (fun v => potential (Some v) (Thunk (least v)) = 0)) (versions p out) ->
        UnusedPaid.

  Lemma call_pays :
    (forall outD, outD `is_approx` out ->
      spent outD <= budget + weigh potential (versions p out) (versionsA p outD)) ->
    UnusedPaid ->
    PaysOnVersions potential budget vs (versions p out)
      (fun output => let+ x := fD (result_demand p out output) in Tick.ret (own x)).
  Proof.
    intros Pays Unused output Output. specialize (Pays _ (fits_demand p fits _ _ Output)).
    pose proof (fits_credit p fits potential _ _ potential_bottom Output) as Credit.
    enough (Paid : spent (result_demand p out output)
                     <= budget + weigh potential (versions p out) output)
      by (unfold spent in Paid; cbn; sum_of Paid).
    destruct Unused as [Suspended | One Paid | Zero].
    - rewrite Suspended in Credit. sum_of (Pays, Credit).
    - pose proof (fits_width p fits out) as Width. rewrite One in Width.
      destruct Output as [|[d|] place ? ? _ [|]]; try discriminate.
      + destruct place, (eager p); cbn [unused] in Credit; sum_of (Pays, Credit).
      + rewrite (fits_least p fits) by reflexivity. sum_of Paid.
    - enough (Nothing : unused potential (versions p out) output = 0)
        by (rewrite Nothing in Credit; destruct (eager p); sum_of (Pays, Credit)).
      clear - Zero. revert output. induction Zero as [|[v|] places Here _ IH]; intros [|[d|] ds];
        cbn in *; now rewrite ?IH, ?Here.
  Qed.
End Call.

(** * One operation at a time *)

Section Operation.
  Context {V VA : Type} `{Approximation V VA} (well_formed : V -> Prop).
  Context (potential : option V -> T VA -> nat).

  (** All that the method asks of an operation that takes [vs] and makes [places]. *)
  Definition SoundAt vs places budget demand exec : Prop :=
    FaithfulAt vs places demand exec /\
    (Forall well_formed vs ->
      Forall (when_present well_formed) places /\
      (Forall (when_present well_formed) places -> (forall place, potential place Undefined = 0) ->
        PaysOnVersions potential budget vs places demand)).

  (** [P] holds whichever versions have these numbers. *)
  Fixpoint for_versions (numbers : list nat) (P : list V -> Prop) : Prop :=
    match numbers with
    | [] => P []
    | _ :: numbers => forall v, for_versions numbers (fun vs => P (v :: vs))
    end.

  Lemma for_versions_all numbers :
    forall P, for_versions numbers P -> forall vs, length vs = length numbers -> P vs.
  Proof.
    induction numbers as [|i numbers IH]; intros P All [|v vs] Count; try discriminate; trivial.
    injection Count. exact (IH _ (All v) vs).
  Qed.

  Lemma sound_operations {op : Type} (ops : Operations op V VA) :
    (forall place, potential place Undefined = 0) -> SubadditiveOnVersions well_formed potential ->
    (forall o, for_versions (inputs ops o) (fun vs =>
      SoundAt vs (eval ops o vs) (budget ops o vs) (demand ops o vs) (exec ops o))) ->
    AmortizedCostSpec ops.
  Proof.
    intros Bottom Joins Each. pose proof (fun o => for_versions_all _ _ (Each o)) as Sound.
    apply (method_on_versions ops well_formed potential); trivial; intros o vs Count;
      destruct (Sound o vs Count) as (Faithful & Rest); trivial;
      intros Good; destruct (Rest Good); auto.
  Qed.
End Operation.

Lemma present_weaken {V : Type} {P Q : V -> Prop} {places} :
  Forall (when_present P) places -> (forall v, P v -> Q v) -> Forall (when_present Q) places.
Proof. intros All Weaken. eapply Forall_impl; [|exact All]. intros [v|]; cbn; auto. Qed.

Lemma all_present {V : Type} {P : V -> Prop} {places} :
  (forall v, P v) -> Forall (when_present P) places.
Proof. intros All. apply Forall_forall. now intros [v|] _; cbn. Qed.

(** The potential of a place, from one that sees only the demand or the version too. *)
Definition of_demand {V VA : Type} (potential : T VA -> nat) (place : option V) : T VA -> nat :=
  potential.
Definition of_version {V VA : Type} (potential : V -> T VA -> nat) (place : option V) (t : T VA) :=
  match place with Some v => potential v t | None => 0 end.

Lemma subadditive_when_forced {V VA : Type} `{Approximation V VA} (well_formed : V -> Prop)
    (potential : option V -> T VA -> nat) :
  (forall v (a b : VA), a `is_approx` v -> b `is_approx` v -> well_formed v ->
    potential (Some v) (Thunk (lub a b))
      <= potential (Some v) (Thunk a) + potential (Some v) (Thunk b)) ->
  SubadditiveOnVersions well_formed potential.
Proof.
  intros Forced v Good [a|] [b|] Ha Hb; cbn; try cancel_terms.
  exact (Forced v a b (Thunk_le_inv Ha) (Thunk_le_inv Hb) Good).
Qed.

(** The demand on a version that is passed under two thunks. *)
Definition flatten {VA : Type} (t : T (T VA)) : T VA :=
  match t with Thunk d => d | Undefined => Undefined end.

(** * What is left of each lemma above is routine *)

Ltac split_tuple x :=
  lazymatch type of x with
  | (_ * _)%type => let rest := fresh x in destruct x as [rest ?]; split_tuple rest
  | unit => destruct x
  | _ => idtac
  end.

Ltac open_tuple X :=
  lazymatch X with
  | (?rest * ?last)%type => let rest := open_tuple rest in open_constr:((rest, _ : last))
  | unit => constr:(tt)
  | _ => open_constr:(_ : X)
  end.

Lemma below_cons {VA : Type} {R : LessDefined VA} {d : T VA} {ds} (P : list (T VA) -> Prop) :
  (forall t, d `less_defined` t -> forall ts, all_below ds ts -> P (t :: ts)) ->
  forall given, all_below (d :: ds) given -> P given.
Proof. inversion 2; auto. Qed.

Lemma below_forced {VA : Type} {R : LessDefined VA} {d : VA} {ds} (P : list (T VA) -> Prop) :
  (forall a, d `less_defined` a -> forall ts, all_below ds ts -> P (Thunk a :: ts)) ->
  forall given, all_below (Thunk d :: ds) given -> P given.
Proof. intros Next. apply below_cons. inversion 1; auto. Qed.

Lemma below_nil {VA : Type} {R : LessDefined VA} (P : list (T VA) -> Prop) :
  P [] -> forall given, all_below [] given -> P given.
Proof. now inversion 2. Qed.

Lemma approximate_cons {V VA : Type} {R : LessDefined VA} {E : Exact V VA}
    {t : T VA} {ts} {v : V} {vs} :
  approximate (t :: ts) (map Some (v :: vs)) -> t `is_approx` v /\ approximate ts (map Some vs).
Proof. now inversion 1. Qed.

Ltac by_assumption :=
  first [ assumption | apply ld_Undefined | apply ld_refl | apply Thunk_le_inv; assumption
        | apply Thunk_le_inv, Thunk_le_inv; assumption | apply Thunk_le; by_assumption ].

(** The premise of [call_faithful]. *)
Ltac passes_versions :=
  let x := fresh "x" in
  let Given := fresh "Given" in
  intros x; split_tuple x; intros Given;
  repeat (apply args_le_inv in Given; destruct Given as [Given ?]);
  cbv [fst snd];
  repeat match goal with |- context [flatten ?t] => is_var t; destruct t; cbn [flatten] end;
  (split;
  [ repeat (apply Forall2_cons; [by_assumption|]); apply Forall2_nil
  | repeat lazymatch goal with
    | |- forall given, all_below (Thunk _ :: _) given -> @?P given =>
      refine (below_forced P _); intros ? ?
    | |- forall given, all_below (_ :: _) given -> @?P given => refine (below_cons P _); intros ? ?
    | |- forall given, all_below [] given -> @?P given => refine (below_nil P _)
    end;
    let Rest := fresh "Rest" in
    intros Rest; repeat (apply approximate_cons in Rest; destruct Rest as [? Rest]);
    lazymatch goal with |- exists _ : ?X, _ => let x' := open_tuple X in exists x' end;
    cbv beta iota delta [forcing];
    split; [reflexivity|];
    split; repeat lazymatch goal with |- (_, _) `less_defined` _ => apply args_le end;
    by_assumption ]).

(** Goes through the forms of a result, in a goal about the versions in it. *)
Ltac by_forms :=
  cbv [one_version lazy_version no_version in_thunk in_pair in_option
       width versions versionsA fst snd];
  repeat match goal with |- context [match ?x with _ => _ end] => is_var x; destruct x end;
  repeat match goal with |- context [@repeat ?X ?x (?m + ?n)] =>
    let sum := eval cbv [Nat.add] in (m + n) in
    progress change (@repeat X x (m + n)) with (@repeat X x sum)
  end;
  cbn [app repeat weigh map hd tl of_version]; cbv [of_demand].

Ltac head_constant t := lazymatch t with ?f _ => head_constant f | _ => t end.

Lemma given_premise {P Q goal : Prop} : P -> (Q -> goal) -> (P -> Q) -> goal.
Proof. auto. Qed.

(** Makes [fact] a premise of the goal, without its own premises, which are in the context. *)
Ltac from_fact fact :=
  generalize fact;
  repeat lazymatch goal with |- (_ -> _) -> _ => refine (given_premise _ _); [assumption|] end.

(** From the invariant of each version in the result to that of all its [versions]. [kept] is [I] if
    every version is well formed, or the result holds none. *)
Ltac keeps_versions places kept :=
  lazymatch goal with |- Forall _ (versions _ ?out) =>
    tryif constr_eq kept I then first [apply Forall_nil | apply all_present; exact (fun _ => I)] else
    let result := fresh "result" in
    let Kept := fresh "Kept" in
    from_fact kept; cbv beta delta [places]; generalize out; intros result; by_forms;
    intros Kept; repeat (apply Forall_cons || apply Forall_nil); cbv [when_present]; tauto
  end.

(** From a function's inequality to the same about lists of versions. *)
Ltac pays_versions places potential paid :=
  let Paid := fresh "Paid" in
  let add_up := (intros Paid; sum_of Paid) in
  from_fact paid; cbv beta zeta delta [places];
  try lazymatch goal with |- context [weigh (of_version _) (versions _ ?out)] =>
    let result := fresh "result" in generalize out; intros result
  end;
  by_forms;
  first [ add_up
        | cbv [potential flatten];
          first [ add_up
                | repeat match goal with
                  | |- context [match ?t with Thunk _ => _ | _ => _ end] => destruct t
                  end;
                  first [add_up | lia] ] ].

Ltac unused_versions places potential unused :=
  lazymatch goal with |- UnusedPaid (p := ?p) _ _ _ _ _ =>
    tryif unify (eager p) false then now apply all_suspended else
    tryif unify (width p) 1
    then apply paid_from_budget; [reflexivity | pays_versions places potential unused]
    else (apply worth_nothing; eapply present_weaken; [eassumption | intros; apply unused; assumption])
  end.

(** * The proof of [amortized_cost] *)

(** Leaves a goal for each operation, about its arguments and then the versions that it takes.
    [bottom] and [lub] are the two laws of the potential, which is [of_demand] or [of_version]. *)
Tactic Notation "by_operations" constr(invariant) uconstr(potential)
    uconstr(bottom) uconstr(lub) :=
  lazymatch goal with |- AmortizedCostSpec ?ops =>
    refine (sound_operations invariant potential ops _ _ _);
    [ intros [?|]; first [apply bottom | reflexivity]
    | apply subadditive_when_forced; intros; eapply lub; eassumption
    | lazymatch eval red in ops with MkOperations ?i ?e ?b ?d ?x =>
        let ops := head_constant ops in
        let i := head_constant i in
        let e := head_constant e in
        let b := head_constant b in
        let d := head_constant d in
        let x := head_constant x in
        let o := fresh "o" in
        intros o; case o; clear o;
        cbv beta iota zeta delta [for_versions inputs eval budget demand exec ops i e b d x]
      end ]
  end.

(** Proves one of those goals from four theorems about the operation's function: its [Derived], that
    it keeps the invariant, its inequality, and what pays for a version that nothing uses. The second
    and the last are [I] where none is needed. *)
Tactic Notation "by_call" constr(derived) constr(kept) constr(paid) uconstr(unused) :=
  lazymatch goal with |- SoundAt _ (_ ?potential) _ (versions ?p _) _ _ _ =>
    let places := head_constant p in
    let potential := head_constant potential in
    let fits := fresh "fits" in
    let Good := fresh "Good" in
    let Bottom := fresh "Bottom" in
    let outD := fresh "outD" in
    assert (fits : Fits p) by (cbv beta delta [places]; places_fit);
    split; [refine (call_faithful fits derived _ _ _ _); passes_versions|];
    intros Good; repeat (pose proof (Forall_inv Good); apply Forall_inv_tail in Good);
    split; [keeps_versions places kept|];
    intros ? Bottom; refine (call_pays fits Bottom _ _ _ _ _ _ _);
    [ intros outD ?; pays_versions places potential (paid outD)
    | unused_versions places potential unused ]
  end.
