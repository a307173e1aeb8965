(** The equation of a function that a plugin has defined by well-founded recursion. The proofs that
    [Program] and [Equations] have of it assume functional extensionality; these do not. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Peano_dec Program.Wf.
From DemandGen Require Import Same Congruent.

(** Takes apart the tuple into which the parameters have been packed. *)
Ltac unpack :=
  lazymatch goal with
  | |- forall _ : ?T, _ =>
      let x := fresh in intro x;
      let rec go x :=
        let T := type of x in let T := eval hnf in T in
        lazymatch T with
        | ?packed _ _ =>
            tryif (let first := fresh in let rest := fresh in
                   lazymatch packed with @prod => fail | @sum => fail | _ => idtac end;
                   destruct x as [first rest]; go rest) then idtac else idtac
        | _ => idtac
        end in
      go x
  end.

Ltac unpacked := cbv beta zeta; cbn beta match delta [projT1 projT2 proj1_sig].

Ltac known f Same :=
  lazymatch goal with
  | |- f ?y = _ => exact (Same y)
  | |- f ?y ?p = _ => exact (Same y p)
  | |- _ = f ?y => exact (eq_sym (Same y))
  | |- _ = f ?y ?p => exact (eq_sym (Same y p))
  end.

(** Two calls that are given proofs of [_ < _], of which there is at most one. *)
Ltac same_call f Same :=
  let again := congruent ltac:(idtac; same_call f Same) in
  let regardless a b p q :=
    (let p' := fresh in let q' := fresh in
     generalize p q; tryif constr_eq a b then idtac else replace b with a by again;
     intros p' q'; rewrite (Peano_dec.le_unique _ _ p' q'); known f Same) in
  lazymatch goal with |- ?lhs = ?rhs =>
    let l := head_of lhs in
    let r := head_of rhs in
    first [constr_eq l f | constr_eq r f];
    first [ known f Same
          | lazymatch goal with
            | |- _ (exist _ ?a ?p) = _ (exist _ ?b ?q) => regardless a b p q
            | |- _ ?a ?p = _ ?b ?q => regardless a b p q
            end ]
  end.

Ltac extensional :=
  let Same := fresh in
  let f := fresh in
  unpack; intros f ? Same; unpacked; congruent ltac:(idtac; same_call f Same).

(** Replaces the call on the left by its body. *)
Ltac by_fixpoint :=
  lazymatch goal with
  | |- Program.Wf.Fix_sub ?A ?R ?wf ?P ?F ?x = _ =>
      refine (eq_trans (Program.Wf.Fix_eq A R wf P F _ x) _); [extensional |]
  | |- @Init.Wf.Fix ?A ?R ?wf ?P ?F ?x = _ =>
      refine (eq_trans (@Init.Wf.Fix_eq A R wf P F _ x) _); [extensional |]
  | _ => unfold_head; by_fixpoint
  end;
  unpacked.

(** The same for [Function], whose [equation] for [f] assumes nothing. *)
Ltac by_equation f equation :=
  lazymatch goal with |- ?lhs = _ =>
    let head := head_of lhs in
    tryif constr_eq head f then (etransitivity; [apply equation |]) else (unfold_head; by_equation f equation)
  end.
