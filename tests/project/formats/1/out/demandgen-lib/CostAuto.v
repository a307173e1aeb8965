(** The search for proofs of claims.

    A claim is proved by recursion on the function's own decreasing argument. The body of the demand
    function is run symbolically, one path at a time; each call is replaced by what is known of it;
    and arithmetic closes the path. Throughout, [fs] is the list of the [Auto.Function]s in reach. *)

From DemandGen Require Export CostFacts.
Import Auto.

(** * Facts at a call *)

(** The hypotheses that match [select], as a tuple. *)
Ltac hypotheses select found :=
  match goal with
  | H : ?P |- _ =>
      let _ := match goal with _ => select P end in
      lazymatch found with context [H] => fail | _ => hypotheses select (found, H) end
  | _ => found
  end.

Ltac for_each items act :=
  lazymatch items with
  | (?others, ?item) => for_each others act; act item
  | tt => idtac
  end.

Ltac is_fact P :=
  lazymatch P with Recursion _ => fail | Pending _ => fail | context [@About] => idtac end.

Ltac facts_on head :=
  hypotheses ltac:(fun P => lazymatch P with context [head] => is_fact P end) tt.

(** Proves the leading premises of [F] that say that a demand fits its value. *)
Ltac discharge F :=
  lazymatch type of F with
  | ?d `less_defined` ?top -> _ =>
      first [ match goal with H : d `less_defined` _ |- _ => specialize (F H) end
            | let Fits := fresh "Approx" in
              assert (Fits : d `less_defined` top) by prove_approx; specialize (F Fits) ];
      discharge F
  | Part ?x -> _ => specialize (F (part x)); discharge F
  | _ => idtac
  end.

(** Adds what [fact] says of [call] to the goal, as a premise. *)
Ltac use_fact call fact :=
  let F := fresh "Fact" in
  eassert (F : About call _) by (simple eapply fact; typeclasses eauto);
  apply about_proof in F; discharge F; cbv beta zeta delta [After Holds] in F; revert F.

Ltac use_facts call :=
  let head := head_of call in
  let facts := facts_on head in
  for_each facts ltac:(fun fact => try use_fact call fact).

Ltac each_call f arity act :=
  lazymatch arity with
  | 0 => match goal with |- context [f] => act f end
  | 1 => match goal with |- context [f ?a] => act (f a) end
  | 2 => match goal with |- context [f ?a ?b] => act (f a b) end
  | 3 => match goal with |- context [f ?a ?b ?c] => act (f a b c) end
  | 4 => match goal with |- context [f ?a ?b ?c ?d] => act (f a b c d) end
  | 5 => match goal with |- context [f ?a ?b ?c ?d ?e] => act (f a b c d e) end
  | 6 => match goal with |- context [f ?a ?b ?c ?d ?e ?g] => act (f a b c d e g) end
  | 7 => match goal with |- context [f ?a ?b ?c ?d ?e ?g ?h] => act (f a b c d e g h) end
  | 8 => match goal with |- context [f ?a ?b ?c ?d ?e ?g ?h ?i] => act (f a b c d e g h i) end
  end.

Ltac first_sight call :=
  lazymatch goal with _ : Seen call |- _ => fail | _ => pose proof (seen call) end.

(** Calls [use] on a hypothesis [call = body], an instance of [equation]. *)
Ltac with_body call equation use :=
  let Body := fresh "Body" in
  eassert (Body : call = _) by (simple eapply equation; typeclasses eauto);
  use Body; clear Body.

(** Adds what is known of each join of two unknown demands on one value. *)
Ltac learn_joins :=
  repeat match goal with
  | _ : ?a `is_approx` ?v |- context [@lub ?B ?L ?a ?b] =>
      is_var a; is_var b; first_sight (@lub B L a b, v);
      let facts := facts_on (@lub) in
      for_each facts ltac:(fun fact => try use_fact (@lub B L a b, v) fact)
  end.

