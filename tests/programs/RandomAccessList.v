From Coq Require Import Arith Bool List.
Import ListNotations.

(* A binary random-access list: each level holds pairs of the elements of the level above. *)
Inductive Seq (A : Type) : Type :=
| Nil
| Zero (rest : Seq (A * A))
| One (head : A) (rest : Seq (A * A)).
Arguments Nil {A}. Arguments Zero {A}. Arguments One {A}.

Fixpoint add {A} (x : A) (s : Seq A) : Seq A :=
  match s with
  | Nil => One x Nil
  | Zero r => One x r
  | One y r => Zero (add (x, y) r)
  end.

Fixpoint uncons {A} (s : Seq A) : option (A * Seq A) :=
  match s with
  | Nil => None
  | One x Nil => Some (x, Nil)
  | One x r => Some (x, Zero r)
  | Zero r =>
      match uncons r with
      | Some ((x, y), rest) => Some (x, One y rest)
      | None => None
      end
  end.

Fixpoint lookup {A} (i : nat) (s : Seq A) : option A :=
  match s, i with
  | Nil, _ => None
  | One x _, 0 => Some x
  | One _ r, S j | Zero r, j =>
      match lookup (j / 2) r with
      | Some p => Some (if Nat.even j then fst p else snd p)
      | None => None
      end
  end.

Fixpoint size {A} (s : Seq A) : nat :=
  match s with
  | Nil => 0
  | Zero r => 2 * size r
  | One _ r => 1 + 2 * size r
  end.
