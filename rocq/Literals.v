(** Binary numbers, characters and strings from Rocq's standard library, with no name of the last
    two in scope. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Ascii String ZArith_dec.
From Coq Require Export BinPos BinNat BinInt.
Export (notations) Ascii String.
