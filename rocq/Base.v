(** What every generated file has of Rocq's standard library. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export Arith Bool Lia List RelationClasses.
Export ListNotations.
From Coq Require BinInt Znat Sumbool.
