(** What a stub has of the library. *)

From DemandGen Require CostArith.
Export -(notations) CostArith.
From DemandGen Require Export Notations.
