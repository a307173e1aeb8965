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

(** Splits on [s], innermost match first. An earlier split on the same term decides this one. *)
Ltac split_on s :=
  lazymatch s with
  | context [match ?inner with _ => _ end] => split_on inner
  | context [let _ := _ in _] => cbv zeta
  | _ =>
      tryif is_var s then destruct s else
      match goal with
      | Known : ?t = ?value |- _ =>
          assert_fails (is_var value); unify s t; change (s = value) in Known; rewrite Known
      | _ => lazymatch type of s with sumbool _ _ => split_decision s end
      | _ => let value := eval hnf in s in constructed value; change s with value
      | _ => destruct s eqn:?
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
  first [ convertible | discriminate |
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

(** The goal is [source = core], once the function on the left is unfolded. *)
Ltac same_function :=
  cbv beta delta [fst snd andb orb]; first [same_value | unstick ltac:(idtac; same_value)].
