(* The automation knows nothing of square roots, so it cannot show this potential subadditive. *)
From Coq Require Import Arith List.
Import ListNotations.

(*@ potential (s : listA B) := Nat.sqrt (sizeX' 0 s) *)

(*@ amortized <= 0 *)
Definition empty {A} : list A := [].
