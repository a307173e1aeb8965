(** How Cost.v takes a theorem from a proof that stands elsewhere, or from a conjecture. *)

From DemandGen Require Export CostArith.

Ltac revert_all := repeat lazymatch goal with H : _ |- _ => revert H end.

(** Ends a proof with one of a convertible statement. *)
Ltac by_proof proof := revert_all; exact proof.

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
  first [ revert_all; exact lemma
        | solve [ intros; apply lemma; assumption ]
        | lazymatch type of lemma with _ -> _ => supply proofs end ].

(** [abstract] has the kernel check the proof at once, so that a faulty one is a failure here and
    not an error at [Qed]. *)
Tactic Notation "attempt" tactic3(tac) := abstract (solve [tac]).
