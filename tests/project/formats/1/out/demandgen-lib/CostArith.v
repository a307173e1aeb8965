(** Closes what is left of a claim once a path through the function has been chosen. *)

From DemandGen Require Export CostCases.

Ltac is_arithmetic P :=
  lazymatch P with
  | _ <= _ => idtac
  | _ < _ => idtac
  | _ >= _ => idtac
  | _ > _ => idtac
  | @eq nat _ _ => idtac
  | @eq bool _ _ => idtac
  | _ /\ _ => idtac
  | _ \/ _ => idtac
  | _ <-> _ => idtac
  | False => idtac
  | ~ ?Q => is_arithmetic Q
  | match _ with _ => _ end => idtac
  | _ = ?value => assert_fails (constructed value)
  | _ -> ?Q => is_arithmetic Q
  | _ `less_defined` _ => fail
  | ?predicate ?value =>
      (* A defined property of a value, such as an invariant. *)
      let head := head_of predicate in is_const head;
      lazymatch type of P with Prop => lazymatch type of value with Prop => fail | _ => idtac end end
  end.

(** The goal takes in every fact that matters, so that later steps need to look nowhere else. *)
Ltac gather_facts :=
  repeat match goal with
  | H : (_ <=? _) = true |- _ => apply Nat.leb_le in H
  | H : (_ <=? _) = false |- _ => apply Nat.leb_gt in H
  | H : (_ <? _) = true |- _ => apply Nat.ltb_lt in H
  | H : (_ <? _) = false |- _ => apply Nat.ltb_ge in H
  | H : (_ =? _) = true |- _ => apply Nat.eqb_eq in H
  | H : (_ =? _) = false |- _ => apply Nat.eqb_neq in H
  | H : ?P |- _ => is_arithmetic P; revert H
  end.

