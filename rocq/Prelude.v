(** What every generated [Defs.v] imports and re-exports. It names no file that another one exports,
    since an import with a filter follows every path. *)

From DemandGen Require Export Demand Clairvoyance DataFacts.
