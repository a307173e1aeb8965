(** The rules from which proofs of [Derived] are made, one for each construct.

    The proof for a block of code has three parts. [Agree] follows the demand function along one
    path and names what each call returns. [Walk] follows the clairvoyant function along the same
    path, and notes for each step the demand on its result and the demand that it makes. At the
    [ret], [walk_ret] asks that these demands fit together, which is order theory alone. *)

From DemandGen Require Export Derived Order.
From DemandGen Require Import Sums.

(** A [let] that unification does not look through, so that a rule can open exactly one. *)
Definition Bind {A B : Type} (a : A) (k : A -> B) : B := k a.

Fixpoint total (costs : list nat) : nat :=
  match costs with [] => 0 | c :: rest => c + total rest end.

(** * Following the clairvoyant function *)

(** Steps, latest first: the demand on the result is met; the demand on the operands is met. *)
Definition links : Type := list (Prop * Prop).

Fixpoint backward (steps : links) (goal : Prop) : Prop :=
  match steps with
  | [] => goal
  | (result, operands) :: earlier => result /\ (operands -> backward earlier goal)
  end.

Fixpoint forward (steps : links) (goal : Prop) : Prop :=
  match steps with
  | [] => goal
  | (result, operands) :: earlier => forward earlier (operands /\ (result -> goal))
  end.

(** One step of either chain. *)
Definition link {now given rest : Prop} (p : now) (k : given -> rest) : now /\ (given -> rest) :=
  conj p k.
Arguments link {now given rest} & p k.
Tactic Notation "link" uconstr(p) "as" ident(H) := refine (link p _); intros H.

Lemma backward_use steps goal : Forall (fun s : Prop * Prop => fst s -> snd s) steps ->
  backward steps goal -> Forall fst steps /\ goal.
Proof.
  induction 1 as [|[result operands] earlier Link _ IH]; [now split|].
  intros [Result Next]. destruct (IH (Next (Link Result))). split; [now constructor | assumption].
Qed.

Lemma forward_use steps : Forall fst steps -> forall goal, forward steps goal -> goal.
Proof.
  induction 1 as [|[result operands] earlier Result _ IH]; trivial.
  intros goal Chain. now apply (IH _ Chain).
Qed.