(** Evaluates measures and pure functions on constructors, and leaves arithmetic alone. *)
Ltac compute_measures :=
  repeat match goal with
  | Known : ?s = ?value |- context [?s] => constructed value; rewrite Known
  | |- context [@spine (T (listA ?B)) ?N ?t] => change (@spine (T (listA B)) N t) with (sizeX 1 t)
  | |- context [@spine (listA ?B) ?N ?d] => change (@spine (listA B) N d) with (sizeX' 1 d)
  | |- context [@spine ?B ?N ?d] =>
      let instance := head_of N in
      let value := eval cbv beta delta [instance] in (N d) in
      let head := head_of value in
      tryif is_fix head then change (@spine B N d) with (N d) else change (@spine B N d) with value
  | |- context [sizeX ?n (Thunk ?d)] => change (sizeX n (Thunk d)) with (sizeX' n d)
  | |- context [sizeX ?n (@Undefined ?B)] => change (sizeX n (@Undefined B)) with 0
  | |- context [sizeX' ?n (@NilA ?B)] => change (sizeX' n (@NilA B)) with n
  | |- context [sizeX' ?n (ConsA ?x ?xs)] => change (sizeX' n (ConsA x xs)) with (S (sizeX n xs))
  | |- context [@lub nat ?L ?a ?b] => change (@lub nat L a b) with a
  | |- context [@lub bool ?L ?a ?b] => change (@lub bool L a b) with a
  | |- context [?a ^ S ?b] => rewrite (Nat.pow_succ_r' a b)
  | |- context [?a ^ 0] => change (a ^ 0) with 1
  | |- context [?a ^ (?b + 1)] => rewrite (Nat.add_1_r b)
  | |- context [?a ^ (1 + ?b)] => change (1 + b) with (S b)
  | |- _ =>
      progress cbn - [Nat.add Nat.sub Nat.mul Nat.div Nat.modulo Nat.pow Nat.min Nat.max Nat.pred
                      Nat.log2 Nat.sqrt Nat.div2 Nat.leb Nat.ltb Nat.eqb
                      sizeX sizeX' spine lub exact less_defined]
  end.

Ltac is_plain d := first [is_var d | constructed d].

Ltac joins_unknowns d :=
  idtac; lazymatch d with lub ?a ?b => is_var a; is_var b end.

(** A thunk that is only measured is seldom worth a split: [lia] takes its measure for an unknown. *)
Ltac is_measured t :=
  is_var t;
  lazymatch goal with |- context [match t with Thunk d => ?measure d | Undefined => 0 end] => idtac end.

(** Splits on one thing that keeps the goal from being arithmetic. *)
Ltac split_obstacle :=
  match goal with
  | |- context [?a <=? ?b] => destruct (Nat.leb_spec a b)
  | |- context [?a <? ?b] => destruct (Nat.ltb_spec a b)
  | |- context [?a =? ?b] => destruct (Nat.eqb_spec a b)
  | |- context [?a && ?b] => split_on_value (a && b)
  | |- context [?a || ?b] => split_on_value (a || b)
  | _ : ?d `is_approx` ?v, _ : ?e `is_approx` ?v |- _ =>
      (* Two demands on one value agree on its constructor and its strict fields. *)
      is_var v; constructed d; assert_fails (constr_eq d e); split_on_value v
  | |- context [match ?s with _ => _ end] => assert_fails (is_measured s); split_on_value s
  | |- context [match ?s with _ => _ end] => split_on_value s
  | |- context [?measure (@least ?A ?B ?Z ?v)] => split_on_value (@least A B Z v)
  | |- context [sizeX _ ?t] => assert_fails (is_plain t); split_on_value t
  | |- context [sizeX' _ ?d] =>
      assert_fails (is_plain d); assert_fails (joins_unknowns d); split_on_value d
  | |- context [negb ?a] => split_on_value (negb a)
  | |- context [?f (@lub ?B ?L ?a ?b)] =>
      first [constructed a | constructed b]; split_on_value (@lub B L a b)
  | |- context [Nat.max ?a ?b] =>
      lazymatch goal with |- context [_ ^ Nat.max a b] =>
        let Order := fresh in
        let Value := fresh in
        destruct (Nat.max_spec a b) as [ [Order Value] | [Order Value] ]; rewrite Value; clear Value
      end
  end.

Ltac add_fact proof :=
  let P := type of proof in
  lazymatch goal with
  | _ : P |- _ => fail
  | _ => pose proof proof
  end.

Lemma pow_facts a b c : S a ^ b >= 1 /\ (b <= c -> S a ^ b <= S a ^ c).
Proof.
  split; [| now apply Nat.pow_le_mono_r].
  change 1 with (S a ^ 0). apply Nat.pow_le_mono_r; [discriminate | apply Nat.le_0_l].
Qed.

Lemma div_facts a b : a = S b * (a / S b) + a mod S b /\ a mod S b < S b.
Proof. split; [now apply Nat.div_mod | now apply Nat.mod_upper_bound]. Qed.

(** What [lia] does not know about sizes, powers and quotients. *)
Ltac add_known_facts :=
  repeat match goal with
  | |- context [sizeX' ?n (lub ?a ?b)] =>
      generalize (sizeX'_lub n a b); generalize (sizeX' n (lub a b)); intro
  end;
  repeat match goal with
  | |- context [sizeX' 1 ?d] => add_fact (sizeX'_positive d)
  | |- context [sizeX' 0 ?d] => add_fact (sizeX'_end 1 d)
  | _ : ?d `less_defined` _ |- context [?measure ?d] =>
      is_var d;
      lazymatch goal with _ : 1 <= measure d |- _ => fail | _ => idtac end;
      assert (1 <= measure d) by (clear; destruct d; cbn; apply le_n_S, Nat.le_0_l)
  | |- context [sizeX 0 ?t] => add_fact (sizeX_end 1 t)
  | |- context [?a / S ?b] => add_fact (div_facts a b)
  | |- context [?a mod S ?b] => add_fact (div_facts a b)
  | |- context [S ?a ^ ?b] => match goal with |- context [S a ^ ?c] => add_fact (pow_facts a b c) end
  end.

(** Bounds each measured demand by the length of its list. *)
Ltac add_lengths :=
  repeat match goal with
  | H : ?d `less_defined` _ |- context [sizeX' ?n ?d] =>
      generalize (sizeX'_length n d _ H) (sizeX'_cells d _ H); clear H
  | H : ?t `less_defined` _ |- context [sizeX ?n ?t] =>
      generalize (sizeX_length n t _ H) (sizeX_cells t _ H); clear H
  end.

Ltac is_numeral n := idtac; lazymatch n with 0 => idtac | S ?m => is_numeral m end.

Ltac is_nonlinear :=
  match goal with |- context [Nat.mul ?a ?b] =>
    assert_fails (is_numeral a); assert_fails (is_numeral b)
  end.

(* While a [match] is left to split on, only the quick ways are tried. *)
Ltac by_logic :=
  let thorough :=
    lazymatch goal with |- context [match _ with _ => _ end] => constr:(false) | _ => constr:(true) end in
  intros;
  repeat match goal with Premise : ?P, Rule : ?P -> _ |- _ =>
    lazymatch type of P with Prop => specialize (Rule Premise) end
  end;
  first [ lia
        | discriminate
        | lazymatch goal with |- _ = _ => congruence end
        | constr_eq thorough true; first [congruence | intuition (congruence || lia)] ].

(* [splits] bounds the depth, since a measure that looks ahead in its argument can unfold for ever. *)
Ltac close_within splits learn :=
  gather_facts; learn; compute_measures; learn;
  first [ add_known_facts; by_logic
        | let fewer := lazymatch splits with S ?n => n | 0 => splits end in
          tryif assert_fails (constr_eq splits 0); split_obstacle then close_within fewer learn else
          first [ progress add_lengths; close_within splits learn
                | is_nonlinear; add_known_facts; timeout 10 nia ] ].

(** [learn] adds what is known of the pure calls in the goal. *)
Ltac close_with learn := close_within 24 learn.

(** Proves a goal about numbers and sizes from the hypotheses, splitting on any [match] in the way. *)
Ltac cost_arith := invert_approx; solve [close_with idtac].

(** Splits the goal into one case for each path through the demand function's body. *)
Ltac cost_cases :=
  tick_simpl; invert_approx;
  repeat match goal with |- context [match ?s with _ => _ end] => split_on_value s; tick_simpl end.

(* demandgen checksum 329f7dfad595f206 *)
