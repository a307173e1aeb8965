(** Okasaki's implicit queue, whose middle is a queue of pairs: every operation takes amortized
    constant time, however often its versions are reused. *)

Inductive Front (A : Type) : Type :=
| FOne (x : A)
| FTwo (x y : A).
Arguments FOne {A}. Arguments FTwo {A}.

Inductive Rear (A : Type) : Type :=
| RZero
| ROne (x : A).
Arguments RZero {A}. Arguments ROne {A}.

Inductive Queue (A : Type) : Type :=
| Nil
| Deep (f : Front A) (m : Queue (A * A)) (r : Rear A).
Arguments Nil {A}. Arguments Deep {A}.

(*@ potential (q : QueueA B) :=
      match q with
      | NilA => 0
      | DeepA f m r =>
          match f with Thunk (FOneA _) => 1 | _ => 2 end
          - match r with Thunk (ROneA _) => 1 | _ => 0 end
          + potential m
      end *)

(*@ amortized <= 3 *)
Definition empty {A} : Queue A := Nil.

(* The inequality of [push] holds with 2. Its budget is 3 because a trace evaluates a result that
   nothing uses, and such a result brings no potential to pay with. *)
(*@ cost <= 2 + potential outD - potential qD *)
(*@ amortized <= 3 *)
Fixpoint push {A} (q : Queue A) (x : A) : Queue A :=
  match q with
  | Nil => Deep (FOne x) Nil RZero
  | Deep f m r =>
      let (middle, rear) :=
        match r with
        | RZero => (m, ROne x)
        | ROne y => (push m (y, x), RZero)
        end in
      Deep f middle rear
  end.

(*@ amortized <= 3 *)
Fixpoint pop {A} (q : Queue A) : option (A * Queue A) :=
  match q with
  | Nil => None
  | Deep (FTwo x y) m r => Some (x, Deep (FOne y) m r)
  | Deep (FOne x) m r =>
      let rest :=
        match pop m, r with
        | Some ((y, z), middle), _ => Deep (FTwo y z) middle r
        | None, ROne y => Deep (FOne y) Nil RZero
        | None, RZero => Nil
        end in
      Some (x, rest)
  end.
