(** What every generated [Defs.v] imports and re-exports. *)

From DemandGen Require Export Base Approx Demand Clairvoyance Data DataFacts.

(* demandgen checksum f44f63193dd37b00 *)
