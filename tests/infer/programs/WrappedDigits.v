From Coq Require Import Arith List.
Import ListNotations.
Inductive digit := D1 | D2 | D3.
Record Counter := C { digits : list digit }.
Fixpoint inc (ds : list digit) : list digit :=
  match ds with [] => [D1] | D1 :: r => D2 :: r | D2 :: r => D3 :: r | D3 :: r => D2 :: inc r end.
Fixpoint dec (ds : list digit) : list digit :=
  match ds with [] => [] | D1 :: r => match r with [] => [] | _ => D2 :: dec r end | D2 :: r => D1 :: r | D3 :: r => D2 :: r end.
Definition zero := C [].
Definition incr (c : Counter) := C (inc (digits c)).
Definition decr (c : Counter) := C (dec (digits c)).