Lemma forward_weaken steps : forall goal goal' : Prop,
  (goal -> goal') -> forward steps goal -> forward steps goal'.
Proof. induction steps as [|[result operands] earlier IH]; [auto|]. intros ? ? ?. apply IH. tauto. Qed.

(** What is left to show of a block when [u] is left to run. [exacts] links the demands of the
    steps so far to exact values and [runs] to the values of this run; [bounded] and [enough] say
    the same of the block's own demand. [ticks] and [costs] are still to be spent. *)
Definition Walk {Y : Type} {S : LessDefined Y} (out d : Y) (bounded enough : Prop)
    (ticks : nat) (costs : list nat) (exacts runs : links) (u : M Y) : Prop :=
  Forall (fun s : Prop * Prop => fst s -> snd s) exacts ->
  Forall fst exacts /\ bounded /\ (enough -> forward runs True) /\
  u {{ fun y n => y `less_defined` out /\
    (d `less_defined` y -> ticks + total costs <= n /\ backward runs enough) }} /\
  (enough -> Forall fst runs -> u [[ fun y n => d `less_defined` y /\ n <= ticks + total costs ]]).

(** The pure term [v], the clairvoyant term [u] and the demand term [t] agree, given that the
    demand function has already spent [ticks] and [costs]. *)
Definition Agree {A X Y : Type} {R : LessDefined X} {S : LessDefined Y} {E : Exact A Y}
    (args x : X) (d : Y) (u : M Y) (ticks : nat) (costs : list nat) (v : A) (t : Tick X) : Prop :=
  d `is_approx` v ->
  Tick.val t `less_defined` args /\
  Meets u (exact v) d (ticks + total costs + Tick.cost t) (Tick.val t `less_defined` x).

Section Walking.
  Context {Y : Type} {S : LessDefined Y} {out d : Y} {bounded enough : Prop}.
  Context {ticks : nat} {costs : list nat} {exacts runs : links}.
  Let W := Walk out d bounded enough.

  Lemma walk_same {u u' : M Y} :
    (forall y n, u y n <-> u' y n) -> W ticks costs exacts runs u' -> W ticks costs exacts runs u.
  Proof.
    intros Same Rest Links. destruct (Rest Links) as (? & ? & ? & All & Exists).
    do 3 (split; trivial). split.
    - intros y n Run. apply All, Same, Run.
    - intros Enough Met. destruct (Exists Enough Met) as (y & n & Run & Post).
      exists y, n. split; [apply Same, Run | exact Post].
  Qed.

  Lemma walk_meets {Z : Type} `{Lawful Z} {u : M Z} {k : Z -> M Y} {v e : Z} {c} {exact_ run : Prop} :
    (e `less_defined` v -> exact_ /\ Meets u v e c run) ->
    (forall z, z `less_defined` v -> W ticks costs
      ((e `less_defined` v, exact_) :: exacts) ((e `less_defined` z, run) :: runs) (k z)) ->
    W ticks (c :: costs) exacts runs (bind u k).
  Proof.
    intros Step Rest Links.
    assert (Links' : Forall (fun s : Prop * Prop => fst s -> snd s) ((e `less_defined` v, exact_) :: exacts))
      by (constructor; [apply Step | assumption]).
    destruct (Rest v (ld_refl v) Links') as (Exacts & Bounded & Chain & _).
    inversion Exacts as [|? ? He Earlier]. destruct (Step He) as (_ & All & Exists).
    do 2 (split; trivial). split; [|split].
    - intros Enough. eapply forward_weaken; [|exact (Chain Enough)]. trivial.
    - intros y ? (z & i & j & Run & Run' & ->). destruct (All z i Run) as (Hz & Lower).
      destruct (Rest z Hz Links') as (_ & _ & _ & All' & _).
      destruct (All' y j Run') as (Hy & Lower'). split; trivial.
      intros Hd. destruct (Lower' Hd) as (Hj & Met & Next). destruct (Lower Met) as (Hi & Hrun).
      split; [cbn; sum_of (Hi, Hj) | exact (Next Hrun)].
    - intros Enough Met. destruct (forward_use runs Met _ (Chain Enough)) as (Hrun & _).
      destruct (Exists Hrun) as (z & i & Run & Hez & Hi).
      destruct (Rest z (proj1 (All z i Run)) Links') as (_ & _ & _ & _ & Exists').
      destruct (Exists' Enough (Forall_cons (_, _) Hez Met)) as (y & j & Run' & Hy & Hj).
      exists y, (i + j). split; [now exists z, i, j | split; [assumption | cbn; sum_of (Hi, Hj)]].
  Qed.
End Walking.

Section WalkRules.
  Context {Y : Type} {S : LessDefined Y} {out d : Y} {bounded enough : Prop}.
  Context {ticks : nat} {costs : list nat} {exacts runs : links}.

  Lemma walk_tick {u : M Y} :
    Walk out d bounded enough ticks costs exacts runs u ->
    Walk out d bounded enough (1 + ticks) costs exacts runs (bind tick (fun _ => u)).
  Proof.
    intros Rest Links. destruct (Rest Links) as (? & ? & ? & All & Exists).
    do 3 (split; trivial). split.
    - intros y ? (? & ? & j & -> & Run & ->). destruct (All y j Run) as (Hy & Lower).
      split; trivial. intros Hd. destruct (Lower Hd). split; [now apply le_n_S | assumption].
    - intros Enough Met. destruct (Exists Enough Met) as (y & j & Run & Hy & Hj).
      exists y, (1 + j). split; [now exists tt, 1, j | split; [assumption | now apply le_n_S]].
  Qed.

  Lemma walk_let {Z : Type} {e z : Z} {k : Z -> M Y} : e = z ->
    Walk out d bounded enough ticks costs exacts runs (k z) ->
    Walk out d bounded enough ticks costs exacts runs (Bind e k).
  Proof. now intros ->. Qed.

  Lemma walk_last {u : M Y} :
    Walk out d bounded enough ticks costs exacts runs (bind u (fun y => ret y)) ->
    Walk out d bounded enough ticks costs exacts runs u.
  Proof.
    apply walk_same. intros y n. split.
    - intros Run. now exists y, n, 0.
    - intros (? & i & ? & Run & (-> & ->) & ->). now rewrite Nat.add_0_r.
  Qed.

  (** A call or an inner block, suspended or not, whose result has the demand [e]. *)
  Lemma walk_step {Z : Type} {u : M Z} {k : Z -> M Y} {c : nat}
      {A X : Type} {R : LessDefined X} {Q : LessDefined Z} {L : Lub Z} {Laws : Lawful Z}
      {E : Exact A Z} {term v : A} {t : Tick X} {r args x : X} (e : Z) :
    term = v -> t = Tick.MkTick c r -> Agree args x e u 0 [] term t ->
    (forall z : Z, z `is_approx` v -> Walk out d bounded enough ticks costs
      ((e `is_approx` v, r `less_defined` args) :: exacts)
      ((e `less_defined` z, r `less_defined` x) :: runs) (k z)) ->
    Walk out d bounded enough ticks (c :: costs) exacts runs (bind u k).
  Proof. intros -> ->. apply walk_meets. Qed.

  Lemma walk_force {Z : Type} {t : T Z} {k : Z -> M Y}
      {A : Type} {Q : LessDefined Z} {L : Lub Z} {Laws : Lawful Z} {E : Exact A Z} {v : A} (e : Z) :
    t `is_approx` v ->
    (forall z : Z, z `is_approx` v -> Walk out d bounded enough ticks costs
      ((e `is_approx` v, Thunk e `is_approx` v) :: exacts)
      ((e `less_defined` z, Thunk e `less_defined` t) :: runs) (k z)) ->
    Walk out d bounded enough ticks costs exacts runs (forcing t k).
  Proof.
    intros Ht Rest. apply (walk_same (u' := bind (force t) k)).
    - intros y n. split.
      + destruct t as [z|]; [|easy]. intros Run. now exists z, 0, n.
      + intros (z & ? & j & Force & Run & ->). destruct t; [|easy]. now destruct Force as (-> & ->).
    - refine (walk_meets (c := 0) _ Rest). intros He. split; [now constructor | split].
      + destruct t as [z|]; [|easy]. intros ? ? (-> & ->). split; [exact (Thunk_le_inv Ht)|].
        split; [trivial | now constructor].
      + inversion 1. now apply some_ret.
  Qed.

  (** The three passes over the demands: they are below the exact values; if the block's demand is
      met, so is that of each step in turn; if the demand on the result is met, so was each. *)
  Lemma walk_ret {y : Y} :
    y `less_defined` out ->
    backward exacts (bounded /\ (enough -> forward runs (d `less_defined` y))) ->
    (d `less_defined` y -> backward runs enough) ->
    Walk out d bounded enough 0 [] exacts runs (ret y).
  Proof.
    intros Hy Chain Lower Links. destruct (backward_use _ _ Links Chain) as (? & ? & Forward).
    do 2 (split; trivial). split; [|split].
    - intros Enough. eapply forward_weaken; [|exact (Forward Enough)]. trivial.
    - apply all_ret. auto.
    - intros Enough Met. apply some_ret. split; [exact (forward_use _ Met _ (Forward Enough)) | trivial].
  Qed.
End WalkRules.
Arguments walk_let {Y S out d bounded enough ticks costs exacts runs Z e z k} & _ _.
Arguments walk_step {Y S out d bounded enough ticks costs exacts runs Z u k c} &
  {A X R Q L Laws E term v t r args x} e _ _ _ _.
Arguments walk_force {Y S out d bounded enough ticks costs exacts runs Z t k} & {A Q L Laws E v} e _ _.
Arguments walk_ret {Y S out d bounded enough exacts runs y} & _ _ _.

(** An approximation of a number, a boolean or [tt] is that value. *)
Ltac is_flat H :=
  lazymatch type of H with ?a `is_approx` ?v => change (a = v) in H; subst a end.

(** [destruct], with the goal under a name. The proof term has the goal once for each part of the
    pattern, and would otherwise be slow to build and to check. *)
Tactic Notation "obtain" constr(fact) "as" simple_intropattern(parts) :=
  lazymatch goal with |- ?G =>
    let goal := fresh "demandgen_goal" in
    pose (goal := G); change goal; destruct fact as parts; cbv delta [goal]; clear goal
  end.

(** * Following the demand function *)

Section AgreeRules.
  Context {A X Y : Type} {R : LessDefined X} {S : LessDefined Y} {E : Exact A Y}.
  Context {args x : X} {d : Y} {u : M Y} {ticks : nat} {costs : list nat}.

  (** Replaces three calls by their bodies. *)
  Lemma agree_unfold {v t pure demand} : v = pure -> t = demand ->
    forall (v' : A) t' u', pure = v' -> demand = t' -> u = u' ->
    Agree args x d u' ticks costs v' t' -> Agree args x d u ticks costs v t.
  Proof. now intros -> -> ? ? ? -> -> ->. Qed.

  Lemma agree_tick {v : A} {t} :
    Agree args x d u (1 + ticks) costs v t -> Agree args x d u ticks costs v (Tick.tick >> t).
  Proof. unfold Agree. cbn. now rewrite <- plus_n_Sm. Qed.

  (** Names the result of a call or an inner block. *)
  Lemma agree_name {Z : Type} {e : Z} {v : Z -> A} {t} :
    (forall z, e = z -> Agree args x d u ticks costs (v z) t) ->
    Agree args x d u ticks costs (Bind e v) t.
  Proof. intros Rest. now apply Rest. Qed.

  Lemma agree_pure_let {Z : Type} {e z : Z} {v : Z -> A} {t} : e = z ->
    Agree args x d u ticks costs (v z) t -> Agree args x d u ticks costs (Bind e v) t.
  Proof. now intros ->. Qed.

  Lemma agree_let {Z : Type} {e z : Z} {v : A} {t} : e = z ->
    Agree args x d u ticks costs v (t z) -> Agree args x d u ticks costs v (Bind e t).
  Proof. now intros ->. Qed.

  Definition Branch {Z : Type} (e : Z) (v : Z -> A) t (z : Z) : Prop :=
    e = z -> Agree args x d u ticks costs (v z) (t z).

  Lemma agree_case {Z : Type} {e : Z} {v t} :
    Branch e v t e -> Agree args x d u ticks costs (Bind e v) (Bind e t).
  Proof. intros Rest. now apply Rest. Qed.

  (** A case that the demand function does not need. *)
  Lemma agree_pure_case {Z : Type} {e : Z} {v t} :
    Branch e v (fun _ => t) e -> Agree args x d u ticks costs (Bind e v) t.
  Proof. intros Rest. now apply Rest. Qed.

  Lemma agree_assume {v : A} {t} :
    (d `is_approx` v -> Agree args x d u ticks costs v t) -> Agree args x d u ticks costs v t.
  Proof. intros Rest Hd. now apply Rest. Qed.

  (** A match on the demand. *)
  Lemma agree_demand {v : A} {t d'} : d = d' ->
    Agree args x d' u ticks costs v (t d') -> Agree args x d u ticks costs v (Bind d t).
  Proof. now intros ->. Qed.

  Lemma agree_bind {Z : Type} {v : A} {first : Tick Z} {t} :
    (forall r c, first = Tick.MkTick c r -> Agree args x d u ticks (c :: costs) v (t r)) ->
    Agree args x d u ticks costs v (Tick.bind first t).
  Proof.
    destruct first as [c r]. intros Rest Hd. destruct (Rest r c eq_refl Hd) as (Bounded & Met).
    split; [assumption|]. cbn in *.
    now rewrite (Nat.add_comm c), Nat.add_assoc, <- (Nat.add_assoc _ c) in Met.
  Qed.

  Lemma agree_last {v : A} {t} :
    Agree args x d u ticks costs v (Tick.bind t (fun r => Tick.ret r)) ->
    Agree args x d u ticks costs v t.
  Proof. unfold Agree. cbn. now rewrite Nat.add_0_r. Qed.

  Lemma agree_ret {v : A} {r} :
    (d `is_approx` v ->
      Walk (exact v) d (r `less_defined` args) (r `less_defined` x) ticks costs [] [] u) ->
    Agree args x d u ticks costs v (Tick.ret r).
  Proof.
    intros Rest Hd. destruct (Rest Hd (Forall_nil _)) as (_ & Bounded & _ & All & Exists).
    cbn. rewrite Nat.add_0_r. split; [assumption | split; auto].
  Qed.
End AgreeRules.
Arguments agree_pure_let {A X Y R S E args x d u ticks costs Z e z v t} & _ _.
Arguments agree_let {A X Y R S E args x d u ticks costs Z e z v t} & _ _.

(** Splits on the scrutinee itself, as the guard checker requires, but nowhere else in the goal. *)
Ltac split_branch :=
  lazymatch goal with
  | |- ?branch ?scrutinee =>
      let goal := fresh in
      pose (goal := branch); change (goal scrutinee); case scrutinee;
      cbv beta match delta [goal Branch]; clear goal
  end.
Ltac by_cases := refine (agree_case _); split_branch.
Ltac by_pure_cases := refine (agree_pure_case _); split_branch.

(** * Calls, inner blocks and suspensions *)

Section Steps.
  Context {A X Y : Type} {R : LessDefined X} {S : LessDefined Y} {E : Exact A Y}.

  Lemma derive {args : X} {v : A} {fA : X -> M Y} {fD} :
    (forall x d, x `less_defined` args -> Agree args x d (fA x) 0 [] v (fD d)) ->
    Derived args (exact v) fA fD.
  Proof. exact (fun Body => Body). Qed.

  Lemma of_call {args : X} {v : A} {fA : X -> M Y} {fD x d} :
    Derived args (exact v) fA fD -> x `less_defined` args -> Agree args x d (fA x) 0 [] v (fD d).
  Proof. exact (fun D => D x d). Qed.

  Lemma of_block {args x : X} {d : Y} {u} {v : A} {t} :
    x `less_defined` args -> Agree args x d u 0 [] v t -> Agree args x d u 0 [] v t.
  Proof. trivial. Qed.

  (** A suspension that is known to be demanded. *)
  Lemma of_forced {args x : X} {d : Y} {u} {v : A} {t} :
    Agree args x d u 0 [] v t -> Agree args x (Thunk d) (thunk u) 0 [] v t.
  Proof.
    intros Body Hd. destruct (Body (Thunk_le_inv Hd)) as (Bounded & All & Exists).
    split; [assumption | split].
    - intros [y|] n Run; [|split; [constructor | inversion 1]].
      destruct (All y n Run) as (Hy & Lower).
      split; [now constructor | intros Hdy; exact (Lower (Thunk_le_inv Hdy))].
    - intros Enough. destruct (Exists Enough) as (y & n & Run & Hy & Hn).
      exists (Thunk y), n. repeat split; trivial. now constructor.
  Qed.

  Lemma of_lazy {L : Lub Y} {Laws : Lawful Y} {args x idle : X} {d : T Y} {u} {v : A} {f} :
    idle `less_defined` args -> idle `less_defined` x ->
    (forall e : Y, Agree args x e u 0 [] v (f e)) -> Agree args x d (thunk u) 0 [] v (lazyD idle f d).
  Proof.
    intros Bounded Enough Body. destruct d as [d|]; [exact (of_forced (Body d))|].
    intros _. split; [assumption | split].
    - intros t n Run. split; [|split; [apply Nat.le_0_l | assumption]].
      destruct t as [y|]; constructor.
      destruct (Body (exact v) (ld_refl _)) as (_ & All & _). apply (All y n Run).
    - intros _. exists Undefined, 0. repeat constructor.
  Qed.

  Lemma of_thunk {L : Lub Y} {Laws : Lawful Y} {Z : Bottom X} {Least : BottomLeast X}
      {args x : X} {d : T Y} {u} {v : A} {f} :
    (forall e : Y, Agree args x e u 0 [] v (f e)) -> Agree args x d (thunk u) 0 [] v (thunkD f d).
  Proof. exact (of_lazy (bottom_le args) (bottom_le x)). Qed.
End Steps.
Arguments of_block {A X Y R S E args x d u v t} & _ _.
Arguments of_forced {A X Y R S E args x d u v t} & _.
Arguments of_lazy {A X Y R S E L Laws args x idle d u v f} & _ _ _.
Arguments of_thunk {A X Y R S E L Laws Z Least args x d u v f} & _.
