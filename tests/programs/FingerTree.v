(* Claessen's simplified finger tree, as a deque. *)

Inductive Digit (A : Type) : Type :=
| One (a : A)
| Two (a b : A)
| Three (a b c : A).
Arguments One {A}. Arguments Two {A}. Arguments Three {A}.

Inductive Tuple (A : Type) : Type :=
| Pair (a b : A)
| Triple (a b c : A).
Arguments Pair {A}. Arguments Triple {A}.

Inductive Seq (A : Type) : Type :=
| Nil
| Unit (a : A)
| More (front : Digit A) (middle : Seq (Tuple A)) (rear : Digit A).
Arguments Nil {A}. Arguments Unit {A}. Arguments More {A}.

Fixpoint push_front {A} (x : A) (s : Seq A) : Seq A :=
  match s with
  | Nil => Unit x
  | Unit y => More (One x) Nil (One y)
  | More (One y) m r => More (Two x y) m r
  | More (Two y z) m r => More (Three x y z) m r
  | More (Three y z w) m r => More (Two x y) (push_front (Pair z w) m) r
  end.

Fixpoint push_back {A} (s : Seq A) (x : A) : Seq A :=
  match s with
  | Nil => Unit x
  | Unit y => More (One y) Nil (One x)
  | More f m (One y) => More f m (Two y x)
  | More f m (Two y z) => More f m (Three y z x)
  | More f m (Three y z w) => More f (push_back m (Pair y z)) (Two w x)
  end.

Definition first {A} (s : Seq A) : option A :=
  match s with
  | Nil => None
  | Unit x | More (One x | Two x _ | Three x _ _) _ _ => Some x
  end.

Definition final {A} (s : Seq A) : option A :=
  match s with
  | Nil => None
  | Unit x | More _ _ (One x | Two _ x | Three _ _ x) => Some x
  end.

Definition set_first {A} (x : A) (s : Seq A) : Seq A :=
  match s with
  | Nil => Nil
  | Unit _ => Unit x
  | More (One _) m r => More (One x) m r
  | More (Two _ y) m r => More (Two x y) m r
  | More (Three _ y z) m r => More (Three x y z) m r
  end.

Definition set_final {A} (s : Seq A) (x : A) : Seq A :=
  match s with
  | Nil => Nil
  | Unit _ => Unit x
  | More f m (One _) => More f m (One x)
  | More f m (Two y _) => More f m (Two y x)
  | More f m (Three y z _) => More f m (Three y z x)
  end.

Definition of_digit {A} (d : Digit A) : Seq A :=
  match d with
  | One x => Unit x
  | Two x y => More (One x) Nil (One y)
  | Three x y z => More (One x) Nil (Two y z)
  end.

Fixpoint pop_front {A} (s : Seq A) : Seq A :=
  match s with
  | Nil | Unit _ => Nil
  | More (Three _ x y) m r => More (Two x y) m r
  | More (Two _ x) m r => More (One x) m r
  | More (One _) m r =>
      match first m with
      | None => of_digit r
      | Some (Pair x y) => More (Two x y) (pop_front m) r
      | Some (Triple x y z) => More (One x) (set_first (Pair y z) m) r
      end
  end.

Fixpoint pop_back {A} (s : Seq A) : Seq A :=
  match s with
  | Nil | Unit _ => Nil
  | More f m (Three x y _) => More f m (Two x y)
  | More f m (Two x _) => More f m (One x)
  | More f m (One _) =>
      match final m with
      | None => of_digit f
      | Some (Pair x y) => More f (pop_back m) (Two x y)
      | Some (Triple x y z) => More f (set_final m (Pair x y)) (One z)
      end
  end.