(** Adds what is known of each pure call in the goal. *)
Ltac learn fs :=
  let rec each rest :=
    lazymatch rest with
    | [] => idtac
    | function ?role _ ?arity ?f _ ?f_eq _ _ :: ?others =>
        repeat each_call f arity ltac:(fun call =>
          lazymatch role with
          | unfolded => with_body call f_eq ltac:(fun Body => rewrite Body); cbv zeta
          | _ => first_sight call; use_facts call
          end);
        each others
    end in
  repeat progress each fs; learn_joins.

(** The entry of [fs] whose pure or demand function is [head]. *)
Ltac entry fs head :=
  lazymatch fs with
  | ?first :: ?others =>
      lazymatch first with
      | function _ _ _ head _ _ _ _ => first
      | function _ _ _ _ head _ _ _ => first
      | _ => entry others head
      end
  end.

(** * Induction *)

(** A candidate binds its types, then the decreasing argument, then the rest. *)
Ltac count_types P :=
  lazymatch P with
  | forall _ : Type, _ =>
      let rest := lazymatch P with forall A : Type, @?Q A => eval cbv beta in (Q unit) end in
      let n := count_types rest in constr:(S n)
  | _ => constr:(0)
  end.

(** The guard checker takes no element of the decreasing argument for a part of it. *)
Ltac note_elements X :=
  lazymatch X with ?F ?A => note_elements F; pose proof (seen A) | _ => idtac end.

Ltac is_element x :=
  idtac; let X := type of x in lazymatch goal with _ : Seen X |- _ => idtac end.

Ltac start_recursion :=
  let is_inner := lazymatch goal with _ : Recursion _ |- _ => constr:(true) | _ => constr:(false) end in
  let IH := fresh "IH" in
  let P := lazymatch goal with |- ?P => P end in
  lazymatch count_types P with
  | 0 => fix IH 1 | 1 => fix IH 2 | 2 => fix IH 3 | 3 => fix IH 4 | 4 => fix IH 5 | 5 => fix IH 6
  end;
  change (Recursion P) in IH;
  repeat lazymatch goal with |- forall _ : Type, _ => intro end;
  let x := fresh "x" in intro x; pose proof (part x);
  lazymatch is_inner with false => let X := type of x in note_elements X | true => idtac end.

(** [proof] at the decreasing argument [x]. *)
Ltac apply_to proof x :=
  match goal with
  | _ => constr:(proof x)
  | _ => constr:(proof _ x)
  | _ => constr:(proof _ _ x)
  | _ => constr:(proof _ _ _ x)
  | _ => constr:(proof _ _ _ _ x)
  | _ => constr:(proof _ _ _ _ _ x)
  end.

Ltac for_each_field value act :=
  lazymatch value with
  | ?rest ?x => for_each_field rest act; try (is_var x; assert_fails (is_type x); act x)
  | _ => idtac
  end.

(** Whether a proof of the candidate [P] could be applied to [x]. *)
Ltac takes P x :=
  let H := fresh in assert_succeeds (assert (P -> True) by (intro H; let _ := apply_to H x in exact I)).

Ltac pending_claims := hypotheses ltac:(fun P => lazymatch P with Pending _ => idtac end) tt.

(** After a split on a [Part], gives the hypotheses of the induction for each of its fields.
    [prove] is used on the pending claims, by a recursion of their own inside this one. *)
Ltac descend prove :=
  repeat match goal with
  | Whole : Part ?value |- _ =>
      constructed value; clear Whole;
      let recursions := hypotheses ltac:(fun P => lazymatch P with Recursion _ => idtac end) tt in
      let claims := lazymatch goal with _ : Together |- _ => pending_claims | _ => constr:(tt) end in
      for_each_field value ltac:(fun x =>
        assert_fails (is_element x); pose proof (part x);
        for_each recursions ltac:(fun IH => try (let H := apply_to IH x in pose proof H));
        for_each claims ltac:(fun Claim => try
          lazymatch type of Claim with Pending ?P =>
            takes P x;
            let H := fresh "Helper" in
            assert (H : P) by (clear Claim; timeout 10 prove);
            let applied := apply_to H x in pose proof applied; clear H
          end))
  end.

