(** What the proofs of Correct.v are made of. *)

From DemandGen Require Export Walk Same.
From DemandGen Require Decision.

(** Lets a [fix] on the value in the thunk [t] unfold. *)
Ltac open_thunk t := let value := fresh in case t; [intros value; case value; intros | ].
