(** A real-time queue, with no count in it. *)
From Coq Require Import Arith Bool List.
Import ListNotations.

Fixpoint rotate {A} (f r acc : list A) : list A :=
  match r with
  | [] => acc
  | y :: r' => match f with [] => y :: acc | x :: f' => x :: rotate f' r' (y :: acc) end
  end.

Record Queue (A : Type) : Type := Q { front : list A; rear : list A; sched : list A }.
Arguments Q {A}. Arguments front {A}. Arguments rear {A}. Arguments sched {A}.


Definition exec {A} (f : list A) (r s : list A) : Queue A :=
  match s with
  | _ :: s' => Q f r s'
  | [] => let f' := rotate f r [] in Q f' [] f'
  end.

Definition empty {A} : Queue A := Q [] [] [].

Definition snoc {A} (q : Queue A) (x : A) : Queue A := exec (front q) (x :: rear q) (sched q).

Definition uncons {A} (q : Queue A) : option (A * Queue A) :=
  match front q with
  | [] => None
  | x :: f => Some (x, exec f (rear q) (sched q))
  end.
