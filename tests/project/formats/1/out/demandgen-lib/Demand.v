(** The cost monad in which demand functions are written. *)

From DemandGen Require Export Approx.

Module Tick.
  (** A value with the number of ticks that it took. *)
  Record Tick (A : Type) : Type := MkTick { cost : nat; val : A }.
  Arguments MkTick {A}.
  Arguments cost {A}.
  Arguments val {A}.

  Definition ret {A : Type} (a : A) : Tick A := MkTick 0 a.
  Definition tick : Tick unit := MkTick 1 tt.
  (* The [let] matters: naming [k (val u)] twice makes evaluation exponential. *)
  Definition bind {A B : Type} (u : Tick A) (k : A -> Tick B) : Tick B :=
    let r := k (val u) in MkTick (cost u + cost r) (val r).
End Tick.
Set Warnings "-notation-for-abbreviation".
Notation Tick := Tick.Tick.

Notation "'let+' x := u 'in' k" := (Tick.bind u (fun x => k))
  (at level 200, x pattern, right associativity).
Notation "u >> k" := (Tick.bind u (fun _ => k)) (at level 100, k at level 200, right associativity).

#[global] Instance Bottom_Tick {B : Type} {Z : Bottom B} : Bottom (Tick B) := Tick.ret bottom.

(** Runs the demand function of a suspended computation, if anything is demanded of it. *)
Definition thunkD {B C : Type} {Z : Bottom C} (f : B -> Tick C) (d : T B) : Tick C :=
  match d with Thunk d => f d | Undefined => bottom end.

(** [thunkD] over strict variables, whose least demand [idle] depends on their values. *)
Definition lazyD {B C : Type} (idle : C) (f : B -> Tick C) (d : T B) : Tick C :=
  match d with Thunk d => f d | Undefined => Tick.ret idle end.

(** The demand on a strict value [v], given the demand on a thunk that holds it. *)
Definition forceD {A B : Type} {Z : Least A B} (v : A) (d : T B) : B :=
  match d with Thunk d => d | Undefined => least v end.

(* demandgen checksum dca8b5cf8e2eba80 *)
