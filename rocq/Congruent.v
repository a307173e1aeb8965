(** Proves that two terms are equal if they differ only in functions that are known to agree. *)

From DemandGen Require Import Same.

Ltac count_arguments t := lazymatch t with ?f _ => let n := count_arguments f in constr:(S n) | _ => O end.

Ltac domain f := let T := type of f in lazymatch eval hnf in T with forall _ : ?A, _ => A end.

(** [f] and [g] agree on so many arguments. If [apart] is [true], each has proofs of its own. *)
Ltac pointwise f g count apart :=
  lazymatch count with
  | O => constr:(f = g)
  | S ?fewer =>
      let a := fresh "a" in let b := fresh "b" in
      let A := domain f in let B := domain g in
      let sort := type of A in
      lazymatch constr:((apart, sort)) with
      | (true, Prop) =>
          constr:(forall (a : A) (b : B), ltac:(let rest := pointwise (f a) (g b) fewer apart in exact rest))
      | _ => constr:(forall a : A, ltac:(let rest := pointwise (f a) (g a) fewer apart in exact rest))
      end
  end.

(** The [match] at the head of [t], as a function of its scrutinee [s]. The equations that its arms
    are given about that stay as they are. *)
Ltac on_scrutinee t s := let head := head_of t in lazymatch eval pattern s at 1 in head with ?f _ => f end.

(** Splits on the scrutinees of the two sides, and leaves it to be shown that these are equal. *)
Ltac split_both s t apart :=
  lazymatch goal with |- ?lhs = ?rhs =>
    let count := count_arguments lhs in
    let l := on_scrutinee lhs s in
    let r := on_scrutinee rhs t in
    let General := fresh in
    lazymatch apart with
    | true =>
        enough (General : forall y z, y = z -> ltac:(let all := pointwise (l y) (r z) count apart in exact all));
        [apply (General s t) | intros [] ? <-; intros]
    | false =>
        let all := pointwise l r (S count) apart in
        enough (General : all) by apply (General s); intros []; intros
    end
  end.

Ltac open_subset s := lazymatch type of s with sig _ => let value := eval hnf in s in progress change s with value end.

Ltac is_function a := let T := type of a in lazymatch eval hnf in T with forall _, _ => idtac end.

Ltac differ_in_function l r :=
  lazymatch l with
  | ?f ?a =>
      lazymatch r with
      | ?g ?b => first [ assert_fails (constr_eq a b); is_function a | differ_in_function f g ]
      end
  end.

(** [call] deals with the calls of those functions. *)
Ltac congruent call :=
  cbv beta match zeta;
  first [ convertible | call |
  lazymatch goal with |- ?lhs = ?rhs =>
    let l := head_of lhs in
    let r := head_of rhs in
    lazymatch l with
    | match ?s with _ => _ end =>
        lazymatch r with match ?t with _ => _ end =>
          tryif constr_eq s t
          then first [ is_var s; destruct s | open_subset s | destruct s eqn:? | split_both s t false ]
          else split_both s t true
        end; congruent call
    | _ => tryif differ_in_function lhs rhs
           then unfold_head; symmetry; unfold_head; symmetry; congruent call
           else congruent_parts call
    end
  end ]
with congruent_parts call :=
  lazymatch goal with
  | |- ?f ?a = ?g ?b =>
      refine (@same_app _ _ f g a b _ _); [first [convertible | congruent_parts call] | congruent call]
  end.
