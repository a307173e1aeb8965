(** The search for proofs of the obligations that are not claims about one function. *)

From DemandGen Require Export CostAuto AmortizedCall.
Import Auto.

(** An operation's inequality when the demand on its result is the least. *)
Ltac prove_unused functions known :=
  let fs := unfold_each functions in
  recall known; cbv zeta;
  lazymatch goal with |- context [Tick.cost ?call] =>
    let head := head_of call in
    pose proof (seen head);
    pattern (Tick.cost call), (Tick.val call);
    lazymatch goal with |- ?Q _ _ => change (After call Q) end;
    lazymatch entry fs head with function _ _ _ _ _ ?f_eq ?fD_eq ?fD_approx =>
      enter_demand call f_eq fD_eq fD_approx
    end
  end;
  run fs.

Ltac prove_subadditive version := fail.
Ltac prove_least_potential version := fail.
