(** The five facts about a constructor that correctness proofs are made of: the tactics that prove
    them for any type, given its lemma [below_XA], and the facts for lists, pairs and options. *)

From DemandGen Require Export Data.
From DemandGen Require Import Order.

(* A strict field is compared under a [Thunk] on one side of these facts and without on the other. *)
Ltac by_field :=
  first [ assumption | apply ld_Thunk; assumption | apply Thunk_le_inv; assumption ].

Ltac each_conjunct finish :=
  lazymatch goal with
  | |- True => exact I
  | |- _ /\ _ => split; [finish | each_conjunct finish]
  end.

Ltac prove_le := intros; constructor; assumption.

Ltac prove_parts below :=
  lazymatch goal with |- _ ?t _ -> _ => revert t end;
  refine (below_T _ _ _ _);
  [ each_conjunct ltac:(apply ld_Undefined) | open_below below; each_conjunct by_field ].

Ltac copy_conjuncts facts :=
  lazymatch goal with
  | |- True => exact I
  | |- _ /\ _ =>
      split;
      [ first [ exact (proj1 facts) | exact (Thunk_le_inv (proj1 facts)) ]
      | let rest := constr:(proj2 facts) in copy_conjuncts rest ]
  end.

(** [parts] is the constructor's lemma [CA_parts]. *)
Tactic Notation "prove_le_inv" uconstr(parts) :=
  let Below := fresh "Below" in
  intros Below; apply Thunk_le, parts in Below; copy_conjuncts Below.

Ltac prove_whole below :=
  lazymatch goal with |- _ ?t _ -> _ => revert t end;
  refine (below_T _ _ _ _);
  [ intros; apply ld_Undefined | open_below below; intros; apply ld_Thunk; constructor; by_field ].

Ltac prove_case below :=
  let Below := fresh "Below" in
  intros Below ->;
  lazymatch type of Below with _ ?w _ => revert w Below end;
  open_below below;
  repeat lazymatch goal with |- ex _ => eexists end;
  split; [reflexivity | each_conjunct ltac:(assumption)].

(** * Lists *)

Lemma NilA_le {B : Type} {R : LessDefined B} : @NilA B `less_defined` NilA.
Proof. prove_le. Qed.

Lemma NilA_parts {B : Type} {R : LessDefined B} {t : T (listA B)} :
  t `less_defined` Thunk NilA -> True.
Proof. prove_parts (@below_listA B R). Qed.

Lemma NilA_le_inv {B : Type} {R : LessDefined B} : @NilA B `less_defined` NilA -> True.
Proof. prove_le_inv NilA_parts. Qed.

Lemma NilA_whole {B : Type} {R : LessDefined B} {t : T (listA B)} :
  t `less_defined` Thunk NilA -> t `less_defined` Thunk NilA.
Proof. prove_whole (@below_listA B R). Qed.

Lemma NilA_case {A B : Type} {R : LessDefined B} {E : Exact A B} {w : listA B} {v : list A} :
  w `is_approx` v -> v = [] -> w = NilA /\ True.
Proof. prove_case (@below_listA B R). Qed.

Lemma ConsA_le {B : Type} {R : LessDefined B} {x y : T B} {xs ys : T (listA B)} :
  x `less_defined` y -> xs `less_defined` ys -> ConsA x xs `less_defined` ConsA y ys.
Proof. prove_le. Qed.

Lemma ConsA_parts {B : Type} {R : LessDefined B} {t : T (listA B)} {x : T B} {xs : T (listA B)} :
  t `less_defined` Thunk (ConsA x xs) ->
  headX t `less_defined` x /\ tailX t `less_defined` xs /\ True.
Proof. prove_parts (@below_listA B R). Qed.

Lemma ConsA_le_inv {B : Type} {R : LessDefined B} {x y : T B} {xs ys : T (listA B)} :
  ConsA x xs `less_defined` ConsA y ys -> x `less_defined` y /\ xs `less_defined` ys /\ True.
Proof. prove_le_inv ConsA_parts. Qed.

Lemma ConsA_whole {B : Type} {R : LessDefined B} {t : T (listA B)} {x y : T B}
    {xs ys : T (listA B)} :
  t `less_defined` Thunk (ConsA y ys) -> headX t `less_defined` x -> tailX t `less_defined` xs ->
  t `less_defined` Thunk (ConsA x xs).
Proof. prove_whole (@below_listA B R). Qed.

Lemma ConsA_case {A B : Type} {R : LessDefined B} {E : Exact A B} {w : listA B} {v : list A} {y : A}
    {ys : list A} :
  w `is_approx` v -> v = y :: ys ->
  exists x xs, w = ConsA x xs /\ x `is_approx` y /\ xs `is_approx` ys /\ True.
Proof. prove_case (@below_listA B R). Qed.

(** * Pairs *)

Lemma pairA_le {B C : Type} {R : LessDefined B} {S : LessDefined C} {x x' : T B} {y y' : T C} :
  x `less_defined` x' -> y `less_defined` y' -> pairA x y `less_defined` pairA x' y'.
Proof. prove_le. Qed.

Lemma pairA_parts {B C : Type} {R : LessDefined B} {S : LessDefined C} {t : T (prodA B C)} {x : T B}
    {y : T C} :
  t `less_defined` Thunk (pairA x y) -> fstX t `less_defined` x /\ sndX t `less_defined` y /\ True.
Proof. prove_parts (@below_prodA B C R S). Qed.

Lemma pairA_le_inv {B C : Type} {R : LessDefined B} {S : LessDefined C} {x x' : T B} {y y' : T C} :
  pairA x y `less_defined` pairA x' y' -> x `less_defined` x' /\ y `less_defined` y' /\ True.
Proof. prove_le_inv pairA_parts. Qed.

Lemma pairA_whole {B C : Type} {R : LessDefined B} {S : LessDefined C} {t : T (prodA B C)}
    {x x' : T B} {y y' : T C} :
  t `less_defined` Thunk (pairA x' y') -> fstX t `less_defined` x -> sndX t `less_defined` y ->
  t `less_defined` Thunk (pairA x y).
Proof. prove_whole (@below_prodA B C R S). Qed.

Lemma pairA_case {A A' B C : Type} {R : LessDefined B} {S : LessDefined C} {E : Exact A B}
    {F : Exact A' C} {w : prodA B C} {v : A * A'} {x' : A} {y' : A'} :
  w `is_approx` v -> v = (x', y') ->
  exists x y, w = pairA x y /\ x `is_approx` x' /\ y `is_approx` y' /\ True.
Proof. prove_case (@below_prodA B C R S). Qed.

(** * Options *)

Lemma SomeA_le {B : Type} {R : LessDefined B} {x y : T B} :
  x `less_defined` y -> SomeA x `less_defined` SomeA y.
Proof. prove_le. Qed.

Lemma SomeA_parts {B : Type} {R : LessDefined B} {t : T (optionA B)} {x : T B} :
  t `less_defined` Thunk (SomeA x) -> someX t `less_defined` x /\ True.
Proof. prove_parts (@below_optionA B R). Qed.

Lemma SomeA_le_inv {B : Type} {R : LessDefined B} {x y : T B} :
  SomeA x `less_defined` SomeA y -> x `less_defined` y /\ True.
Proof. prove_le_inv SomeA_parts. Qed.

Lemma SomeA_whole {B : Type} {R : LessDefined B} {t : T (optionA B)} {x y : T B} :
  t `less_defined` Thunk (SomeA y) -> someX t `less_defined` x -> t `less_defined` Thunk (SomeA x).
Proof. prove_whole (@below_optionA B R). Qed.

Lemma SomeA_case {A B : Type} {R : LessDefined B} {E : Exact A B} {w : optionA B} {v : option A}
    {y : A} :
  w `is_approx` v -> v = Some y -> exists x, w = SomeA x /\ x `is_approx` y /\ True.
Proof. prove_case (@below_optionA B R). Qed.

Lemma NoneA_le {B : Type} {R : LessDefined B} : @NoneA B `less_defined` NoneA.
Proof. prove_le. Qed.

Lemma NoneA_parts {B : Type} {R : LessDefined B} {t : T (optionA B)} :
  t `less_defined` Thunk NoneA -> True.
Proof. prove_parts (@below_optionA B R). Qed.

Lemma NoneA_le_inv {B : Type} {R : LessDefined B} : @NoneA B `less_defined` NoneA -> True.
Proof. prove_le_inv NoneA_parts. Qed.

Lemma NoneA_whole {B : Type} {R : LessDefined B} {t : T (optionA B)} :
  t `less_defined` Thunk NoneA -> t `less_defined` Thunk NoneA.
Proof. prove_whole (@below_optionA B R). Qed.

Lemma NoneA_case {A B : Type} {R : LessDefined B} {E : Exact A B} {w : optionA B} {v : option A} :
  w `is_approx` v -> v = None -> w = NoneA /\ True.
Proof. prove_case (@below_optionA B R). Qed.

(* demandgen checksum a8700e4fbc4c2f41 *)
