(** Every notation of the library but that of [optimistic], whose token would keep an intro pattern
    from starting with two brackets. *)

From DemandGen Require Export Demand.
From DemandGen Require Clairvoyance.
Export Clairvoyance.MonadNotations.
