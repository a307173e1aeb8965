(** The shapes of recursion that Rocq's guard checker allows. *)
From Coq Require Import Arith List.
Import ListNotations.

Inductive tree (A : Type) := Node (x : A) (children : forest A)
with forest (A : Type) := Empty | Trees (first : tree A) (others : forest A).
Arguments Node {A}. Arguments Empty {A}. Arguments Trees {A}.

Fixpoint flatten {A} (t : tree A) : list A :=
  match t with Node x children => x :: flatten_all children end
with flatten_all {A} (f : forest A) : list A :=
  match f with Empty => [] | Trees t others => flatten t ++ flatten_all others end.

Inductive rose := Rose : nat -> list rose -> rose.

Fixpoint weight (r : rose) : nat :=
  match r with Rose n children => n + fold_right (fun child rest => weight child + rest) 0 children end.

Fixpoint mirror (r : rose) : rose := let (n, children) := r in Rose n (rev (map mirror children)).

Fixpoint labels (r : rose) : list nat :=
  match r with
  | Rose n children =>
      n :: (fix all (rs : list rose) := match rs with [] => [] | r :: rest => labels r ++ all rest end) children
  end.

Fixpoint ackermann (m : nat) : nat -> nat :=
  match m with
  | 0 => S
  | S m' => fix inner n := match n with 0 => ackermann m' 1 | S n' => ackermann m' (inner n') end
  end.

Fixpoint sorted (xs : list nat) : bool :=
  match xs with
  | x :: (y :: _) as rest => andb (x <=? y) (sorted rest)
  | [] | [_] => true
  end.

Fixpoint fib n := match n with 0 | 1 => n | S (S k as m) => fib m + fib k end.

Fixpoint unsplit n := match n, n with _, S m => unsplit m | _, 0 => 0 end.

Fixpoint call_first n :=
  match n with 0 => 0 | S m => match call_first m, m with 0, 0 => 1 | _, _ => call_first m end end.

Inductive perfect (A : Type) := Zero (x : A) | Succ (p : perfect (A * A)).

Fixpoint depth {A} (p : perfect A) := match p with Zero _ _ => 0 | Succ _ q => S (depth q) end.
