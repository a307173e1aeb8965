(** The one place that imports Rocq's standard library. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export Arith Bool Lia List RelationClasses.
Export ListNotations.
From Coq Require BinInt Znat.