(** Counts from the last argument. *)
Ltac argument call index :=
  lazymatch call with ?f ?x => lazymatch index with 0 => x | S ?n => argument f n end end.

Ltac for_last_arguments call count act :=
  lazymatch count with
  | 0 => idtac
  | S ?n => lazymatch call with ?f ?x => act x; for_last_arguments f n act end
  end.

(** Makes the goal a fact about [call], and starts an induction on it. *)
Ltac induct_on call decreasing varying :=
  let x := argument call decreasing in
  is_var x;
  for_last_arguments call varying ltac:(fun y => try (is_var y;
    repeat match goal with H : ?P |- _ =>
      lazymatch P with context [y] => idtac end;
      lazymatch P with
      | _ `less_defined` _ => fail
      | Part _ => fail
      | context [@About] => clear H
      | Seen _ => clear H
      | _ => revert H
      end
    end));
  for_last_arguments call varying ltac:(fun y => try (is_var y;
    repeat match goal with
    | H : context [y] |- _ => revert H
    end));
  apply (@about_proof _ call);
  for_last_arguments call varying ltac:(fun y => try (is_var y; assert_fails (constr_eq x y); revert y));
  induction x; intros; apply about; intros.

(** * Running a body *)

Ltac unfold_call call equation :=
  with_body call equation ltac:(fun Body =>
    repeat match goal with H : ?P |- _ =>
      lazymatch P with
      | context [@About] => fail
      | Seen _ => fail
      | context [call] => assert_fails (constr_eq H Body); rewrite Body in H; cbv zeta in H
      end
    end;
    try rewrite Body; cbv zeta).

(** Calls [use] on a hypothesis that is [fD_approx] at [call]. *)
Ltac with_bounds call fD_approx use :=
  let Bounds := fresh "Approx" in
  eassert (Bounds : _ -> Tick.val call `less_defined` _)
    by (simple eapply fD_approx; typeclasses eauto);
  use Bounds.

(* The demand function goes first, since the demand in [call] may mention the pure call. *)
Ltac enter_demand call f_eq fD_eq fD_approx :=
  with_body call fD_eq ltac:(fun Body => rewrite Body);
  with_bounds call fD_approx ltac:(fun Bounds =>
    lazymatch type of Bounds with _ `is_approx` ?pure -> _ =>
      first [ discharge Bounds; clear Bounds; unfold_call pure f_eq
            | unfold_call pure f_eq; try discharge Bounds; clear Bounds ]
    end);
  cbv zeta.

(** A bound with a subtraction says more of a call that is known to tick. *)
Ltac note_tick call fD_eq :=
  lazymatch goal with |- context [_ - _] =>
    let Ticks := fresh "Ticks" in
    assert (Ticks : 1 <= Tick.cost call)
      by (with_body call fD_eq ltac:(fun Body => rewrite Body);
          lazymatch goal with |- _ <= Tick.cost (Tick.tick >> _) => apply le_n_S, Nat.le_0_l end);
    revert Ticks
  end.

Ltac summarise call fD_eq fD_approx :=
  with_bounds call fD_approx ltac:(fun Bounds =>
    first [ discharge Bounds; revert Bounds | clear Bounds ]);
  lazymatch goal with
  | |- ?Bounds -> After _ ?Q => change (Bounds -> Q (Tick.cost call) (Tick.val call))
  | |- After _ ?Q => change (Q (Tick.cost call) (Tick.val call))
  end;
  use_facts call; try note_tick call fD_eq;
  generalize (Tick.cost call) (Tick.val call); intros; cbv beta; invert_approx.

(** A result such as [None] tends to come from a base case, which costs less than the claims allow. *)
Ltac asks_for_constant call :=
  lazymatch call with _ ?d =>
    constructed d; lazymatch d with _ ?last => is_type last | _ => idtac end
  end.

