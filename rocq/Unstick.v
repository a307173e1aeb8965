(** Lets the [fix] on the left of an equation unfold, whichever argument Rocq has it recurse on. *)

Ltac is_applied_fix t := lazymatch t with ?f _ => is_applied_fix f | _ => is_fix t end.

Ltac split_argument_of t finish :=
  lazymatch t with ?f ?x => first [split_argument_of f finish | is_var x; destruct x; finish] end.

(** [finish] must solve its goal or fail. *)
Ltac unstick finish :=
  lazymatch goal with |- ?call = _ => is_applied_fix call; split_argument_of call finish end.
