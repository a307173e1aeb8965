(** What it means for a pure function, its demand function and its clairvoyant version to agree. *)

From DemandGen Require Export Demand Clairvoyance.

(** Every run of [u] approximates [out]. Some run meets the demand [d] exactly when [enough] holds,
    and the cheapest that does costs [c]. *)
Definition Meets {Y : Type} {S : LessDefined Y} (u : M Y) (out d : Y) (c : nat) (enough : Prop)
    : Prop :=
  u {{ fun y n => y `less_defined` out /\ (d `less_defined` y -> c <= n /\ enough) }} /\
  (enough -> u [[ fun y n => d `less_defined` y /\ n <= c ]]).

(** [args] and [out] are the exact arguments and result of one call, [fA] and [fD] the two
    translations. The five correctness theorems are its corollaries. *)
Definition Derived {X Y : Type} {R : LessDefined X} {S : LessDefined Y}
    (args : X) (out : Y) (fA : X -> M Y) (fD : Y -> Tick X) : Prop :=
  forall x d, x `less_defined` args -> d `less_defined` out ->
    Tick.val (fD d) `less_defined` args /\
    Meets (fA x) out d (Tick.cost (fD d)) (Tick.val (fD d) `less_defined` x).

Section Corollaries.
  Context {X Y : Type} `{Lawful X} `{Lawful Y}.
  Context {args : X} {out : Y} {fA : X -> M Y} {fD : Y -> Tick X} (D : Derived args out fA fD).

  Lemma Derived_runs {x} : x `less_defined` args -> fA x {{ fun y _ => y `less_defined` out }}.
  Proof.
    intros Hx y n Run. destruct (D x out Hx (ld_refl out)) as (_ & All & _). apply (All y n Run).
  Qed.

  Lemma Derived_total {d} : d `less_defined` out -> Tick.val (fD d) `less_defined` args.
  Proof. intros Hd. apply (D args d (ld_refl args) Hd). Qed.

  Lemma Derived_minimal d {x} : x `less_defined` args ->
    fA x {{ fun y n => d `less_defined` y ->
      Tick.cost (fD d) <= n /\ Tick.val (fD d) `less_defined` x }}.
  Proof.
    intros Hx y n Run Hd.
    destruct (D x d Hx (ld_trans _ _ _ Hd (Derived_runs Hx y n Run))) as (_ & All & _).
    now apply (All y n Run).
  Qed.

  Lemma Derived_cheapest d {x} : x `less_defined` args ->
    fA x {{ fun y n => d `less_defined` y -> Tick.cost (fD d) <= n }}.
  Proof. intros Hx y n Run Hd. apply (Derived_minimal d Hx y n Run Hd). Qed.

  Lemma Derived_spec {d x} :
    d `less_defined` out -> Tick.val (fD d) `less_defined` x -> x `less_defined` args ->
    fA x [[ fun y n => d `less_defined` y /\ n = Tick.cost (fD d) ]].
  Proof.
    intros Hd Hval Hx. destruct (D x d Hx Hd) as (_ & _ & Exists).
    destruct (Exists Hval) as (y & n & Run & Hy & Hn). exists y, n. repeat split; trivial.
    apply Nat.le_antisymm; [assumption | apply (Derived_cheapest d Hx y n Run Hy)].
  Qed.

  Lemma Derived_mono {d d'} : d `less_defined` d' -> d' `less_defined` out ->
    Tick.cost (fD d) <= Tick.cost (fD d') /\ Tick.val (fD d) `less_defined` Tick.val (fD d').
  Proof.
    intros Hd Hd'. pose proof (Derived_total Hd') as Hx.
    destruct (Derived_spec Hd' (ld_refl _) Hx) as (y & n & Run & Hy & <-).
    apply (Derived_minimal d Hx y n Run), (ld_trans _ _ _ Hd Hy).
  Qed.
End Corollaries.

(* demandgen checksum 595a1bfe9c0b28a8 *)
