(** Approximations of lists, pairs and options. A type of the user's gets the same definitions,
    under the same scheme of names. *)

From DemandGen Require Export Laws.

Set Warnings "-register-all".

(** The number of evaluated constructors that are reached through recursive fields. *)
Class Spine (B : Type) := spine : B -> nat.
#[global] Hint Mode Spine ! : typeclass_instances.

#[global] Instance Spine_T {B : Type} {N : Spine B} : Spine (T B) :=
  fun t => match t with Thunk a => spine a | Undefined => 0 end.
#[global] Instance Spine_nat : Spine nat := fun _ => 1.
#[global] Instance Spine_bool : Spine bool := fun _ => 1.
#[global] Instance Spine_unit : Spine unit := fun _ => 1.

(** * Lists *)

(** A list in which any element and any tail may be left unevaluated. *)
Inductive listA (B : Type) : Type := NilA | ConsA (x : T B) (xs : T (listA B)).
Arguments NilA {B}.
Arguments ConsA {B}.

Inductive ld_listA {B : Type} (R : LessDefined B) : listA B -> listA B -> Prop :=
| ld_NilA : ld_listA R NilA NilA
| ld_ConsA x y xs ys :
    x `less_defined` y -> ld_T (ld_listA R) xs ys -> ld_listA R (ConsA x xs) (ConsA y ys).
#[global] Instance LessDefined_listA {B : Type} {R : LessDefined B} : LessDefined (listA B) :=
  ld_listA R.

(* What is assumed of the elements stays outside each [fix], so that a type can be nested in a list. *)
Definition exact_listA {A B : Type} (E : Exact A B) : list A -> listA B :=
  fix go v := match v with [] => NilA | x :: xs => ConsA (exact x) (Thunk (go xs)) end.
#[global] Instance Exact_listA {A B : Type} {E : Exact A B} : Exact (list A) (listA B) :=
  exact_listA E.

Definition lub_listA {B : Type} (L : Lub B) : listA B -> listA B -> listA B :=
  fix go a b :=
    match a, b with
    | ConsA x xs, ConsA y ys => ConsA (lub x y) (@Lub_T _ go xs ys)
    | _, _ => a
    end.
#[global] Instance Lub_listA {B : Type} {L : Lub B} : Lub (listA B) := lub_listA L.

Definition least_listA {A B : Type} (v : list A) : listA B :=
  match v with [] => NilA | _ :: _ => ConsA Undefined Undefined end.
#[global] Instance Least_listA {A B : Type} : Least (list A) (listA B) := least_listA.

Lemma below_listA {B : Type} {R : LessDefined B} (P : listA B -> Prop) (c : listA B) :
  match c with
  | NilA => P NilA
  | ConsA y ys => forall x xs, x `less_defined` y -> xs `less_defined` ys -> P (ConsA x xs)
  end -> forall a, a `less_defined` c -> P a.
Proof. prove_below. Qed.

Lemma laws_NilA {B : Type} {R : LessDefined B} {L : Lub B} : laws_at (@NilA B).
Proof. prove_laws (@below_listA B R). Qed.

Lemma laws_ConsA {B : Type} {R : LessDefined B} {L : Lub B} (x : T B) (xs : T (listA B)) :
  laws_at x -> laws_at xs -> laws_at (ConsA x xs).
Proof. prove_laws (@below_listA B R). Qed.

Definition laws_listA {B : Type} {R : LessDefined B} {L : Lub B} (laws : forall c : B, laws_at c) :=
  fix go (c : listA B) : laws_at c :=
    match c with
    | NilA => laws_NilA
    | ConsA x xs => laws_ConsA x xs (laws_T laws x) (laws_T go xs)
    end.

#[global] Instance Lawful_listA {B : Type} `{Lawful B} : Lawful (listA B).
Proof. exact (lawful_of_laws (laws_listA laws_of_lawful)). Qed.

Lemma least_at_listA {A B : Type} {R : LessDefined B} {E : Exact A B} (v : list A) :
  least_at (B := listA B) v.
Proof. destruct v; prove_least (@below_listA B R). Qed.

#[global] Instance Approximation_listA {A B : Type} `{Approximation A B}
  : Approximation (list A) (listA B).
Proof. split; [exact Lawful_listA | exact least_at_listA]. Qed.

(** The demand on the first element, given the demand on a list. *)
Definition headX {B : Type} (t : T (listA B)) : T B :=
  match t with Thunk (ConsA x _) => x | _ => Undefined end.

