(* Instances of the standard library's functors. *)
Require Import Mergesort MSetAVL OrdersEx.
Module S := MSetAVL.Make Nat_as_OT.
