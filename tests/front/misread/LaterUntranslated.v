(* refused: the one of `Nat` *)
Definition lcm (a b : nat) := a * b.
Require Import Arith.
Import Nat.
Definition f (a b : nat) := lcm a b.
Example rocq_says : f 2 4 = 4. Proof. reflexivity. Qed.
