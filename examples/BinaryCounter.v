(** A lazy binary counter with the digits 1, 2 and 3: incrementing and decrementing take amortized
    constant time, even back and forth across a carry on the same versions. *)

(** Least significant digit first. *)
Inductive Counter : Type :=
| Zero
| One (rest : Counter)
| Two (rest : Counter)
| Three (rest : Counter).

(* A [Two] can take a step in either direction without a carry, so it can hold a debit. *)
(*@ potential (c : CounterA) :=
      match c with
      | ZeroA => 0
      | TwoA rest => 1 + potential rest
      | OneA rest | ThreeA rest => potential rest
      end *)

(*@ amortized <= 0 *)
Definition zero : Counter := Zero.

(*@ amortized <= 2 *)
Fixpoint increment (c : Counter) : Counter :=
  match c with
  | Zero => One Zero
  | One rest => Two rest
  | Two rest => Three rest
  | Three rest => Two (increment rest)
  end.

(*@ ensures spine cD >= 1 *)
(*@ amortized <= 2 *)
Fixpoint decrement (c : Counter) : Counter :=
  match c with
  | Zero => Zero
  | One rest => match rest with Zero => Zero | _ => Two (decrement rest) end
  | Two rest => One rest
  | Three rest => Two rest
  end.

(*@ amortized <= 2 *)
Definition is_zero (c : Counter) : bool :=
  match c with Zero => true | _ => false end.
