(** What a stub has of the library, if its source has amortized claims. *)

From DemandGen Require AmortizedAuto.
Export -(notations) AmortizedAuto.
From DemandGen Require Export Notations.
