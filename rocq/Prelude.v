(** What every generated [Defs.v] imports and re-exports. *)

From DemandGen Require Export Base Approx Demand Clairvoyance Data DataFacts.