Ltac split_path fs s :=
  lazymatch s with
  | match ?inner with _ => _ end => split_path fs inner
  | _ =>
      let head := head_of s in
      first [ lazymatch entry fs head with function unfolded _ _ _ _ ?f_eq _ _ => unfold_call s f_eq end
            | split_on_value s ]
  end.

(** Ends a path. The calls on which it has split are shown to [learn], as the goal has lost them. *)
Ltac finish fs :=
  repeat match goal with H : About _ _ |- _ =>
    apply about_proof in H; try discharge H; unfold After, Holds in H
  end;
  let splits := hypotheses ltac:(fun P => lazymatch P with _ = ?value => constructed value end) tt in
  for_each splits ltac:(fun H => lazymatch type of H with ?s = _ => generalize (mentioned s) end);
  learn fs;
  intros;
  repeat match goal with H : Mentioned _ |- _ => clear H end;
  close_with ltac:(learn fs).

(** A demand that has been taken apart tells which branch its value comes from. *)
Ltac follow_demand fs :=
  repeat match goal with
  | _ : ?d `is_approx` match ?s with _ => _ end |- _ => constructed d; split_path fs s
  end.

(** Runs the body in an [After] or [Holds] goal to the end of every path. *)
Ltac run fs :=
  follow_demand fs;
  descend ltac:(prove_claim fs);
  cbv beta match zeta;
  lazymatch goal with
  | |- After ?u ?Q =>
      lazymatch u with
      | Tick.bind ?w ?k => refine (after_bind w k Q _); run fs
      | Tick.tick => change (Q 1 tt); run fs
      | Tick.ret ?v => change (Q 0 v); run fs
      | @bottom _ (@Bottom_Tick _ ?Z) => let v := eval cbv in Z in change (Q 0 v); run fs
      | thunkD ?f (Thunk ?d) => change (After (f d) Q); run fs
      | lazyD _ ?f (Thunk ?d) => change (After (f d) Q); run fs
      | @thunkD _ _ ?Z _ Undefined => let v := eval cbv in Z in change (Q 0 v); run fs
      | lazyD ?v _ Undefined => change (Q 0 v); run fs
      | thunkD _ ?t => split_on_value t; run fs
      | lazyD _ _ ?t => split_on_value t; run fs
      | match ?s with _ => _ end => split_path fs s; run fs
      | _ =>
          let head := head_of u in
          lazymatch entry fs head with function ?role _ _ _ _ ?f_eq ?fD_eq ?fD_approx =>
            lazymatch role with
            | unfolded => enter_demand u f_eq fD_eq fD_approx; invert_approx; run fs
            | summarised =>
                first [ summarise u fD_eq fD_approx; run fs
                      | asks_for_constant u; first_sight (head, tt);
                        enter_demand u f_eq fD_eq fD_approx; invert_approx; run fs ]
            | inner ?decreasing ?varying =>
                first [ summarise u fD_eq fD_approx; run fs
                      | first_sight head;
                        induct_on u (S decreasing) (S varying);
                        lazymatch goal with |- After ?call _ =>
                          enter_demand call f_eq fD_eq fD_approx
                        end;
                        invert_approx; run fs ]
            end
          end
      end
  | |- Holds ?v ?Q =>
      match v with
      | context [match ?s with _ => _ end] => split_path fs s; first [run fs | fail 2]
      | _ => change (Q v); cbv beta; finish fs
      | _ =>
          let head := head_of v in
          lazymatch entry fs head with
          | function unfolded _ _ _ _ ?f_eq _ _ => unfold_call v f_eq
          | function (inner ?decreasing ?varying) _ _ _ _ ?f_eq _ _ =>
              first_sight head; induct_on v decreasing varying;
              lazymatch goal with |- Holds ?call _ => unfold_call call f_eq end
          end;
          run fs
      end
  | _ => finish fs
  end

