(** The clairvoyance monad: a computation is the set of its runs, each with a result and a cost. *)

From DemandGen Require Export Approx.

Definition M (A : Type) : Type := A -> nat -> Prop.
Definition ret {A : Type} (a : A) : M A := fun r n => r = a /\ n = 0.
Definition tick : M unit := fun _ n => n = 1.
(** No run at all: the outcome of forcing a thunk that was skipped. *)
Definition fail {A : Type} : M A := fun _ _ => False.
Definition bind {A B : Type} (u : M A) (k : A -> M B) : M B :=
  fun r n => exists a i j, u a i /\ k a r j /\ n = i + j.
(** Either runs [u] now, or skips it for good. *)
Definition thunk {A : Type} (u : M A) : M (T A) :=
  fun t n => match t with Thunk a => u a n | Undefined => n = 0 end.
(** Goes on with the value in a thunk. *)
Definition forcing {A B : Type} (t : T A) (k : A -> M B) : M B :=
  match t with Thunk a => k a | Undefined => fail end.
Definition force {A : Type} (t : T A) : M A := forcing t ret.

(** Every run satisfies [P]. *)
Definition pessimistic {A : Type} (u : M A) (P : A -> nat -> Prop) : Prop :=
  forall a n, u a n -> P a n.
(** Some run satisfies [P]. *)
Definition optimistic {A : Type} (u : M A) (P : A -> nat -> Prop) : Prop :=
  exists a n, u a n /\ P a n.

(** What a stub has of this file's notations. *)
Module MonadNotations.
  Notation "'let!' x := u 'in' k" := (bind u (fun x => k))
    (at level 200, x pattern, right associativity).
  Notation "'let~' x := u 'in' k" := (bind (thunk u) (fun x => k))
    (at level 200, x pattern, right associativity).
  Notation "f $! t" := (forcing t f) (at level 61, left associativity).
  Notation "'let$' x := t 'in' k" := (forcing t (fun x => k))
    (at level 200, x pattern, right associativity).
  Set Warnings "-postfix-notation-not-level-1".
  Notation "u {{ P }}" := (pessimistic u P) (at level 42).
End MonadNotations.
Export MonadNotations.

Set Warnings "-postfix-notation-not-level-1".
(* The closing brackets are two tokens, so that nested intro patterns can still end together. *)
Notation "u [[ P ] ]" := (optimistic u P) (at level 42, format "u  [[  P  ] ]").

Section Rules.
  Context {A B : Type} (P : B -> nat -> Prop).

  Lemma all_ret b : P b 0 -> pessimistic (ret b) P.
  Proof. now intros H ? ? [-> ->]. Qed.

  Lemma all_bind (u : M A) k :
    pessimistic u (fun a i => pessimistic (k a) (fun b j => P b (i + j))) ->
    pessimistic (bind u k) P.
  Proof. intros H b ? (a & i & j & U & K & ->). exact (H a i U b j K). Qed.

  Lemma all_weaken u (Q : B -> nat -> Prop) :
    pessimistic u Q -> (forall b n, Q b n -> P b n) -> pessimistic u P.
  Proof. firstorder. Qed.

  Lemma some_ret b : P b 0 -> optimistic (ret b) P.
  Proof. now exists b, 0. Qed.

  Lemma some_bind (u : M A) k :
    optimistic u (fun a i => optimistic (k a) (fun b j => P b (i + j))) ->
    optimistic (bind u k) P.
  Proof. intros (a & i & U & b & j & K & H). exists b, (i + j). split; [now exists a, i, j | easy]. Qed.

  Lemma some_weaken u (Q : B -> nat -> Prop) :
    optimistic u Q -> (forall b n, Q b n -> P b n) -> optimistic u P.
  Proof. firstorder. Qed.
End Rules.
