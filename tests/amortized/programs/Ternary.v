(* A counter in base three. Its invariant depends on the first digit of a recursive result. *)
From Coq Require Import Arith Bool List.
Import ListNotations.

Inductive Counter : Type := End | D0 (rest : Counter) | D1 (rest : Counter) | D2 (rest : Counter).

Definition is_end (c : Counter) : bool := match c with End => true | _ => false end.

(*@ invariant (c : Counter) :=
      match c with
      | End => True
      | D0 rest => is_end rest = false /\ invariant rest
      | D1 rest | D2 rest => invariant rest
      end *)
(*@ potential (c : CounterA) :=
      match c with
      | EndA => 0
      | D0A rest | D1A rest => 1 + potential rest
      | D2A rest => potential rest
      end *)

(*@ amortized <= 0 *)
Definition zero : Counter := End.

(*@ amortized <= 2 *)
Fixpoint tick (c : Counter) : Counter :=
  match c with
  | End => D1 End
  | D0 rest => D1 rest
  | D1 rest => D2 rest
  | D2 rest => D0 (tick rest)
  end.

(*@ amortized <= 2 *)
Definition triple (c : Counter) : Counter := match c with End => End | _ => D0 c end.

(*@ amortized <= 2 *)
Definition low_digit (c : Counter) : nat :=
  match c with End | D0 _ => 0 | D1 _ => 1 | D2 _ => 2 end.
