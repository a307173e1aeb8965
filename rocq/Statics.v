(** For confirming the reading of a function that takes bundles, relations or proofs. We do not know
    all that its constant takes, only how many ordinary arguments come last. *)

From DemandGen Require Import Unstick.

(** The function whose reading is being confirmed, on variables for its leading parameters. *)
Inductive Confirming {T : Type} (call : T) : Prop := confirming.

Ltac arity T :=
  lazymatch eval hnf in T with
  | forall x : ?A, @?B x =>
      lazymatch constr:(fun x : A => ltac:(let n := arity (B x) in exact n)) with fun _ => ?n => constr:(S n) end
  | _ => constr:(0)
  end.

Ltac takes f n := let T := type of f in let m := arity T in constr_eq m n.

(** The goal is [True]. Gives each leading parameter of [f] a variable under its own name. *)
Ltac with_statics f n :=
  tryif takes f n then pose proof (confirming f) else
  let T := type of f in
  lazymatch eval hnf in T with
  | forall x : ?A, _ =>
      let own := fresh x in
      enough (forall own : A, True) by exact I; intro own; with_statics (f own) n
  end.

Ltac with_assumptions f n :=
  tryif takes f n then exact f else
  let T := type of f in
  lazymatch eval hnf in T with
  | forall x : ?A, _ =>
      match goal with
      | own : ?B |- _ => unify A B; with_assumptions (f own) n
      | _ => let found := constr:(ltac:(typeclasses eauto) : A) in with_assumptions (f found) n
      end
  end.

(** [f] on its leading arguments: those with which the user's function mentions it, or else variables. *)
Ltac padded f n :=
  let mentioned term :=
    match term with context [?call] => let head := head_of call in constr_eq head f; takes call n; exact call end in
  lazymatch goal with _ : Confirming ?own |- _ =>
    first [ takes f n; exact f | mentioned own | unfolded own mentioned | with_assumptions f n ]
  end.

(** Puts in the types that stand for our [n] type parameters. *)
Ltac without_types n :=
  lazymatch n with 0 => idtac | S ?fewer => let A := fresh in intro A; subst A; without_types fewer end.
