(** Proves that two terms are equal if they differ only in functions that are known to agree. *)

From DemandGen Require Import Same.

Ltac count_arguments t := lazymatch t with ?f _ => let n := count_arguments f in constr:(S n) | _ => O end.

Ltac pointwise left right count :=
  lazymatch count with
  | O => constr:(left = right)
  | S ?fewer =>
      let T := type of left in
      let a := fresh in
      lazymatch eval hnf in T with forall _ : ?A, _ =>
        constr:(forall a : A, ltac:(let rest := pointwise (left a) (right a) fewer in exact rest))
      end
  end.

(** Splits on [s] where it is matched, and not in the equations that the arms are given about it. *)
Ltac split_dependent s :=
  lazymatch goal with |- ?left = ?right =>
    let count := count_arguments left in
    let l := head_of left in let l := eval pattern s at 1 in l in
    let r := head_of right in let r := eval pattern s at 1 in r in
    lazymatch l with ?l _ => lazymatch r with ?r _ =>
      let all := pointwise l r (S count) in
      let General := fresh in
      enough (General : all) by apply (General s); intros []; intros
    end end
  end.

(** [call] deals with the calls of those functions. *)
Ltac congruent call :=
  cbv beta match zeta;
  first [ convertible | call |
  lazymatch goal with |- ?left = ?right =>
    let l := head_of left in let r := head_of right in
    lazymatch l with
    | match ?s with _ => _ end =>
        lazymatch r with match ?t with _ => _ end =>
          tryif constr_eq s t
          then first [ is_var s; destruct s | split_on_constructed s | destruct s eqn:? | split_dependent s ]
          else replace t with s by congruent call
        end; congruent call
    | _ => first [ congruent_parts call | solve [unfold_head; symmetry; unfold_head; symmetry; congruent call] ]
    end
  end ]
with congruent_parts call :=
  lazymatch goal with
  | |- ?f ?a = ?g ?b =>
      refine (@same_app _ _ f g a b _ _); [first [convertible | congruent_parts call] | congruent call]
  end
with split_on_constructed s :=
  lazymatch type of s with sig _ => let value := eval hnf in s in progress change s with value end.
