(** The head of an application, for tactics. *)

Ltac head_of t := lazymatch t with ?f _ => head_of f | _ => t end.
Ltac constructed t := let head := head_of t in is_constructor head.
