(** Lifts what is known of a function to the operation that calls it. *)

From DemandGen Require Export AmortizedResult Derived.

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

  Context {potential : T VA -> nat} (potential_bottom : potential Undefined = 0).
  Context {P : Type} (out : X) (fD : Y -> Tick P) (own : P -> list (T VA)) (budget : nat).
  Let spent (outD : Y) := sumof potential (own (Tick.val (fD outD))) + Tick.cost (fD outD).

  (** A version that is evaluated though nothing uses it brings no potential to pay with. There is
      none such, or the call pays without, or its potential is 0 anyway. *)
  Inductive UnusedPaid : Prop :=
  | all_suspended : eager p = false -> UnusedPaid
  | paid_from_budget : width p = 1 -> spent (least out) <= budget -> UnusedPaid
  | worth_nothing :
      Forall (when_present (fun v => potential (Thunk (least v)) = 0)) (versions p out) ->
        UnusedPaid.

  Lemma call_pays :
    (forall outD, outD `is_approx` out ->
      spent outD <= budget + sumof potential (versionsA p outD)) ->
    UnusedPaid ->
    PaysAt potential budget (versions p out)
      (fun output => let+ x := fD (result_demand p out output) in Tick.ret (own x)).
  Proof.
    intros Pays Unused output Output. specialize (Pays _ (fits_demand p fits _ _ Output)).
    pose proof (fits_credit p fits potential _ _ potential_bottom Output) as Credit.
    enough (spent (result_demand p out output) <= budget + sumof potential output)
      by (unfold spent in *; cbn; lia).
    destruct Unused as [Suspended | One Paid | Zero].
    - rewrite Suspended in Credit. lia.
    - pose proof (fits_width p fits out) as Width. rewrite One in Width.
      destruct Output as [|[d|] place ? ? _ [|]]; try discriminate.
      + destruct place, (eager p); cbn [unused] in Credit; lia.
      + rewrite (fits_least p fits) by reflexivity. lia.
    - enough (unused potential (versions p out) output = 0) by (destruct (eager p); lia).
      clear - Zero. revert output. induction Zero as [|[v|] places Here _ IH]; intros [|[d|] ds];
        cbn in *; rewrite ?IH; lia.
  Qed.
End Call.

Lemma present_weaken {V : Type} {P Q : V -> Prop} {places} :
  Forall (when_present P) places -> (forall v, P v -> Q v) -> Forall (when_present Q) places.
Proof. intros All Weaken. eapply Forall_impl; [|exact All]. intros [v|]; cbn; auto. Qed.

Lemma all_present {V : Type} {P : V -> Prop} {places} :
  (forall v, P v) -> Forall (when_present P) places.
Proof. intros All. apply Forall_forall. now intros [v|] _; cbn. Qed.

Lemma subadditive_when_forced {V VA : Type} `{Approximation V VA} (well_formed : V -> Prop)
    (potential : VA -> nat) :
  (forall v (a b : VA), a `is_approx` v -> b `is_approx` v -> well_formed v ->
    potential (lub a b) <= potential a + potential b) ->
  Subadditive well_formed (fun t => match t with Thunk d => potential d | Undefined => 0 end).
Proof.
  intros Forced v Good [a|] [b|] Ha Hb; cbn; try lia.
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
  cbn [app repeat sumof Nat.add].

(** From the invariant of each version in [out], as a premise, to that of all its [versions]. *)
Ltac keeps_versions out :=
  let result := fresh "result" in
  generalize out; intros result; by_forms;
  let Kept := fresh "Kept" in
  intros Kept; repeat (apply Forall_cons || apply Forall_nil); cbv [when_present]; tauto.

(** When every version is well formed, or the result holds none. *)
Ltac nothing_to_keep :=
  intros _; first [ apply Forall_nil | apply all_present; exact (fun _ => I) ].

(** From a function's inequality, as a premise, to the same about lists of versions. *)
Tactic Notation "pays_versions" reference(potentialX) :=
  cbv beta zeta; by_forms;
  cbv [potentialX flatten];
  try lia;
  repeat match goal with |- context [match ?t with Thunk _ => _ | _ => _ end] => destruct t end;
  lia.

(** One goal for each operation, with its arguments still to be introduced. *)
Ltac by_operation := let o := fresh "o" in hnf; intros o; case o; clear o.

Lemma with_version {V : Type} n (P : list V -> Prop) :
  (forall v vs, length vs = n -> P (v :: vs)) -> forall vs, length vs = S n -> P vs.
Proof. intros Next [|v vs] Count; [discriminate | injection Count; apply Next]. Qed.

Lemma with_none {V : Type} (P : list V -> Prop) : P [] -> forall vs, length vs = 0 -> P vs.
Proof. now intros Done []. Qed.

(** Names the next version that an operation takes. *)
Tactic Notation "next_version" ident(v) :=
  lazymatch goal with |- forall vs, _ -> @?P vs => refine (with_version _ P _); intros v end.

Ltac no_more_versions :=
  lazymatch goal with |- forall vs, _ -> @?P vs => refine (with_none P _) end.

(* demandgen checksum 9d6791068dfb2c8a *)
