(* refused: Z_scope *)
From Coq Require Import ZArith Znumtheory.
Definition f x := x - 5 + 5.
Example rocq_says : f 3 = 3. Proof. reflexivity. Qed.
