(* A recursive invariant and potential at changing types, and a version that is used twice. *)
From Coq Require Import Arith.

Inductive Seq (A : Type) : Type :=
| Nil
| Zero (depth : nat) (rest : Seq (A * A))
| One (depth : nat) (x : A) (rest : Seq (A * A)).
Arguments Nil {A}. Arguments Zero {A}. Arguments One {A}.

(*@ invariant (s : Seq A) :=
      match s with Nil => True | Zero d rest | One d _ rest => d >= 1 /\ invariant rest end *)
(*@ potential (s : SeqA B) :=
      match s with NilA => 0 | ZeroA _ rest => 1 + potential rest | OneA _ _ rest => potential rest end *)

(*@ amortized <= 0 *)
Definition empty {A} : Seq A := Nil.

(*@ amortized <= 2 *)
Fixpoint add {A} (x : A) (s : Seq A) : Seq A :=
  match s with
  | Nil => One 1 x Nil
  | Zero d rest => One (S d) x rest
  | One d y rest => Zero d (add (x, y) rest)
  end.

(*@ amortized <= 5 *)
Definition both {A} (s : Seq A) (x y : A) : Seq A * Seq A := (add x s, add y s).

(*@ amortized <= 6 *)
Definition add_two {A} (s : Seq A) (x y : A) : Seq A := add x (add y s).
