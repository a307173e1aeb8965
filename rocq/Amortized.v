(** The reverse physicist's method. If each operation of a data structure pays its cost out of its
    budget and the potential of the demand on its results, then every trace of operations stays
    within the sum of their budgets, however often it reuses old versions. *)

From DemandGen Require Export Demand Clairvoyance.
From DemandGen Require Import Sums.

(** The operations [op] of a structure whose versions have type [V] and approximations [VA]. *)
Record Operations (op V VA : Type) : Type := MkOperations {
  (** The numbers of the versions that an operation takes. *)
  inputs : op -> list nat;
  (** The versions that it makes of them. A place in the result that can hold a version takes a
      number even when it is empty, as after [pop] on an empty queue. *)
  eval : op -> list V -> list (option V);
  (** What it may cost, amortized. *)
  budget : op -> list V -> nat;
  (** Its cost and the demands on the versions that it takes, given those on the ones it makes. *)
  demand : op -> list V -> list (T VA) -> Tick (list (T VA));
  (** Evaluates its result to the outermost constructor, and gives the versions in it. *)
  exec : op -> list (T VA) -> M (list (T VA)) }.
Arguments MkOperations {op V VA}.
Arguments inputs {op V VA}.
Arguments eval {op V VA}.
Arguments budget {op V VA}.
Arguments demand {op V VA}.
Arguments exec {op V VA}.

(** The sum of [f] over a list. *)
Fixpoint sumof {X : Type} (f : X -> nat) (xs : list X) : nat :=
  match xs with [] => 0 | x :: xs => f x + sumof f xs end.

Lemma sumof_app {X : Type} (f : X -> nat) xs ys : sumof f (xs ++ ys) = sumof f xs + sumof f ys.
Proof. induction xs as [|x xs IH]; cbn; [trivial | rewrite IH; apply Nat.add_assoc]. Qed.

(** The sum of [f] over demands, each with what is in its place. *)
Fixpoint weigh {V X : Type} (f : option V -> X -> nat) (places : list (option V)) (xs : list X) :=
  match xs with [] => 0 | x :: xs => f (hd None places) x + weigh f (tl places) xs end.

Lemma weigh_app {V X : Type} (f : option V -> X -> nat) more ys xs : forall places,
  length xs = length places ->
  weigh f (places ++ more) (xs ++ ys) = weigh f places xs + weigh f more ys.
Proof.
  induction xs as [|x xs IH]; intros [|place places] Same; try discriminate; trivial.
  cbn. rewrite IH by now injection Same. apply Nat.add_assoc.
Qed.

Lemma weigh_sumof {V X : Type} (f : X -> nat) xs :
  forall places : list (option V), weigh (fun _ => f) places xs = sumof f xs.
Proof. induction xs as [|x xs IH]; intros places; cbn; now rewrite ?IH. Qed.

(** [P] holds of the version in this place, if there is one. *)
Definition when_present {V : Type} (P : V -> Prop) (place : option V) : Prop :=
  match place with Some v => P v | None => True end.

(** * Demands on several versions *)

