(** Proves that two terms are equal if they differ only in functions that are known to agree. *)

From DemandGen Require Import Same.

Ltac domain f := let T := type of f in lazymatch eval hnf in T with forall _ : ?A, _ => A end.

(** Gives [l] the arguments of [lhs], and [r] those of [rhs], but any proofs in place of theirs. If
    [apart] is [true], each side has proofs of its own. *)
Ltac pointwise l r lhs rhs apart finish :=
  lazymatch lhs with
  | ?f ?a =>
      lazymatch rhs with ?g ?b =>
        pointwise l r f g apart ltac:(fun l r =>
          let p := fresh "p" in let q := fresh "q" in
          let P := domain l in let Q := domain r in
          let sort := type of P in
          lazymatch constr:((apart, sort)) with
          | (true, Prop) => constr:(forall (p : P) (q : Q), ltac:(let rest := finish (l p) (r q) in exact rest))
          | (false, Prop) => constr:(forall p : P, ltac:(let rest := finish (l p) (r p) in exact rest))
          | _ => finish (l a) (r b)
          end)
      end
  | _ => finish l r
  end.

(** The [match] at the head of [t], as a function of its scrutinee [s]. The equations that its arms
    are given about that stay as they are. *)
Ltac on_scrutinee t s := let head := head_of t in lazymatch eval pattern s at 1 in head with ?f _ => f end.

(** Splits on the scrutinees of the two sides, and leaves it to be shown that these are equal. *)
Ltac split_both s t apart :=
  lazymatch goal with |- ?lhs = ?rhs =>
    let l := on_scrutinee lhs s in
    let r := on_scrutinee rhs t in
    let agree y z := pointwise (l y) (r z) lhs rhs apart ltac:(fun a b => constr:(a = b)) in
    let T := type of s in
    let General := fresh in
    lazymatch apart with
    | true =>
        enough (General : forall y z : T, y = z -> ltac:(let all := agree y z in exact all));
        [apply (General s t) | intros [] ? <-; intros]
    | false =>
        enough (General : forall y : T, ltac:(let all := agree y y in exact all)) by apply (General s);
        intros []; intros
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