with prove_claim fs :=
  first [ assert_succeeds (intros; lazymatch goal with |- About ?key _ =>
            let head := head_of key in
            lazymatch entry fs head with function _ false _ _ _ _ _ _ => idtac end end)
        | start_recursion ];
  intros;
  lazymatch goal with |- About ?call _ =>
    apply about; cbv zeta;
    let head := head_of call in
    pose proof (seen head);
    lazymatch entry fs head with
    | function _ _ _ head _ ?f_eq _ _ =>
        pattern call; lazymatch goal with |- ?Q _ => change (Holds call Q) end; unfold_call call f_eq
    | function _ _ _ _ _ ?f_eq ?fD_eq ?fD_approx =>
        intro; pattern (Tick.cost call), (Tick.val call);
        lazymatch goal with |- ?Q _ _ => change (After call Q) end;
        enter_demand call f_eq fD_eq fD_approx
    end
  end;
  run fs.

(** * The search *)

Ltac by_known :=
  first [ match goal with H : ?P |- _ => is_fact P; by_fact H end | intro; by_known ].

(** Uses the user's [proof], whose hypotheses must be among the facts. *)
Ltac by_hand proof :=
  first [ solve [ intros; apply about; intros; apply proof; assumption ]
        | lazymatch type of proof with ?Premise -> _ =>
            let Earlier := fresh "Earlier" in
            assert (Earlier : Premise) by by_known;
            let applied := constr:(proof Earlier) in by_hand applied
          end ].

Ltac try_guesses fs alternatives :=
  lazymatch alternatives with
  | [] => idtac
  | ?P :: ?others =>
      first [ assert P by timeout 10 (abstract (prove_claim fs)) | try_guesses fs others ]
  end.

Ltac try_alone fs candidates :=
  lazymatch candidates with
  | [] => idtac
  | ?candidate :: ?others =>
      lazymatch candidate with
      | guess ?alternatives => try_guesses fs alternatives
      | claim ?P => first [ assert P by attempt prove_claim fs | pose proof (pending P) ]
      | written ?P ?proof =>
          first [ assert P by attempt by_hand proof
                | assert P by attempt prove_claim fs
                | pose proof (pending P) ]
      end;
      try_alone fs others
  end.

(** Tries the claims that failed once more, now with each other's help and that of later ones. *)
Ltac try_together fs :=
  let claims := pending_claims in
  let last := lazymatch goal with H : _ |- _ => H end in
  tryif constr_eq claims (tt, last) then clear last else
  for_each claims ltac:(fun Claim =>
    lazymatch type of Claim with Pending ?P =>
      clear Claim; try assert P by (pose proof together; attempt prove_claim fs)
    end).

(* Each fact gets a name of its own; otherwise a proof would repeat those of all its callees. *)
Ltac recall definitions :=
  let rec add facts :=
    lazymatch facts with
    | nothing => idtac
    | fact ?P ?proof ?rest => assert P by abstract (exact proof); add rest
    end in
  lazymatch definitions with
  | [] => idtac
  | ?name :: ?others =>
      let facts := eval cbv beta zeta delta [name] in name in add facts; recall others
  end.

Ltac unfold_each definitions :=
  lazymatch definitions with
  | [] => constr:(@nil Function)
  | ?name :: ?others =>
      let first := eval cbv delta [name] in name in
      let rest := unfold_each others in constr:(first :: rest)
  end.

(** Proves [Auto.Facts] by those of the [candidates] that can be proved from the [known] facts. *)
Tactic Notation "search" constr(functions) uconstr(known) constr(candidates) :=
  let fs := unfold_each functions in
  let definitions := eval cbv beta in (known : list Facts) in
  recall definitions;
  let Start := fresh "Start" in
  pose proof (seen tt) as Start;
  try_alone fs candidates;
  try_together fs;
  repeat lazymatch goal with
  | H : ?P |- _ => lazymatch P with Seen _ => fail | _ => refine (fact P H _); clear H end
  end;
  exact nothing.

(* demandgen checksum 3348986df7b38827 *)