Section Versions.
  Context {V VA : Type} `{Approximation V VA}.

  (** The greatest demand on a place. *)
  Definition present (place : option V) : T VA :=
    match place with Some v => exact v | None => Undefined end.

  Definition all_below : list (T VA) -> list (T VA) -> Prop := Forall2 less_defined.

  Definition approximate (ds : list (T VA)) (places : list (option V)) : Prop :=
    Forall2 (fun d place => d `less_defined` present place) ds places.

  (** Joins [d] to the demand on version [i]. *)
  Fixpoint join_at (i : nat) (d : T VA) (ds : list (T VA)) : list (T VA) :=
    match ds, i with
    | [], _ => []
    | e :: ds, 0 => lub d e :: ds
    | e :: ds, S i => e :: join_at i d ds
    end.

  Fixpoint join_all (numbers : list nat) (new ds : list (T VA)) : list (T VA) :=
    match numbers, new with
    | i :: numbers, d :: new => join_at i d (join_all numbers new ds)
    | _, _ => ds
    end.
End Versions.

(** The versions with these numbers, if all exist. *)
Fixpoint fetch {V : Type} (store : list (option V)) (numbers : list nat) : option (list V) :=
  match numbers with
  | [] => Some []
  | i :: numbers =>
      match nth i store None, fetch store numbers with
      | Some v, Some vs => Some (v :: vs)
      | _, _ => None
      end
  end.

Definition select {VA : Type} (store : list (T VA)) (numbers : list nat) : list (T VA) :=
  map (fun i => nth i store Undefined) numbers.

(** * Traces *)

(** Operations in order. Versions are numbered from 0 as they are made, and none is ever dropped. *)
Definition trace (op : Type) : Type := list op.

Section Traces.
  Context {op V VA : Type} (ops : Operations op V VA).

  Fixpoint valid_from (store : list (option V)) (os : trace op) : bool :=
    match os with
    | [] => true
    | o :: os =>
        match fetch store (inputs ops o) with
        | Some vs => valid_from (store ++ eval ops o vs) os
        | None => false
        end
    end.

  Fixpoint budget_from (store : list (option V)) (os : trace op) : nat :=
    match os with
    | [] => 0
    | o :: os =>
        match fetch store (inputs ops o) with
        | Some vs => budget ops o vs + budget_from (store ++ eval ops o vs) os
        | None => 0
        end
    end.

  Fixpoint exec_from (store : list (T VA)) (os : trace op) : M unit :=
    match os with
    | [] => ret tt
    | o :: os =>
        let! made := exec ops o (select store (inputs ops o)) in
        exec_from (store ++ made) os
    end.

  (** The cost of the rest of a trace, and its demand on each version made so far. *)
  Fixpoint demand_from {L : Lub VA} (store : list (option V)) (os : trace op) :
    Tick (list (T VA)) :=
    match os with
    | [] => Tick.ret (map (fun _ => Undefined) store)
    | o :: os =>
        match fetch store (inputs ops o) with
        | Some vs =>
            let+ later := demand_from (store ++ eval ops o vs) os in
            let+ own := demand ops o vs (skipn (length store) later) in
            Tick.ret (join_all (inputs ops o) own (firstn (length store) later))
        | None => Tick.ret []
        end
    end.

  (** Every operation takes only versions that earlier ones have made. *)
  Definition valid_trace (os : trace op) : Prop := valid_from [] os = true.

  (** The sum of the operations' budgets. *)
  Definition budget_trace (os : trace op) : nat := budget_from [] os.

  (** Performs every operation. A run may skip a thunk, but fails if a later operation needs it. *)
  Definition exec_trace (os : trace op) : M unit := exec_from [] os.

  (** The cost of a trace by the demand semantics, for [Compute]. *)
  Definition cost_trace {L : Lub VA} (os : trace op) : nat := Tick.cost (demand_from [] os).

  (** Every trace has a run within its budget. Lazy evaluation costs as much as the cheapest run. *)
  Definition AmortizedCostSpec : Prop :=
    forall os : trace op, valid_trace os ->
      exec_trace os [[ fun _ cost => cost <= budget_trace os ]].
End Traces.

(** * The method *)

Section Method.
  Context {op V VA : Type} `{Approximation V VA} (ops : Operations op V VA).
  (** The potential of a demand may depend on the version that it is a demand on. *)
  Context (well_formed : V -> Prop) (potential : option V -> T VA -> nat).

  (** The three readings of an operation that takes [vs] and makes [places] agree. *)
  Definition FaithfulAt (vs : list V) (places : list (option V))
      (demand : list (T VA) -> Tick (list (T VA))) (exec : list (T VA) -> M (list (T VA))) : Prop :=
    forall output, approximate output places ->
    approximate (Tick.val (demand output)) (map Some vs) /\
    forall given, all_below (Tick.val (demand output)) given -> approximate given (map Some vs) ->
    exec given [[ fun made cost =>
      all_below output made /\ approximate made places /\ cost <= Tick.cost (demand output) ]].

  Definition Faithful : Prop :=
    forall o vs, length vs = length (inputs ops o) ->
    FaithfulAt vs (eval ops o vs) (demand ops o vs) (exec ops o).

  Definition KeepsWellFormed : Prop :=
    forall o vs, length vs = length (inputs ops o) -> Forall well_formed vs ->
    Forall (when_present well_formed) (eval ops o vs).

  (** Two uses of a version need no more potential together than apart. *)
  Definition SubadditiveOnVersions : Prop :=
    forall v, well_formed v -> forall a b : T VA, a `is_approx` v -> b `is_approx` v ->
    potential (Some v) (lub a b) <= potential (Some v) a + potential (Some v) b.

  (** An operation pays its cost, and the potential that it passes to earlier operations, out of
      its budget and the potential that later ones pass to it. *)
  Definition PaysOnVersions (budget : nat) (vs : list V) (places : list (option V))
      (demand : list (T VA) -> Tick (list (T VA))) : Prop :=
    forall output, approximate output places ->
    weigh potential (map Some vs) (Tick.val (demand output)) + Tick.cost (demand output)
      <= budget + weigh potential places output.

  (** Every operation does so, on well-formed versions. *)
  Definition ArgumentOnVersions : Prop :=
    forall o vs, length vs = length (inputs ops o) -> Forall well_formed vs ->
    PaysOnVersions (budget ops o vs) vs (eval ops o vs) (demand ops o vs).

  Lemma approximate_length (ds : list (T VA)) (places : list (option V)) :
    approximate ds places -> length ds = length places.
  Proof. induction 1; cbn; congruence. Qed.

  Lemma fetch_length (store : list (option V)) numbers :
    forall vs, fetch store numbers = Some vs -> length vs = length numbers.
  Proof.
    induction numbers as [|i numbers IH]; cbn; intros vs Fetched; [now injection Fetched as <-|].
    destruct (nth i store None), (fetch store numbers); try discriminate.
    injection Fetched as <-. cbn. now rewrite IH.
  Qed.

  Lemma fetch_ind' (store : list (option V)) (P : list nat -> list V -> Prop) :
    P [] [] ->
    (forall i v numbers vs, nth i store None = Some v -> P numbers vs ->
      P (i :: numbers) (v :: vs)) ->
    forall numbers vs, fetch store numbers = Some vs -> P numbers vs.
  Proof.
    intros Done Next. induction numbers as [|i numbers IH]; cbn; intros vs Fetched.
    - now injection Fetched as <-.
    - destruct (nth i store None) eqn:Found, (fetch store numbers); try discriminate.
      injection Fetched as <-. auto.
  Qed.

  Lemma nth_well_formed store : Forall (when_present well_formed) store ->
    forall i v, nth i store None = Some v -> well_formed v.
  Proof.
    induction 1 as [|place store Here _ IH]; intros [|i] v Found; try discriminate; cbn in Found.
    - now subst place.
    - exact (IH i v Found).
  Qed.

  Lemma nth_approximate (ds : list (T VA)) store : approximate ds store ->
    forall i, nth i ds Undefined `less_defined` present (nth i store None).
  Proof. induction 1; intros [|i]; cbn; trivial; constructor. Qed.

  Hypothesis subadditive : SubadditiveOnVersions.

  Lemma join_at_spec (ds : list (T VA)) store : approximate ds store ->
    forall i v d, nth i store None = Some v -> well_formed v -> d `is_approx` v ->
    approximate (join_at i d ds) store /\
    weigh potential store (join_at i d ds) <= potential (Some v) d + weigh potential store ds /\
    forall given, all_below (join_at i d ds) given ->
      all_below ds given /\ d `less_defined` nth i given Undefined.
  Proof.
    induction 1 as [|e place ds store He Rest IH]; intros [|i] v d Found Good Hd; try discriminate.
    - cbn in Found. subst place. destruct (lub_spec d e (exact v) Hd He) as (Left & Right & Both).
      pose proof (subadditive v Good d e Hd He) as Sum.
      split; [now constructor | split; [cbn; sum_of Sum|]].
      intros given Below. inversion Below as [|? t ? later Ht Later].
      split; [|exact (ld_trans _ _ _ Left Ht)].
      constructor; [exact (ld_trans _ _ _ Right Ht) | assumption].
    - destruct (IH i v d Found Good Hd) as (Joined & Sum & Parts).
      split; [now constructor | split; [cbn; sum_of Sum|]].
      intros given Below. inversion Below as [|? t ? later Ht Later]. destruct (Parts later Later).
      split; [now constructor | assumption].
  Qed.

  Lemma join_all_spec (ds : list (T VA)) store :
    approximate ds store -> Forall (when_present well_formed) store ->
    forall numbers vs, fetch store numbers = Some vs ->
    forall own, approximate own (map Some vs) ->
    approximate (join_all numbers own ds) store /\
    weigh potential store (join_all numbers own ds)
      <= weigh potential (map Some vs) own + weigh potential store ds /\
    forall given, all_below (join_all numbers own ds) given ->
      all_below ds given /\ all_below own (select given numbers).
  Proof.
    intros Hds Good. refine (fetch_ind' store _ _ _).
    - intros own Own. inversion Own. repeat split; trivial. constructor.
    - intros i v numbers vs Found IH own Own. inversion Own as [|d ? rest ? Hd Rest].
      destruct (IH rest Rest) as (Joined & Sum & Parts).
      destruct (join_at_spec _ store Joined i v d Found (nth_well_formed store Good i v Found) Hd)
        as (Joined' & Sum' & Parts').
      split; [assumption | split; [cbn; sum_of (Sum, Sum')|]].
      intros given Below. destruct (Parts' given Below) as (Below' & Here).
      destruct (Parts given Below'). split; [assumption | now constructor].
  Qed.

  Lemma select_approximate (given : list (T VA)) store : approximate given store ->
    forall numbers vs, fetch store numbers = Some vs ->
      approximate (select given numbers) (map Some vs).
  Proof.
    intros Given. refine (fetch_ind' store _ _ _); constructor; trivial.
    replace (Some v) with (nth i store None). now apply nth_approximate.
  Qed.

  Lemma approximate_split (old new : list (option V)) : forall ds : list (T VA),
    approximate ds (old ++ new) ->
    approximate (firstn (length old) ds) old /\ approximate (skipn (length old) ds) new.
  Proof.
    induction old as [|place old IH]; intros ds Hds; [split; [constructor | assumption]|].
    inversion Hds as [|d ? rest ? Hd Rest]. destruct (IH rest Rest).
    split; [now constructor | assumption].
  Qed.

  Hypothesis faithful : Faithful.
  Hypothesis keeps : KeepsWellFormed.
  Hypothesis potential_bottom : forall place, potential place Undefined = 0.
  Hypothesis physicist : ArgumentOnVersions.

  (** The rest of a trace pays for itself and for the potential of its demand on earlier versions,
      and can be run on any versions that meet that demand. *)
  Lemma rest_of_trace os : forall store,
    Forall (when_present well_formed) store -> valid_from ops store os = true ->
    let rest := demand_from ops store os in
    approximate (Tick.val rest) store /\
    weigh potential store (Tick.val rest) + Tick.cost rest <= budget_from ops store os /\
    forall given, all_below (Tick.val rest) given -> approximate given store ->
      exec_from ops given os [[ fun _ cost => cost <= Tick.cost rest ]].
  Proof.
    induction os as [|o os IH]; intros store Good Valid; cbn in Valid |- *.
    - clear Good. split; [|split].
      + induction store; repeat constructor; assumption.
      + induction store; cbn; [apply le_n | now rewrite potential_bottom].
      + intros. now apply some_ret.
    - destruct (fetch store (inputs ops o)) as [vs|] eqn:Fetched; [cbn | discriminate].
      pose proof (fetch_length _ _ _ Fetched) as Arity.
      assert (Inputs : Forall well_formed vs).
      { clear Arity Valid. revert Fetched. generalize (inputs ops o) vs.
        refine (fetch_ind' store _ _ _); eauto using nth_well_formed. }
      destruct (IH (store ++ eval ops o vs)) as (Later & Paid & Runs); trivial.
      { apply Forall_app. auto. }
      destruct (demand_from ops (store ++ eval ops o vs) os) as [cost later].
      cbn in Later, Paid, Runs |- *.
      destruct (approximate_split _ _ _ Later) as (Old & New).
      rewrite <- (firstn_skipn (length store) later) in Paid, Runs.
      rewrite weigh_app in Paid by exact (approximate_length _ _ Old).
      destruct (faithful o vs Arity _ New) as (Own & Run).
      pose proof (physicist o vs Arity Inputs _ New) as Pays.
      destruct (join_all_spec _ _ Old Good _ _ Fetched _ Own) as (Joined & Sum & Parts).
      split; [assumption | split; [sum_of (Paid, Pays, Sum)|]].
      intros given Below Given. destruct (Parts given Below) as (Kept & Enough).
      apply some_bind.
      eapply some_weaken; [exact (Run _ Enough (select_approximate _ _ Given _ _ Fetched))|].
      intros made i (Met & Made & Hi).
      eapply some_weaken; [apply Runs; now apply Forall2_app|].
      intros ? j Hj. cbn in Hj |- *. sum_of (Hi, Hj).
  Qed.

  Theorem method_on_versions : AmortizedCostSpec ops.
  Proof.
    intros os Valid. destruct (rest_of_trace os [] (Forall_nil _) Valid) as (Empty & Paid & Runs).
    eapply some_weaken; [apply Runs; [inversion Empty|]; constructor|].
    intros ? cost Run. unfold budget_trace. sum_of (Run, Paid).
  Qed.
End Method.

(** * The same with a potential that sees only the demand *)

Section OnDemands.
  Context {op V VA : Type} `{Approximation V VA} (ops : Operations op V VA).
  Context (well_formed : V -> Prop) (potential : T VA -> nat).

  Definition Subadditive : Prop :=
    forall v, well_formed v -> forall a b : T VA, a `is_approx` v -> b `is_approx` v ->
    potential (lub a b) <= potential a + potential b.

  Definition PaysAt (budget : nat) (places : list (option V))
      (demand : list (T VA) -> Tick (list (T VA))) : Prop :=
    forall output, approximate output places ->
    sumof potential (Tick.val (demand output)) + Tick.cost (demand output)
      <= budget + sumof potential output.

  Definition Physicist'sArgumentD : Prop :=
    forall o vs, length vs = length (inputs ops o) -> Forall well_formed vs ->
    PaysAt (budget ops o vs) (eval ops o vs) (demand ops o vs).

  Theorem physicist's_method :
    Subadditive -> Faithful ops -> KeepsWellFormed ops well_formed -> potential Undefined = 0 ->
    Physicist'sArgumentD -> AmortizedCostSpec ops.
  Proof.
    intros Joins Agree Keeps Bottom Pays.
    apply (method_on_versions ops well_formed (fun _ => potential)); trivial.
    intros o vs Count Good output Output. rewrite !weigh_sumof. now apply Pays.
  Qed.
End OnDemands.
