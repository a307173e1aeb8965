(* Operations at different instances of the structure, in a module, under names that the glue wants. *)
From Coq Require Import List.
Import ListNotations.

Inductive op (K V : Type) : Type := eval | demand (k : K) (v : V) (inputs : op K V).
Arguments eval {K V}.

Module Inner.
  (*@ amortized <= 0 *)
  Definition start (K V : Type) : op K V := eval.
End Inner.

(*@ amortized <= length (@nil V) + 1 *)
Definition start {V} (o : op nat V) (vs : V) (_ : unit) (output : bool) : op nat V := demand _ _ 0 vs o.

(*@ amortized <= 1 *)
Definition operations {K X Y} (Good : op K (list X)) (out : Y) : Y * op K (list X) := (out, Good).
