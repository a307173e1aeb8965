(* Type parameters that take only a [Set]. *)
Inductive stack (A : Set) : Set := Bottom | Push (x : A) (rest : stack A).

(*@ amortized <= 1 *)
Definition none (A : Set) := Bottom A.

(*@ amortized <= 1 *)
Definition push {A} (s : stack A) (x : A) := Push A x s.

(*@ potential (s : stackA B) := 0 *)
(*@ invariant (s : stack A) := True *)

Fixpoint copy (A : Set) (s : stack A) : list A :=
  match s with Bottom _ => nil | Push _ x rest => cons x (copy A rest) end.
