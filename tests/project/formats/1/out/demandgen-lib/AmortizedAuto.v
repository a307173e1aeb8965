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
  first [induction version | destruct version]; intros.

(** Adds what a hypothesis of the induction says of each join of two unknown demands. *)
Ltac use_induction :=
  repeat match goal with
  | |- context [?measure (lub ?a ?b)] =>
      is_var a; is_var b; first_sight (measure, a, b);
      match goal with IH : forall x, @?P x |- _ =>
        let Fact := fresh "Fact" in
        let instance := (simple eapply IH; (eassumption || typeclasses eauto)) in
        first [ eassert (Fact : measure (lub a b) <= _) by instance
              | eassert (Fact : _ -> measure (lub a b) <= _) by instance ];
        revert Fact
      end
  end.

(** Two demands on one value agree on its constructor. *)
Ltac follow_demands :=
  repeat match goal with _ : ?d `is_approx` ?v |- _ =>
    is_var v; constructed d; split_on_value v
  end.

Ltac close_joins := close_with ltac:(follow_demands; use_induction).

(** The three numbers are those of one of the rows. *)
Fixpoint among (x y z : nat) (rows : list (nat * nat * nat)) : Prop :=
  match rows with
  | [] => False
  | (a, b, c) :: rows => x = a /\ y = b /\ z = c \/ among x y z rows
  end.

Lemma among_here x y z rows : among x y z ((x, y, z) :: rows).
Proof. now left. Qed.

Lemma among_later x y z row rows : among x y z rows -> among x y z (row :: rows).
Proof. destruct row as ((a & b) & c). now right. Qed.

(** Lists the values that three terms can have together, if all are numerals. *)
Ltac tabulate x y z :=
  let Table := fresh "Table" in
  let rec fill :=
    follow_demands;
    lazymatch goal with
    | |- context [match ?s with _ => _ end] => split_on_value s; fill
    | |- among ?x ?y ?z _ =>
        is_numeral x; is_numeral y; is_numeral z;
        repeat first [apply among_here | apply among_later]
    end in
  eassert (Table : among x y z _) by fill;
  match type of Table with context [?rest] => is_evar rest; unify rest (@nil (nat * nat * nat)) end;
  cbv [among] in Table; revert Table.

(** A potential tends to add up what it finds in each field. Settling the fields one at a time
    spares going through the product of their cases. *)
Ltac settle_fields :=
  repeat match goal with
  | |- context [match lub ?a ?b with Thunk d => @?forced d | Undefined => ?skipped end] =>
      let weigh t := eval cbv beta in
        (match t return nat with Thunk d => forced d | Undefined => skipped end) in
      let joined := weigh (lub a b) in
      let left := weigh a in
      let right := weigh b in
      first_sight joined;
      first [ tabulate joined left right
            | let Sum := fresh "Sum" in
              assert (Sum : joined <= left + right) by close_joins; revert Sum ]
  end.

Ltac prove_subadditive version :=
  induct_on_version version;
  lazymatch goal with |- _ (lub ?a ?b) <= _ => split_on_value a; split_on_value b end;
  lazymatch goal with |- _ (lub ?a ?b) <= _ => split_on_value (lub a b) end;
  compute_measures; settle_fields; close_joins.

Ltac prove_least_potential version := destruct version; close_with idtac.

(** Proves [Auto.Facts] by [P] if [tac] proves it, and by no fact otherwise. *)
Tactic Notation "search_for" constr(P) "by" tactic3(tac) :=
  let H := fresh "Law" in
  first [ assert (H : P) by attempt tac; exact (fact P H nothing) | exact nothing ].

(** [prove_subadditive], for the statement in the form that searches take. *)
Ltac subadditive_fact :=
  intros;
  lazymatch goal with |- About (_, ?version) _ => apply about; prove_subadditive version end.

(* demandgen checksum 5925c7e218840194 *)
