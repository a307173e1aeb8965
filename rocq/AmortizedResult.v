(** Where the versions stand in an operation's result. *)

From DemandGen Require Export Amortized Order.
From DemandGen Require Import Sums.

(** The places for versions in a result of type [X], whose approximations have type [Y]. *)
Record Places (V VA X Y : Type) : Type := MkPlaces {
  width : nat;
  (** Whether a place has no thunk, so that an unused version may be evaluated. *)
  eager : bool;
  versions : X -> list (option V);
  versionsA : Y -> list (T VA);
  (** The least demand on a result that has these demands on its versions. *)
  result_demand : X -> list (T VA) -> Y }.
Arguments MkPlaces {V VA X Y}.
Arguments width {V VA X Y}.
Arguments eager {V VA X Y}.
Arguments versions {V VA X Y}.
Arguments versionsA {V VA X Y}.
Arguments result_demand {V VA X Y}.

Definition all_skipped {VA : Type} (ds : list (T VA)) : bool :=
  forallb (fun d => match d with Thunk _ => false | Undefined => true end) ds.

Section Places.
  Context {V VA : Type} {ZV : Least V VA}.

  (** The result is a version. *)
  Definition one_version : Places V VA V VA :=
    MkPlaces 1 true (fun v => [Some v]) (fun d => [Thunk d])
      (fun v ds => forceD v (hd Undefined ds)).

  (** The result is a suspended version. *)
  Definition lazy_version : Places V VA V (T VA) :=
    MkPlaces 1 false (fun v => [Some v]) (fun d => [d]) (fun _ ds => hd Undefined ds).

  Definition no_version {X Y : Type} {Z : Least X Y} : Places V VA X Y :=
    MkPlaces 0 false (fun _ => []) (fun _ => []) (fun x _ => least x).

  Definition in_thunk {X Y : Type} (p : Places V VA X Y) : Places V VA X (T Y) :=
    MkPlaces (width p) (eager p) (versions p)
      (fun t => match t with Thunk y => versionsA p y | Undefined => repeat Undefined (width p) end)
      (fun x ds => if all_skipped ds then Undefined else Thunk (result_demand p x ds)).

  (** [make] and [open] are those of [prodA], or of the pairs of a strict source. *)
  Definition in_pair {X X' Y Y' P : Type} (make : Y -> Y' -> P) (open : P -> Y * Y')
      (p : Places V VA X Y) (q : Places V VA X' Y') : Places V VA (X * X') P :=
    MkPlaces (width p + width q) (eager p || eager q)
      (fun x => versions p (fst x) ++ versions q (snd x))
      (fun y => versionsA p (fst (open y)) ++ versionsA q (snd (open y)))
      (fun x ds => make (result_demand p (fst x) (firstn (width p) ds))
                        (result_demand q (snd x) (skipn (width p) ds))).

  Definition in_option {X Y O : Type} (some : Y -> O) (none : O) (open : O -> option Y)
      (p : Places V VA X Y) : Places V VA (option X) O :=
    MkPlaces (width p) (eager p)
      (fun x => match x with Some x => versions p x | None => repeat None (width p) end)
      (fun y => match open y with Some y => versionsA p y | None => repeat Undefined (width p) end)
      (fun x ds => match x with Some x => some (result_demand p x ds) | None => none end).
End Places.

(** * Their laws *)

Section Laws.
  Context {V VA : Type} `{Approximation V VA}.
  Implicit Types ds : list (T VA).

  (** The potential of the versions that are evaluated though nothing uses them. *)
  Fixpoint unused (potential : option V -> T VA -> nat) (places : list (option V)) ds : nat :=
    match places, ds with
    | Some v :: places, Undefined :: ds =>
        potential (Some v) (Thunk (least v)) + unused potential places ds
    | _ :: places, _ :: ds => unused potential places ds
    | _, _ => 0
    end.

  Record Fits {X Y : Type} {RY : LessDefined Y} {EY : Exact X Y} {ZY : Least X Y}
      (p : Places V VA X Y) : Prop := {
    fits_width : forall x, length (versions p x) = width p;
    fits_widthA : forall y, length (versionsA p y) = width p;
    fits_versions : forall x y, y `is_approx` x -> approximate (versionsA p y) (versions p x);
    fits_demand : forall x ds, approximate ds (versions p x) -> result_demand p x ds `is_approx` x;
    fits_met : forall x ds y, approximate ds (versions p x) ->
      result_demand p x ds `less_defined` y -> all_below ds (versionsA p y);
    fits_least : forall x ds, all_skipped ds = true -> result_demand p x ds = least x;
    fits_credit : forall potential x ds, (forall place, potential place Undefined = 0) ->
      approximate ds (versions p x) ->
      weigh potential (versions p x) (versionsA p (result_demand p x ds))
        <= weigh potential (versions p x) ds
           + if eager p then unused potential (versions p x) ds else 0 }.

  Lemma approximate_one ds (v : V) :
    approximate ds [Some v] -> exists d, ds = [d] /\ d `is_approx` v.
  Proof. inversion 1 as [|d ? ? ? Hd Rest]. inversion Rest. now exists d. Qed.

  Lemma skipped_approximate (places : list (option V)) :
    approximate (repeat (@Undefined VA) (length places)) places.
  Proof. induction places; repeat constructor; assumption. Qed.

  Lemma skipped_below ds :
    all_skipped ds = true -> forall es, length es = length ds -> all_below ds es.
  Proof.
    induction ds as [|[d|] ds IH]; intros Skipped [|e es] Same; try discriminate;
      repeat constructor.
    apply IH; auto.
  Qed.

  Lemma skipped_sum (potential : option V -> T VA -> nat) n :
    (forall place, potential place Undefined = 0) ->
    forall places, weigh potential places (repeat Undefined n) = 0.
  Proof. intros Bottom. induction n as [|n IH]; intros places; cbn; now rewrite ?Bottom, ?IH. Qed.

  Lemma absent_skipped n :
    forall ds, approximate ds (repeat (@None V) n) -> ds = repeat Undefined n.
  Proof.
    induction n as [|n IH]; inversion 1 as [|d ? rest ? Hd Rest]; trivial.
    inversion Hd. now rewrite (IH rest Rest).
  Qed.

  Lemma all_below_refl ds : all_below ds ds.
  Proof. induction ds; constructor; [apply ld_refl | assumption]. Qed.

  Lemma unused_app potential places more ds es : approximate ds places ->
    unused potential (places ++ more) (ds ++ es)
      = unused potential places ds + unused potential more es.
  Proof. induction 1 as [|[d|] [v|] ? ? _ _ IH]; cbn; now rewrite ?IH, ?Nat.add_assoc. Qed.

  Lemma one_version_fits : Fits one_version.
  Proof.
    split; cbn; trivial.
    - now repeat constructor.
    - intros v ds (d & -> & Hd)%approximate_one. exact (forceD_le (ld_refl _) Hd).
    - intros v ds y (d & -> & Hd)%approximate_one Met.
      constructor; [exact (forceD_le_inv Met) | constructor].
    - now intros v [|[d|] ds].
    - intros potential v ds _ ([d|] & -> & _)%approximate_one; cbn; cancel_terms.
  Qed.

  Lemma lazy_version_fits : Fits lazy_version.
  Proof.
    split; cbn; trivial.
    - intros. now constructor.
    - now intros v ds (d & -> & Hd)%approximate_one.
    - intros v ds y (d & -> & _)%approximate_one Met. now constructor.
    - now intros v [|[d|] ds].
    - intros potential v ds _ (d & -> & _)%approximate_one. cbn. cancel_terms.
  Qed.

  Lemma no_version_fits {X Y : Type} `{Approximation X Y} : Fits (no_version (X := X) (Y := Y)).
  Proof.
    split; cbn; trivial.
    - constructor.
    - intros x _ _. apply least_spec, ld_refl.
    - inversion 1. constructor.
    - intros. apply Nat.le_0_l.
  Qed.

  Lemma in_thunk_fits {X Y : Type} {RY : LessDefined Y} {EY : Exact X Y} {ZY : Least X Y}
      {p : Places V VA X Y} :
    Fits p -> Fits (in_thunk p).
  Proof.
    intros [Width WidthA Versions Demand Met Least Credit]. split; cbn; trivial.
    - intros [y|]; [apply WidthA | apply repeat_length].
    - intros x t Ht. inversion Ht; [rewrite <- (Width x); apply skipped_approximate | auto].
    - intros x ds Hds. destruct (all_skipped ds); constructor. auto.
    - intros x ds t Hds. destruct (all_skipped ds) eqn:Skipped; [|inversion 1; eauto].
      intros _. apply (skipped_below ds Skipped). rewrite (approximate_length _ _ Hds), Width.
      destruct t; [apply WidthA | apply repeat_length].
    - now intros x ds ->.
    - intros potential x ds Bottom Hds.
      destruct (all_skipped ds); [rewrite skipped_sum by assumption; apply Nat.le_0_l | auto].
  Qed.

  Lemma count_app {X : Type} (xs ys : list X) : length (xs ++ ys) = length xs + length ys.
  Proof. induction xs; cbn; congruence. Qed.

  Lemma in_pair_fits {X X' Y Y' P : Type} {RY : LessDefined Y} {EY : Exact X Y} {ZY : Least X Y}
      {RY' : LessDefined Y'} {EY' : Exact X' Y'} {ZY' : Least X' Y'}
      {RP : LessDefined P} {EP : Exact (X * X') P} {ZP : Least (X * X') P}
      {make : Y -> Y' -> P} {open} {p : Places V VA X Y} {q : Places V VA X' Y'} :
    (forall y y', open (make y y') = (y, y')) /\
    (forall x x', exact (x, x') = make (exact x) (exact x') /\
      least (x, x') = make (least x) (least x')) /\
    (forall a b : P, a `less_defined` b <->
       fst (open a) `less_defined` fst (open b) /\ snd (open a) `less_defined` snd (open b)) ->
    Fits p -> Fits q -> Fits (in_pair make open p q).
  Proof.
    intros (Open & Same & Order) [Width WidthA Versions Demand Met Least Credit]
      [Width' WidthA' Versions' Demand' Met' Least' Credit'].
    assert (Halves : forall x x' ds, approximate ds (versions p x ++ versions q x') ->
      approximate (firstn (width p) ds) (versions p x) /\
        approximate (skipn (width p) ds) (versions q x')).
    { intros x x'. rewrite <- (Width x). apply approximate_split. }
    split; cbn [in_pair width eager versions versionsA result_demand].
    - intros x. now rewrite count_app, Width, Width'.
    - intros y. now rewrite count_app, WidthA, WidthA'.
    - intros [x x'] y. rewrite Order, (proj1 (Same x x')), Open. intros [Hy Hy']. apply Forall2_app.
      + exact (Versions _ _ Hy).
      + exact (Versions' _ _ Hy').
    - intros [x x'] ds [Hds Hds']%Halves. rewrite Order, (proj1 (Same x x')), !Open. cbn. auto.
    - intros [x x'] ds y [Hds Hds']%Halves. rewrite Order, Open. intros [Hy Hy'].
      rewrite <- (firstn_skipn (width p) ds). apply Forall2_app.
      + exact (Met _ _ _ Hds Hy).
      + exact (Met' _ _ _ Hds' Hy').
    - intros [x x'] ds Skipped. rewrite <- (firstn_skipn (width p) ds) in Skipped.
      unfold all_skipped in Skipped. rewrite forallb_app in Skipped. apply andb_prop in Skipped.
      now rewrite (proj2 (Same x x')), Least, Least'.
    - intros potential [x x'] ds Bottom [Hds Hds']%Halves. rewrite Open. cbn [fst snd] in *.
      specialize (Credit potential _ _ Bottom Hds). specialize (Credit' potential _ _ Bottom Hds').
      pose proof (unused_app potential _ (versions q x') _ (skipn (width p) ds) Hds) as Unused.
      pose proof (weigh_app potential (versions q x') (skipn (width p) ds) _ _
        (approximate_length _ _ Hds)) as Sum.
      rewrite firstn_skipn in Unused, Sum. rewrite weigh_app, Sum, Unused by congruence.
      destruct (eager p), (eager q); cbn [orb]; sum_of (Credit, Credit').
  Qed.

  Lemma in_option_fits {X Y O : Type} {RY : LessDefined Y} {EY : Exact X Y} {ZY : Least X Y}
      {RO : LessDefined O} {EO : Exact (option X) O} {ZO : Least (option X) O}
      {some : Y -> O} {none open} {p : Places V VA X Y} :
    (forall y, open (some y) = Some y) /\
    (forall x, exact x = match x with Some x => some (exact x) | None => none end /\
               least x = match x with Some x => some (least x) | None => none end) /\
    (forall a b : O, a `less_defined` b <->
       match open a, open b with
       | Some y, Some z => y `less_defined` z
       | None, None => True
       | _, _ => False
       end) /\ open none = None ->
    Fits p -> Fits (in_option some none open p).
  Proof.
    intros (Open & Same & Order & Empty) [Width WidthA Versions Demand Met Least Credit].
    split; cbn [in_option width eager versions versionsA result_demand].
    - intros [x|]; [apply Width | apply repeat_length].
    - intros y. destruct (open y); [apply WidthA | apply repeat_length].
    - intros x y. rewrite Order, (proj1 (Same x)).
      destruct x as [x|]; rewrite ?Open, ?Empty; destruct (open y); try easy; [apply Versions|].
      intros _. rewrite <- (repeat_length (@None V) (width p)) at 1. apply skipped_approximate.
    - intros x ds Hds. rewrite Order, (proj1 (Same x)). destruct x; rewrite ?Open, ?Empty; auto.
    - intros [x|] ds y Hds; rewrite Order, ?Open, ?Empty; destruct (open y); try easy; [eauto|].
      intros _. rewrite (absent_skipped _ _ Hds). apply all_below_refl.
    - intros x ds Skipped. rewrite (proj2 (Same x)). destruct x; [now rewrite Least | trivial].
    - intros potential [x|] ds Bottom Hds; rewrite ?Open, ?Empty; [auto|].
      rewrite skipped_sum by assumption. apply Nat.le_0_l.
  Qed.
End Laws.

(** Proves the premise of [in_pair_fits] or of [in_option_fits]. *)
Ltac constructor_laws :=
  repeat lazymatch goal with |- _ /\ _ => split end;
  lazymatch goal with
  | |- forall a b, _ <-> _ =>
      let Below := fresh "Below" in
      intros [] []; split; intros Below;
      solve [ inversion Below; repeat split; assumption
            | constructor; apply Below
            | destruct Below ]
  | |- forall x : option _, _ => intros []; split; reflexivity
  | _ => repeat split
  end.

(** Proves [Fits p], where [p] is written with the combinators above. *)
Ltac places_fit :=
  lazymatch goal with
  | |- Fits one_version => exact one_version_fits
  | |- Fits lazy_version => exact lazy_version_fits
  | |- Fits no_version => exact no_version_fits
  | |- Fits (in_thunk _) => refine (in_thunk_fits _); places_fit
  | |- Fits (in_pair _ _ _ _) => refine (in_pair_fits _ _ _); [constructor_laws | places_fit ..]
  | |- Fits (in_option _ _ _ _) => refine (in_option_fits _ _); [constructor_laws | places_fit]
  end.
