(* refused: Z_scope *)
Require Import ZArith.
Coercion Z.of_nat : nat >-> Z.
Open Scope Z_scope.
Definition f (x : nat) := x - 5 + 5.
Example rocq_says : f 3 = 3. Proof. reflexivity. Qed.
