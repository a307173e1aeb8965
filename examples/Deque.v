(** Claessen's simplified finger tree, without concatenation, as a deque: adding and removing at
    either end take amortized constant time, however often its versions are reused. *)

Inductive Digit (A : Type) : Type :=
| One (x : A)
| Two (x y : A)
| Three (x y z : A).
Arguments One {A}. Arguments Two {A}. Arguments Three {A}.

Inductive Seq (A : Type) : Type :=
| Nil
| Unit (x : A)
| More (left : Digit A) (middle : Seq (A * A)) (right : Digit A).
Arguments Nil {A}. Arguments Unit {A}. Arguments More {A}.

(* A [Two] can gain or lose an element without touching the middle, so it can hold a debit. *)
(*@ potential (s : SeqA B) :=
      match s with
      | MoreA l m r =>
          match l with Thunk (OneA _ | ThreeA _ _ _) => 0 | _ => 1 end
          + match r with Thunk (OneA _ | ThreeA _ _ _) => 0 | _ => 1 end
          + potential m
      | _ => 0
      end *)

(*@ amortized <= 0 *)
Definition empty {A} : Seq A := Nil.

(*@ amortized <= 3 *)
Fixpoint push_front {A} (x : A) (s : Seq A) : Seq A :=
  match s with
  | Nil => Unit x
  | Unit y => More (One x) Nil (One y)
  | More (One y) m r => More (Two x y) m r
  | More (Two y z) m r => More (Three x y z) m r
  | More (Three y z w) m r => More (Two x y) (push_front (z, w) m) r
  end.

(*@ amortized <= 3 *)
Fixpoint push_back {A} (s : Seq A) (x : A) : Seq A :=
  match s with
  | Nil => Unit x
  | Unit y => More (One y) Nil (One x)
  | More l m (One y) => More l m (Two y x)
  | More l m (Two z y) => More l m (Three z y x)
  | More l m (Three w z y) => More l (push_back m (w, z)) (Two y x)
  end.

(** The elements of a digit, as a sequence. *)
(*@ free *)
Definition spread {A} (d : Digit A) : Seq A :=
  match d with
  | One x => Unit x
  | Two x y => More (One x) Nil (One y)
  | Three x y z => More (One x) Nil (Two y z)
  end.

(*@ amortized <= 3 *)
Fixpoint pop_front {A} (s : Seq A) : option (A * Seq A) :=
  match s with
  | Nil => None
  | Unit x => Some (x, Nil)
  | More (Three x y z) m r => Some (x, More (Two y z) m r)
  | More (Two x y) m r => Some (x, More (One y) m r)
  | More (One x) m r =>
      Some (x, match pop_front m with
               | Some ((y, z), m) => More (Two y z) m r
               | None => spread r
               end)
  end.

(*@ amortized <= 3 *)
Fixpoint pop_back {A} (s : Seq A) : option (Seq A * A) :=
  match s with
  | Nil => None
  | Unit x => Some (Nil, x)
  | More l m (Three z y x) => Some (More l m (Two z y), x)
  | More l m (Two y x) => Some (More l m (One y), x)
  | More l m (One x) =>
      Some (match pop_back m with
            | Some (m, (z, y)) => More l m (Two z y)
            | None => spread l
            end, x)
  end.
