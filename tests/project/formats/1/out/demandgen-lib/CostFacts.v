(** What the search for proofs of claims works with. Nothing here is trusted: the search ends in
    ordinary proofs, which Rocq checks. *)

From DemandGen Require Export CostArith.

(* The module is never imported, so that its names cannot hide a user's. *)
Module Auto.
  (** [P] is a fact about the call [key], and is used wherever that call is met. *)
  Inductive About {X : Type} (key : X) (P : Prop) : Prop := about (proof : P).

  Lemma about_proof {X : Type} {key : X} {P : Prop} : About key P -> P.
  Proof. now intros [proof]. Qed.

  (** The facts that a search has proved. Which they are is known only once it has run. *)
  Inductive Facts : Type := nothing | fact (P : Prop) (proof : P) (rest : Facts).

  Inductive Role : Set :=
  (** A call is replaced by the function's body. *)
  | unfolded
  (** A call is known by the facts about the function. *)
  | summarised
  (** So is this one; failing that, the claim at hand is proved by induction on the call's
      [decreasing]th argument from the last, for all values of its last [varying] arguments. *)
  | inner (decreasing varying : nat).

  (** [arity] counts the type arguments of [f] too. *)
  Inductive Function : Type :=
    function (role : Role) (recursive : bool) (arity : nat) {F D : Type} {P Q R : Prop}
      (f : F) (fD : D) (f_eq : P) (fD_eq : Q) (fD_approx : R).

  Inductive Candidate : Type :=
  (** A claim of the user's. *)
  | claim (P : Prop)
  (** One that they have proved by hand, or believe they have. *)
  | written (P : Prop) {Q : Prop} (proof : Q)
  (** Likely facts, of which the first that can be proved is kept. *)
  | guess (alternatives : list Prop).

  (** [Q] holds of the cost and the value of [u]. *)
  Definition After {X : Type} (u : Tick X) (Q : nat -> X -> Prop) : Prop :=
    Q (Tick.cost u) (Tick.val u).

  (** [Q] holds of the pure value [v]. *)
  Definition Holds {X : Type} (v : X) (Q : X -> Prop) : Prop := Q v.

  Lemma after_bind {X Y : Type} (u : Tick X) (k : X -> Tick Y) (Q : nat -> Y -> Prop) :
    After u (fun c x => After (k x) (fun c' y => Q (c + c') y)) -> After (Tick.bind u k) Q.
  Proof. exact (fun H => H). Qed.

  (** [x] is the argument of the induction, or a part of it. *)
  Inductive Part {X : Type} (x : X) : Prop := part.

  (** The hypothesis of a [fix]. It is only ever applied to a new [Part], which keeps it guarded. *)
  Definition Recursion (P : Prop) : Prop := P.

  (** An unproved claim, which may be proved together with the one at hand. *)
  Inductive Pending (P : Prop) : Prop := pending.

  (** Pending claims may be used. *)
  Inductive Together : Prop := together.

  (** The facts about the call [key] have been added. *)
  Inductive Seen {X : Type} (key : X) : Prop := seen.

  (** Keeps [key] in the goal, where calls are looked for. *)
  Inductive Mentioned {X : Type} (key : X) : Prop := mentioned.
End Auto.

Ltac revert_all := repeat lazymatch goal with H : _ |- _ => revert H end.

(** Ends a proof with the conjecture that has its statement. *)
Ltac leave_open conjecture := revert_all; exact conjecture.

(** Proves the goal by [lemma], after giving it those of the proofs [(tt, p1, ..., pn)] that it
    takes as hypotheses. *)
Ltac by_lemma lemma proofs :=
  let rec supply rest :=
    lazymatch rest with
    | (?others, ?proof) =>
        first [ let applied := constr:(lemma proof) in by_lemma applied proofs | supply others ]
    end in
  first [ revert_all; exact lemma
        | solve [ intros; apply lemma; assumption ]
        | lazymatch type of lemma with _ -> _ => supply proofs end ].

Ltac by_fact proof :=
  eapply Auto.about_proof; simple eapply proof; typeclasses eauto.

(** Proves the goal by one of the [Auto.Facts] in the definition [facts]. *)
Ltac by_search facts :=
  let rec try_each rest :=
    lazymatch rest with Auto.fact _ ?proof ?others => first [ by_fact proof | try_each others ] end in
  let all := eval cbv beta zeta delta [facts] in facts in
  try_each all.

(** Runs a tactic that may fail, leave goals or never end. [abstract] has the kernel check the proof
    at once, so that a faulty one is a failure here and not an error at [Qed]. *)
Tactic Notation "attempt" tactic3(tac) := timeout 30 (abstract (solve [tac])).

(* demandgen checksum 5a2340802952ff6e *)