(** The demand on the tail, given the demand on a list. *)
Definition tailX {B : Type} (t : T (listA B)) : T (listA B) :=
  match t with Thunk (ConsA _ xs) => xs | _ => Undefined end.

(** The number of evaluated cells, and [n] more if the end of the list is evaluated. *)
Fixpoint sizeX' {B : Type} (n : nat) (d : listA B) : nat :=
  match d with
  | NilA => n
  | ConsA _ xs => S match xs with Thunk rest => sizeX' n rest | Undefined => 0 end
  end.

(** [sizeX'] of a suspended list: 0 if it is not evaluated. *)
Definition sizeX {B : Type} (n : nat) (t : T (listA B)) : nat :=
  match t with Thunk d => sizeX' n d | Undefined => 0 end.

#[global] Instance Spine_listA {B : Type} : Spine (listA B) := sizeX' 1.

(** Induction with a hypothesis for the tail, when it is evaluated. *)
Fixpoint listA_ind' {B : Type} (P : listA B -> Prop) (on_NilA : P NilA)
    (on_ConsA : forall x xs, when_forced P xs -> P (ConsA x xs)) (d : listA B) {struct d} : P d :=
  match d with
  | NilA => on_NilA
  | ConsA x xs => on_ConsA x xs (when_forced_all (listA_ind' P on_NilA on_ConsA) xs)
  end.

(** * Pairs *)

(** A pair in which either side may be left unevaluated. *)
Inductive prodA (B C : Type) : Type := pairA (x : T B) (y : T C).
Arguments pairA {B C}.

Inductive ld_prodA {B C : Type} (R : LessDefined B) (S : LessDefined C)
    : prodA B C -> prodA B C -> Prop :=
| ld_pairA x x' y y' :
    x `less_defined` x' -> y `less_defined` y' -> ld_prodA R S (pairA x y) (pairA x' y').
#[global] Instance LessDefined_prodA {B C : Type} {R : LessDefined B} {S : LessDefined C}
  : LessDefined (prodA B C) := ld_prodA R S.

Definition exact_prodA {A A' B C : Type} (E : Exact A B) (F : Exact A' C) (v : A * A') : prodA B C :=
  match v with (x, y) => pairA (exact x) (exact y) end.
#[global] Instance Exact_prodA {A A' B C : Type} {E : Exact A B} {F : Exact A' C}
  : Exact (A * A') (prodA B C) := exact_prodA E F.

Definition lub_prodA {B C : Type} (L : Lub B) (K : Lub C) (a b : prodA B C) : prodA B C :=
  match a, b with pairA x y, pairA x' y' => pairA (lub x x') (lub y y') end.
#[global] Instance Lub_prodA {B C : Type} {L : Lub B} {K : Lub C} : Lub (prodA B C) := lub_prodA L K.

Definition least_prodA {A A' B C : Type} (v : A * A') : prodA B C := pairA Undefined Undefined.
#[global] Instance Least_prodA {A A' B C : Type} : Least (A * A') (prodA B C) := least_prodA.

Lemma below_prodA {B C : Type} {R : LessDefined B} {S : LessDefined C} (P : prodA B C -> Prop)
    (c : prodA B C) :
  match c with
  | pairA x' y' => forall x y, x `less_defined` x' -> y `less_defined` y' -> P (pairA x y)
  end -> forall a, a `less_defined` c -> P a.
Proof. prove_below. Qed.

Lemma laws_pairA {B C : Type} {R : LessDefined B} {S : LessDefined C} {L : Lub B} {K : Lub C}
    (x : T B) (y : T C) :
  laws_at x -> laws_at y -> laws_at (pairA x y).
Proof. prove_laws (@below_prodA B C R S). Qed.

Definition laws_prodA {B C : Type} {R : LessDefined B} {S : LessDefined C} {L : Lub B} {K : Lub C}
    (left : forall c : B, laws_at c) (right : forall c : C, laws_at c) (c : prodA B C) : laws_at c :=
  match c with pairA x y => laws_pairA x y (laws_T left x) (laws_T right y) end.

#[global] Instance Lawful_prodA {B C : Type} `{Lawful B} `{Lawful C} : Lawful (prodA B C).
Proof. exact (lawful_of_laws (laws_prodA laws_of_lawful laws_of_lawful)). Qed.

Lemma least_at_prodA {A A' B C : Type} {R : LessDefined B} {S : LessDefined C} {E : Exact A B}
    {F : Exact A' C} (v : A * A') :
  least_at (B := prodA B C) v.
Proof. destruct v; prove_least (@below_prodA B C R S). Qed.

#[global] Instance Approximation_prodA {A A' B C : Type} `{Approximation A B} `{Approximation A' C}
  : Approximation (A * A') (prodA B C).
Proof. split; [exact Lawful_prodA | exact least_at_prodA]. Qed.

(** The demand on the first side, given the demand on a pair. *)
Definition fstX {B C : Type} (t : T (prodA B C)) : T B :=
  match t with Thunk (pairA x _) => x | Undefined => Undefined end.

(** The demand on the second side, given the demand on a pair. *)
Definition sndX {B C : Type} (t : T (prodA B C)) : T C :=
  match t with Thunk (pairA _ y) => y | Undefined => Undefined end.

#[global] Instance Spine_prodA {B C : Type} : Spine (prodA B C) := fun _ => 1.

(** * Options *)

(** An option whose content may be left unevaluated. *)
Inductive optionA (B : Type) : Type := SomeA (x : T B) | NoneA.
Arguments SomeA {B}.
Arguments NoneA {B}.

Inductive ld_optionA {B : Type} (R : LessDefined B) : optionA B -> optionA B -> Prop :=
| ld_SomeA x y : x `less_defined` y -> ld_optionA R (SomeA x) (SomeA y)
| ld_NoneA : ld_optionA R NoneA NoneA.
#[global] Instance LessDefined_optionA {B : Type} {R : LessDefined B} : LessDefined (optionA B) :=
  ld_optionA R.

Definition exact_optionA {A B : Type} (E : Exact A B) (v : option A) : optionA B :=
  match v with Some x => SomeA (exact x) | None => NoneA end.
#[global] Instance Exact_optionA {A B : Type} {E : Exact A B} : Exact (option A) (optionA B) :=
  exact_optionA E.

Definition lub_optionA {B : Type} (L : Lub B) (a b : optionA B) : optionA B :=
  match a, b with SomeA x, SomeA y => SomeA (lub x y) | _, _ => a end.
#[global] Instance Lub_optionA {B : Type} {L : Lub B} : Lub (optionA B) := lub_optionA L.

Definition least_optionA {A B : Type} (v : option A) : optionA B :=
  match v with Some _ => SomeA Undefined | None => NoneA end.
#[global] Instance Least_optionA {A B : Type} : Least (option A) (optionA B) := least_optionA.

Lemma below_optionA {B : Type} {R : LessDefined B} (P : optionA B -> Prop) (c : optionA B) :
  match c with
  | SomeA y => forall x, x `less_defined` y -> P (SomeA x)
  | NoneA => P NoneA
  end -> forall a, a `less_defined` c -> P a.
Proof. prove_below. Qed.

Lemma laws_SomeA {B : Type} {R : LessDefined B} {L : Lub B} (x : T B) :
  laws_at x -> laws_at (SomeA x).
Proof. prove_laws (@below_optionA B R). Qed.

Lemma laws_NoneA {B : Type} {R : LessDefined B} {L : Lub B} : laws_at (@NoneA B).
Proof. prove_laws (@below_optionA B R). Qed.

Definition laws_optionA {B : Type} {R : LessDefined B} {L : Lub B} (laws : forall c : B, laws_at c)
    (c : optionA B) : laws_at c :=
  match c with SomeA x => laws_SomeA x (laws_T laws x) | NoneA => laws_NoneA end.

#[global] Instance Lawful_optionA {B : Type} `{Lawful B} : Lawful (optionA B).
Proof. exact (lawful_of_laws (laws_optionA laws_of_lawful)). Qed.

Lemma least_at_optionA {A B : Type} {R : LessDefined B} {E : Exact A B} (v : option A) :
  least_at (B := optionA B) v.
Proof. destruct v; prove_least (@below_optionA B R). Qed.

#[global] Instance Approximation_optionA {A B : Type} `{Approximation A B}
  : Approximation (option A) (optionA B).
Proof. split; [exact Lawful_optionA | exact least_at_optionA]. Qed.

(** The demand on the content, given the demand on an option. *)
Definition someX {B : Type} (t : T (optionA B)) : T B :=
  match t with Thunk (SomeA x) => x | _ => Undefined end.

#[global] Instance Spine_optionA {B : Type} : Spine (optionA B) := fun _ => 1.

(* demandgen checksum 1e1f45b7bb865420 *)
