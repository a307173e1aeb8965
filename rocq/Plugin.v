(** The equation of a function that a plugin has defined by well-founded recursion. The proofs that
    [Program] and [Equations] have of it assume functional extensionality; these do not. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Program.Wf.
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

Ltac extensional :=
  let Same := fresh in
  let f := fresh in
  unpack; intros f ? Same; unpacked;
  congruent ltac:(idtac; lazymatch goal with
                         | |- f ?y = _ => exact (Same y)
                         | |- f ?y ?p = _ => exact (Same y p)
                         | |- _ = f ?y => exact (eq_sym (Same y))
                         | |- _ = f ?y ?p => exact (eq_sym (Same y p))
                         end).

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
  lazymatch goal with |- ?left = _ =>
    let head := head_of left in
    tryif constr_eq head f then (etransitivity; [apply equation |]) else (unfold_head; by_equation f equation)
  end.
