(** Approximations: values in which some thunks are left unevaluated. *)

From DemandGen Require Export Base.

(** A thunk that was evaluated to [x], or one that nobody needed. *)
Inductive T (A : Type) : Type := Thunk (x : A) | Undefined.
Arguments Thunk {A}.
Arguments Undefined {A}.

(** [a `less_defined` b]: [a] is [b] with more thunks left unevaluated. *)
Class LessDefined (B : Type) := less_defined : B -> B -> Prop.
(** The approximation in which every thunk is evaluated. *)
Class Exact (A B : Type) := exact : A -> B.
(** The approximation of a value in which no thunk is evaluated. *)
Class Least (A B : Type) := least : A -> B.
(** The join of two approximations of one value. *)
Class Lub (B : Type) := lub : B -> B -> B.
(** The demand that asks for nothing. *)
Class Bottom (B : Type) := bottom : B.
#[global] Hint Mode LessDefined ! : typeclass_instances.
#[global] Hint Mode Exact - ! : typeclass_instances.
#[global] Hint Mode Least - ! : typeclass_instances.
#[global] Hint Mode Lub ! : typeclass_instances.
#[global] Hint Mode Bottom ! : typeclass_instances.

Infix "`less_defined`" := less_defined (at level 70).
Notation "d `is_approx` v" := (less_defined d (exact v)) (at level 70).

(** The order is a preorder, and [lub] is a least upper bound wherever there is an upper bound. *)
Class Lawful (B : Type) {R : LessDefined B} {L : Lub B} : Prop := {
  ld_refl : forall a : B, a `less_defined` a;
  ld_trans : forall a b c : B, a `less_defined` b -> b `less_defined` c -> a `less_defined` c;
  lub_spec : forall a b c : B, a `less_defined` c -> b `less_defined` c ->
    a `less_defined` lub a b /\ b `less_defined` lub a b /\ lub a b `less_defined` c }.
#[global] Hint Mode Lawful ! - - : typeclass_instances.

(** [B] is a type of approximations of [A]: all that theorems assume of a type parameter. *)
Class Approximation (A B : Type) {R : LessDefined B} {L : Lub B} {E : Exact A B} {Z : Least A B}
    : Prop := {
  approximation_lawful : Lawful B;
  least_spec : forall (v : A) (a : B), a `is_approx` v -> least v `less_defined` a }.
#[global] Hint Mode Approximation - ! - - - - : typeclass_instances.
#[global] Hint Extern 1 (Lawful _) =>
  simple eapply @approximation_lawful; eassumption : typeclass_instances.
(* From [exact x = x], unification may find the body of an instance rather than its name. *)
#[global] Hint Extern 2 (@Approximation ?A ?B _ _ ?E _) =>
  lazymatch E with context [fun _ => _] =>
    let named := constr:(_ : Approximation A B) in exact named
  end : typeclass_instances.

(** * Thunks *)

Inductive ld_T {B : Type} (R : LessDefined B) : T B -> T B -> Prop :=
| ld_Undefined t : ld_T R Undefined t
| ld_Thunk a b : a `less_defined` b -> ld_T R (Thunk a) (Thunk b).
#[global] Instance LessDefined_T {B : Type} {R : LessDefined B} : LessDefined (T B) := ld_T R.
#[global] Instance Exact_T {A B : Type} {E : Exact A B} : Exact A (T B) := fun v => Thunk (exact v).
#[global] Instance Least_T {A B : Type} : Least A (T B) := fun _ => Undefined.
#[global] Instance Bottom_T {B : Type} : Bottom (T B) := Undefined.
#[global] Instance Lub_T {B : Type} {L : Lub B} : Lub (T B) := fun s t =>
  match s, t with
  | Thunk a, Thunk b => Thunk (lub a b)
  | Undefined, _ => t
  | _, Undefined => s
  end.

