(** How Cost.v takes a theorem from a proof that stands elsewhere, or from a conjecture. *)

From DemandGen Require Export CostArith.
From DemandGen Require Steps.

(** Stops at what [proof] mentions, which is the instance that a section assumes. *)
Ltac revert_for proof :=
  repeat lazymatch goal with
         | H : _ |- _ => lazymatch proof with context [H] => fail | _ => revert H end
         end.

(** Rocq may put a pattern for the matched variable in the arms of one statement and not of the
    other. The two agree once that variable is taken apart. *)
Ltac same_by_cases :=
  first [ exact (fun same => same)
        | match goal with |- context [match ?x with _ => _ end] => is_var x; destruct x end;
          same_by_cases ].

Ltac by_instance proof :=
  lazymatch goal with
  | |- forall _, _ =>
      let y := fresh in
      intro y; first [ by_instance (proof y) | revert y; generalize proof; unfold Steps.Step.After; same_by_cases ]
  | _ => generalize proof; unfold Steps.Step.After; same_by_cases
  end.

(** Ends a proof with one of the same statement. *)
Ltac by_proof proof := revert_for proof; first [ exact proof | by_instance proof ].

(** The same with the conjecture that has its statement. *)
Ltac leave_open conjecture := by_proof conjecture.

(** Proves the goal by [lemma], after giving it those of the proofs [(tt, p1, ..., pn)] that it
    takes as hypotheses. *)
Ltac by_lemma lemma proofs :=
  let rec supply rest :=
    lazymatch rest with
    | (?others, ?proof) =>
        first [ let applied := constr:(lemma proof) in by_lemma applied proofs | supply others ]
    end in
  first [ revert_for lemma; exact lemma
        | solve [ intros; apply lemma; assumption ]
        | lazymatch type of lemma with _ -> _ => supply proofs end ].

(** [abstract] has the kernel check the proof at once, so that a faulty one is a failure here and
    not an error at [Qed]. *)
Tactic Notation "attempt" tactic3(tac) := abstract (solve [tac]).
