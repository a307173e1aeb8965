(** The one place that imports Rocq's standard library. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export Arith Bool Lia List RelationClasses.
Export ListNotations.

(* demandgen checksum 62055d048416d9a3 *)