#[global] Instance Lawful_T {B : Type} `{Lawful B} : Lawful (T B).
Proof.
  split.
  - intros [a|]; constructor. apply ld_refl.
  - intros s t u [|a b Hab] Hbc; inversion Hbc; constructor. eapply ld_trans; eassumption.
  - intros s t u [|a c Ha] Hb.
    + repeat split; [constructor | destruct t; constructor; apply ld_refl | assumption].
    + inversion Hb as [|b ? Hbc].
      * repeat split; constructor; [apply ld_refl | assumption].
      * destruct (lub_spec a b c Ha Hbc) as (? & ? & ?). now repeat split; constructor.
Qed.

#[global] Instance Approximation_T {A B : Type} `{Approximation A B} : Approximation A (T B).
Proof. split; [apply Lawful_T | constructor]. Qed.

(** * Numbers, booleans and [unit] are their own approximations *)

#[global] Instance LessDefined_nat : LessDefined nat := eq.
#[global] Instance Exact_nat : Exact nat nat := fun v => v.
#[global] Instance Least_nat : Least nat nat := fun v => v.
#[global] Instance Lub_nat : Lub nat := fun a _ => a.
#[global] Instance Lawful_nat : Lawful nat.
Proof. split; cbv; intuition congruence. Qed.
#[global] Instance Approximation_nat : Approximation nat nat.
Proof. split; [apply Lawful_nat | now intros v a ->]. Qed.

#[global] Instance LessDefined_bool : LessDefined bool := eq.
#[global] Instance Exact_bool : Exact bool bool := fun v => v.
#[global] Instance Least_bool : Least bool bool := fun v => v.
#[global] Instance Lub_bool : Lub bool := fun a _ => a.
#[global] Instance Lawful_bool : Lawful bool.
Proof. split; cbv; intuition congruence. Qed.
#[global] Instance Approximation_bool : Approximation bool bool.
Proof. split; [apply Lawful_bool | now intros v a ->]. Qed.

#[global] Instance LessDefined_unit : LessDefined unit := eq.
#[global] Instance Exact_unit : Exact unit unit := fun v => v.
#[global] Instance Least_unit : Least unit unit := fun v => v.
#[global] Instance Lub_unit : Lub unit := fun a _ => a.
#[global] Instance Lawful_unit : Lawful unit.
Proof. split; cbv; intuition congruence. Qed.
#[global] Instance Approximation_unit : Approximation unit unit.
Proof. split; [apply Lawful_unit | now intros v a ->]. Qed.

(** * The demands on several parameters

    A pair in the source program is [prodA] instead. *)

Inductive ld_args {B C : Type} (R : LessDefined B) (S : LessDefined C) : B * C -> B * C -> Prop :=
| ld_pair a a' b b' : a `less_defined` a' -> b `less_defined` b' -> ld_args R S (a, b) (a', b').
#[global] Instance LessDefined_args {B C : Type} {R : LessDefined B} {S : LessDefined C}
  : LessDefined (B * C) := ld_args R S.
#[global] Instance Lub_args {B C : Type} {L : Lub B} {K : Lub C} : Lub (B * C) :=
  fun a b => (lub (fst a) (fst b), lub (snd a) (snd b)).
#[global] Instance Bottom_args {B C : Type} {Z : Bottom B} {Y : Bottom C} : Bottom (B * C) :=
  (bottom, bottom).
#[global] Instance Bottom_unit : Bottom unit := tt.

#[global] Instance Lawful_args {B C : Type} `{Lawful B} `{Lawful C} : Lawful (B * C).
Proof.
  split.
  - intros [a b]. constructor; apply ld_refl.
  - intros p q r [a a' b b' Ha Hb] Hqr. inversion Hqr. constructor; eapply ld_trans; eassumption.
  - intros p q r [a c a' c' Ha Ha'] Hq. inversion Hq as [b ? b' ? Hb Hb'].
    destruct (lub_spec a b c Ha Hb) as (? & ? & ?), (lub_spec a' b' c' Ha' Hb') as (? & ? & ?).
    now repeat split.
Qed.

#[global] Instance Exact_args {A B A' B' : Type} {E : Exact A B} {F : Exact A' B'}
  : Exact (A * A') (B * B') := fun p => (exact (fst p), exact (snd p)).

(* demandgen checksum 2c6dde4e400e16cc *)
