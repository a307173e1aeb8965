(** Lets the [fix] on the left of an equation unfold, whichever argument Rocq has it recurse on. *)

Ltac is_applied_fix t := lazymatch t with ?f _ => is_applied_fix f | _ => is_fix t end.

Ltac split_argument_of t finish :=
  lazymatch t with ?f ?x => first [split_argument_of f finish | is_var x; destruct x; finish] end.

(** [finish] must solve its goal or fail. *)
Ltac unstick finish :=
  lazymatch goal with |- ?call = _ => is_applied_fix call; split_argument_of call finish end.

Ltac head_of t := lazymatch t with ?f _ => head_of f | _ => t end.

Ltac with_head t h := lazymatch t with ?f ?a => let g := with_head f h in constr:(g a) | _ => h end.

(** Replaces the constant or the [let] at the head of the left side by what it stands for. *)
Ltac unfold_head :=
  lazymatch goal with |- @eq ?T ?lhs ?rhs =>
    let put body := (let t := with_head lhs body in change_no_check (@eq T t rhs); cbv beta) in
    let head := head_of lhs in
    lazymatch head with
    | let x := ?value in @?body x => put (body value)
    | _ => is_const head;
           with_strategy transparent [head] (let body := eval cbv delta [head] in head in
                                             assert_fails (constr_eq body head); put body)
    end
  end.
