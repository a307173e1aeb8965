(* refused: `pred` is defined by a command *)
Coercion pred (b : bool) := if b then 1 else 0.
Definition f (b : bool) := pred b.
Example rocq_says : f true = 1. Proof. reflexivity. Qed.
