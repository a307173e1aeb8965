(** Lets the [fix] on the left of an equation unfold, whichever argument Rocq has it recurse on. *)

From DemandGen Require Export Heads.

Ltac is_applied_fix t := lazymatch t with ?f _ => is_applied_fix f | _ => is_fix t end.

Ltac split_argument_of t finish :=
  lazymatch t with ?f ?x => first [split_argument_of f finish | is_var x; destruct x; finish] end.

(** [finish] must solve its goal or fail. *)
Ltac unstick finish :=
  lazymatch goal with |- ?call = _ => is_applied_fix call; split_argument_of call finish end.

Ltac with_head t h := lazymatch t with ?f ?a => let g := with_head f h in constr:(g a) | _ => h end.

(** [t] with the constant, the [let] or the [fix] at its head unfolded, given to [go_on]. *)
Ltac unfolded t go_on :=
  let put body := (let u := with_head t body in let u := eval cbv beta in u in go_on u) in
  let head := head_of t in
  lazymatch head with
  | let x := ?value in @?body x => put (body value)
  | _ =>
      tryif is_fix head
      then (let u := eval cbv beta fix in t in assert_fails (constr_eq u t); go_on u)
      else (is_const head;
            with_strategy transparent [head]
              (let body := eval cbv delta [head] in head in assert_fails (constr_eq body head); put body))
  end.

Ltac unfold_head :=
  lazymatch goal with |- @eq ?T ?lhs ?rhs => unfolded lhs ltac:(fun u => change_no_check (@eq T u rhs)) end.
