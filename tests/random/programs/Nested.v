From Coq Require Import Arith Bool List.
Import ListNotations.

Inductive rose (A : Type) : Type := Node (label : A) (children : list (rose A)).
Arguments Node {A}.

Fixpoint size {A} (t : rose A) : nat :=
  match t with Node _ children => S (list_sum (map (fun child => size child) children)) end.

(* The same specialisation again, now outside the recursion. *)
Definition sizes {A} (ts : list (rose A)) : list nat := map (fun child => size child) ts.

Fixpoint relabel {A B} (f : A -> B) (t : rose A) : rose B :=
  match t with Node x children => Node (f x) (map (relabel f) children) end.

Definition shift (n : nat) (t : rose nat) : rose nat := relabel (fun x => x + n) t.

(* A shared row that recurses. *)
Fixpoint pairs (xs ys : list nat) : list nat :=
  match xs with
  | [] => []
  | x :: rest =>
      match x, ys with
      | 0, [] => rest
      | _, _ => (x + x * x) :: length (ys ++ rest) :: pairs rest (rev ys)
      end
  end.

(* The function arguments change places. *)
Fixpoint alternate {A} (f g : A -> A) (xs : list A) : list A :=
  match xs with [] => [] | x :: rest => f x :: swapped g f rest end
with swapped {A} (f g : A -> A) (xs : list A) : list A :=
  match xs with [] => [] | x :: rest => x :: alternate f g rest end.

Definition stripes (a b : nat) (xs : list nat) := alternate (fun x => x + a) (fun x => x + b) xs.

Fixpoint on_even (f : nat -> nat) (n : nat) : nat :=
  match n with 0 => 0 | S m => f (on_odd f m) end
with on_odd (f : nat -> nat) (n : nat) : nat :=
  match n with 0 => 1 | S m => on_even f m end.

Definition halves (k n : nat) : nat := on_even (fun x => x + k) n.
