(** Proves that a pure function equals its reading in the core. The two differ only in the order in
    which they inspect values, in where they bind them, and in what they have unfolded, so a case
    analysis settles it. *)

From DemandGen Require Export Unstick.

(** The core has [test] for the decision [d]. *)
Class Decides {P Q : Prop} (d : {P} + {Q}) (test : bool) : Prop :=
  decides : test = if d then true else false.
#[global] Hint Mode Decides - - ! - : typeclass_instances.

Lemma same_let {A B : Type} {a b : A} {f g : A -> B} :
  a = b -> (forall x, a = x -> f x = g x) -> (let x := a in f x) = (let x := b in g x).
Proof. intros <- Same. now apply Same. Qed.

Lemma same_app {A B : Type} {f g : A -> B} {a b : A} : f = g -> a = b -> f a = g b.
Proof. now intros -> ->. Qed.

Ltac convertible := lazymatch goal with |- ?a = _ => change (a = a); exact eq_refl end.

(** Splits on a decision of Rocq's, for which the core has the comparison that it decides. *)
Ltac split_decision d :=
  let Same := fresh in
  pose proof (_ : Decides d _) as Same; red in Same;
  lazymatch type of Same with ?test = _ =>
    destruct d;
    try match goal with Known : ?t = _ |- _ => unify t test; discriminate (eq_trans (eq_sym Known) Same) end
  end.

(** A definition by tactics passes what it knows of [s] into the match on it. The proofs in there speak
    of [s] itself, so only the scrutinee can be made a variable. *)
Ltac split_dependent s :=
  match goal with |- context Around [?cases ?known] =>
    lazymatch cases with match s with _ => _ end => idtac end;
    match cases with context Hole [s] =>
      let T := type of s in
      let x := fresh "subject" in
      let k := fresh "known" in
      let f := constr:(fun x : T => ltac:(let body := context Hole [x] in exact body)) in
      lazymatch f with fun x => match x with _ => _ end => idtac end;
      let Cases := fresh in
      enough (Cases : forall x k, s = x -> ltac:(let goal := context Around [f x k] in exact goal))
        by exact (Cases s known eq_refl);
      intros x; destruct x; intros ? ?
    end
  end.

(** Splits on [s], innermost match first. An earlier split on the same term decides this one. *)
Ltac split_on s :=
  lazymatch s with
  | context [match ?inner with _ => _ end] => split_on inner
  | context [let _ := _ in _] => cbv zeta
  | _ =>
      tryif is_var s then destruct s else
      match goal with
      | |- context [(let _ := _ in _) _] => progress cbv zeta
      | |- context [let _ := @eq_refl _ _ in _] => progress cbv zeta
      | Known : ?t = ?value |- _ =>
          assert_fails (is_var value); unify s t; change (s = value) in Known;
          first [rewrite Known | etransitivity; [| symmetry; rewrite Known; exact eq_refl]]
      | _ => lazymatch type of s with sumbool _ _ => split_decision s end
      | _ => let value := eval hnf in s in constructed value; change s with value
      | _ => destruct s eqn:?
      | _ => split_dependent s
      end
  end.

(** For a scrutinee that the other side has inlined. *)
Ltac unfold_scrutinee s :=
  lazymatch head_of s with
  | match ?inner with _ => _ end => unfold_scrutinee inner
  | _ => unfolded s ltac:(fun u => change s with u)
  end.

Ltac differ_in_head :=
  lazymatch goal with |- ?a = ?b => let f := head_of a in let g := head_of b in assert_fails (constr_eq f g) end.

Ltac same_value :=
  cbv beta match;
  first [ convertible | discriminate | assumption |
  lazymatch goal with
  | |- _ = match ?s with _ => _ end => split_on s; same_value
  | |- match ?s with _ => _ end = _ => first [ split_on s; same_value | unfold_scrutinee s; same_value ]
  | |- (let x := ?a in @?f x) = (let y := ?b in @?g y) =>
      let Same := fresh in
      tryif (assert_fails (idtac; constructed a); assert (Same : a = b) by same_value)
      then refine (@same_let _ _ a b f g Same _); clear Same; intros ? ?; same_value
      else change (f a = (let y := b in g y)); same_value
  | |- (let x := ?a in @?f x) = ?rest => change (f a = rest); same_value
  | |- ?rest = (let y := ?b in @?g y) => change (rest = g b); same_value
  | _ =>
      first [ same_parts
            | progress subst; same_value
            | progress cbv zeta; cbv beta fix; same_value
            | lazymatch goal with |- context [match ?s with _ => _ end] => split_on s end; same_value
            | cbn in * |-; congruence
            | differ_in_head; unfold_head; same_value ]
  end ]
with same_parts :=
  lazymatch goal with
  | |- ?f ?a = ?g ?b =>
      refine (@same_app _ _ f g a b _ _); [first [convertible | same_parts] | same_value]
  end.

(** Both sides are an inner [fix] on the same last argument. The core has given its own a name. *)
Ltac same_recursion :=
  try lazymatch goal with |- @eq ?T ?lhs ?rhs =>
        let head := head_of rhs in is_const head; unfolded rhs ltac:(fun u => change (@eq T lhs u))
      end;
  cbv zeta;
  lazymatch goal with |- ?f ?x = ?g ?x =>
    is_applied_fix f; is_applied_fix g; induction x; cbv beta fix; same_value
  end.

(** The goal is [source = core], once the function on the left is unfolded. *)
Ltac same_function :=
  cbv beta delta [fst snd andb orb]; first [same_value | unstick ltac:(idtac; same_value) | same_recursion].
