(** The search for proofs of the obligations that are not claims about one function. *)

From DemandGen Require Export CostAuto AmortizedCall.
