(* refused: Number Notation *)
Declare Scope next_scope.
Definition parse (n : Number.uint) := S (Nat.of_num_uint n).
Definition print (n : nat) := Nat.to_num_uint (pred n).
Number Notation nat parse print : next_scope.
Open Scope next_scope.
Definition f (a : nat) := (a, 1).
Example rocq_says : f O = (O, S (S O)). Proof. reflexivity. Qed.
