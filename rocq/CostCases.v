(** Case analysis on values and demands, which keeps track of what approximates what.

    The tactics work for any data type, because a constructor [CA] has the fields of [C] in order. *)

From DemandGen Require Export CostRules Heads.
From DemandGen Require Import Order.

Ltac is_type t := idtac; lazymatch type of t with Type => idtac | Set => idtac end.

(** [t] with its head evaluated; fails unless that gives a constructor. *)
Ltac as_constructed t :=
  let value := eval hnf in t in
  let _ := match goal with _ => constructed value end in
  value.

(** [x1 `is_approx` y1 /\ ... /\ True] for the fields of [CA xs] and [C ys]. *)
Ltac fields_approx d v :=
  lazymatch d with
  | ?d' ?x =>
      lazymatch v with ?v' ?y =>
        lazymatch type of x with
        | Type => constr:(True)
        | Set => constr:(True)
        | _ => let rest := fields_approx d' v' in constr:(x `is_approx` y /\ rest)
        end
      end
  | _ => constr:(True)
  end.

(** [CA (lub x1 y1) ...] for [CA xs] and [CA ys]. *)
Ltac fields_lub a b :=
  lazymatch a with
  | ?a' ?x =>
      lazymatch b with ?b' ?y =>
        lazymatch type of x with
        | Type => a
        | Set => a
        | _ => let rest := fields_lub a' b' in constr:(rest (lub x y))
        end
      end
  | _ => a
  end.

Ltac split_hypothesis H :=
  lazymatch type of H with
  | True => clear H
  | _ /\ _ => let Left := fresh "Approx" in destruct H as [Left H]; split_hypothesis H
  | _ => idtac
  end.

(** Takes apart every hypothesis that a constructor approximates a constructor. *)
Ltac invert_approx :=
  repeat match goal with
  | H : @less_defined ?B _ ?d ?top |- _ =>
      lazymatch B with
      | unit => clear H
      | nat => is_var d; cbv [less_defined LessDefined_nat exact Exact_nat] in H; subst d
      | bool => is_var d; cbv [less_defined LessDefined_bool exact Exact_bool] in H; subst d
      | prod _ _ =>
          lazymatch d with
          | (?a, ?b) =>
              lazymatch top with exact (?x, ?y) =>
                let Both := fresh "Approx" in
                assert (Both : a `is_approx` x /\ b `is_approx` y) by exact (args_le_inv H);
                clear H; split_hypothesis Both
              end
          | _ => is_var d; destruct d
          end
      | _ =>
          constructed d;
          lazymatch top with exact ?v =>
              lazymatch d with
              | Undefined => clear H
              | Thunk ?forced =>
                  let Forced := fresh "Approx" in
                  assert (Forced : forced `is_approx` v) by exact (Thunk_le_inv H); clear H
              | _ =>
                  let value := as_constructed v in
                  let top := eval hnf in top in
                  let c := head_of d in
                  let c' := head_of top in
                  tryif constr_eq c c'
                  then let fields := fields_approx d value in
                       let Fields := fresh "Approx" in
                       assert (Fields : fields)
                         by (clear - H; inversion H; repeat apply conj;
                             first [exact I | assumption | subst; exact eq_refl]);
                       clear H; split_hypothesis Fields
                  else (exfalso; clear - H; solve [inversion H])
              end
          end
      end
  end.

Ltac replace_everywhere s value := progress change s with value in *.

Ltac rewrite_everywhere Equation s :=
  repeat match goal with
  | H : context [s] |- _ => assert_fails (constr_eq H Equation); rewrite Equation in H
  end;
  try rewrite Equation.

(** Makes progress on [s], by computing it or by splitting on what blocks it. *)
Ltac decide_on s :=
  tryif is_var s then destruct s else
  lazymatch s with
  | match ?inner with _ => _ end => decide_on inner
  | @lub nat _ ?a _ => replace_everywhere s a
  | @lub bool _ ?a _ => replace_everywhere s a
  | lub Undefined ?b => replace_everywhere s b
  | lub (Thunk ?a) Undefined => replace_everywhere s (Thunk a)
  | lub ?a ?b =>
      tryif constructed a then
        tryif constructed b then
          let c := head_of a in
          let c' := head_of b in
          tryif constr_eq c c' then let value := fields_lub a b in replace_everywhere s value
          else replace_everywhere s a
        else decide_on b
      else decide_on a
  | bottom => let value := eval hnf in s in replace_everywhere s value
  | least ?v => first [ let value := as_constructed s in replace_everywhere s value | decide_on v ]
  | _ =>
      first [ match goal with Known : s = ?value |- _ =>
                constructed value; progress rewrite_everywhere Known s
              end
            | look_inside s
            | destruct s eqn:? ]
  end
(* Projections and boolean connectives are one [match] under a name. *)
with look_inside s :=
  let head := head_of s in
  let body := eval cbv beta zeta delta [head] in s in
  lazymatch body with
  | match ?inner with _ => _ end =>
      tryif constructed inner
      then let value := eval cbv beta match in body in replace_everywhere s value
      else decide_on inner
  end.

Ltac split_on_value s := decide_on s; cbv beta match in *; try discriminate; invert_approx.

(** Proves that a demand built from known demands approximates its value. *)
Ltac prove_approx :=
  cbv beta match zeta;
  lazymatch goal with
  | |- @less_defined ?B _ ?d ?top =>
      first
        [ match goal with H : d `less_defined` _ |- _ => exact H end
        | lazymatch d with
          | Undefined => apply Undefined_le
          | @bottom (T _) _ => apply Undefined_le
          | Thunk ?forced =>
              lazymatch top with exact ?v =>
                refine (Thunk_le (_ : forced `is_approx` v)); prove_approx
              end
          | lub _ _ => apply lub_le; prove_approx
          | exact _ => apply same_le
          | least _ => apply least_le, same_le
          | _ =>
              lazymatch top with exact ?v =>
                first
                  [ lazymatch B with nat => idtac | bool => idtac | unit => idtac end;
                    cbv [less_defined LessDefined_nat LessDefined_bool LessDefined_unit
                         exact Exact_nat Exact_bool Exact_unit];
                    congruence
                  | constructed d;
                    let value := as_constructed v in
                    let fields := fields_approx d value in
                    let Fields := fresh "Approx" in
                    assert (Fields : fields) by (repeat apply conj; first [exact I | prove_approx]);
                    split_hypothesis Fields; once (constructor; first [assumption | reflexivity])
                  | tryif first [is_var d | constructed d]
                    then assert_fails (constructed v); split_on_value v
                    else split_on_value d;
                    prove_approx ]
              end
          end ]
  end.
