(** The search for proofs of the obligations that are not claims about one function. *)

From DemandGen Require Export CostAuto AmortizedCall.
Import Auto.

(** An operation's inequality when the demand on its result is the least. *)
Tactic Notation "prove_unused" constr(functions) constr(known) :=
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

(** Induction on [version], for all values of everything else: the types of its approximations
    change along a polymorphic recursion. *)
Ltac induct_on_version version :=
  repeat match goal with H : _ |- _ => assert_fails (constr_eq H version); revert H end;
  induction version; intros.

(** Adds what a hypothesis of the induction says of each join of two unknown demands. *)
Ltac learn_joins :=
  repeat match goal with
  | |- context [?measure (lub ?a ?b)] =>
      is_var a; is_var b; first_sight (measure (lub a b));
      match goal with IH : forall _, _ |- _ =>
        let Fact := fresh "Fact" in
        first [ eassert (Fact : measure (lub a b) <= _) by (simple eapply IH; (eassumption || typeclasses eauto))
              | eassert (Fact : _ -> measure (lub a b) <= _) by (simple eapply IH; (eassumption || typeclasses eauto)) ];
        revert Fact
      end
  end.

Ltac prove_subadditive version :=
  induct_on_version version;
  lazymatch goal with |- _ (lub ?a ?b) <= _ => split_on_value a; split_on_value b end;
  close_with ltac:(idtac; learn_joins).

Ltac prove_least_potential version := destruct version; close_with idtac.
