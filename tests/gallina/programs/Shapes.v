From Coq Require Import Arith Bool List.
Import ListNotations.

(* Data types of every shape. *)

Inductive void : Type := .
Inductive single : Type := Single.
Inductive endless : Type := More (rest : endless).
Inductive colour := Red | Black | Grey (shade : nat) (light : bool).
Inductive tagged (Phantom : Type) := Tag : nat -> unit -> tagged Phantom.
Inductive either (A B : Type) := Left (a : A) | Right (b : B) | Neither.

Inductive rose (A : Type) := Rose (label : A) (children : list (rose A)).
Inductive chain := Link : option (nat * chain) -> chain.
Inductive bush (A : Type) := Bush (inner : rose (bush A)) (mark : tagged (bush A)) | Bud (a : A).
Inductive grid := Cell (n : nat) | Rows (rows : list (list grid)).

Inductive tree (A : Type) := Node (value : A) (below : forest A)
with forest (A : Type) := Empty | Grow (first : tree A) (others : forest A).

Inductive outer := Outer (i : inner_part)
with inner_part := Stop | Again (i : inner_part).

Inductive perfect (A : Type) := Leaf (a : A) | Double (p : perfect (A * A)).
Inductive swap (A B : Type) := Done | Swap (a : A) (rest : swap B A).
Inductive half (K A : Type) := Keyed (k : K) (a : A) | Deeper (k : K) (h : half K (list A)).
Inductive through := Through (h : half through nat) | Over.

Record nothing := { }.
Record entry (K V : Type) := Entry { key : K; hits : nat; values : list V }.
Inductive stream := Stream { now : nat; later : option stream }.

Inductive implicit {A : Type} := Boxed (a : A) | Stacked (i : @implicit A).

Definition table (K : Type) := list (entry K nat).

Inductive term := Var (n : nat) | Apply (head : term) (args : list statement)
with statement := Return (result : option term) | Compare (c : comparison) (s : term + bool).

Inductive zig (A B : Type) := Zig (z : zag B (A * B))
with zag (A B : Type) := Zag (a : A) (z : zig B A) | Straight.
