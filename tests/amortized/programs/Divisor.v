(* The prover knows nothing of common divisors, so it cannot show this potential subadditive. *)
From Coq Require Import Arith List.
Import ListNotations.

(*@ potential (s : listA B) := Nat.gcd (sizeX' 0 s) (sizeX' 0 s) *)

(*@ amortized <= 0 *)
Definition empty {A} : list A := [].
