(* The generated theorems of examples/Sorts.v give the bounds of the paper's section 4. *)
Require Import Gen.Sorts.Cost.

Lemma bounds (n x : nat) (xs : list nat) (outD : listA nat) (pairD : prodA nat (listA nat)) :
  (outD `is_approx` take n xs -> Tick.cost (takeD n xs outD) <= 1 + n) /\
  (outD `is_approx` take n xs -> Tick.cost (takeD n xs outD) <= sizeX' 1 outD) /\
  (outD `is_approx` insert x xs -> Tick.cost (insertD x xs outD) <= leb_count x xs + 1) /\
  (outD `is_approx` insert x xs -> Tick.cost (insertD x xs outD) <= sizeX' 1 outD) /\
  (outD `is_approx` insert x xs -> Tick.cost (insertD x xs outD) <= length xs + 1) /\
  (outD `is_approx` insertion_sort xs ->
   Tick.cost (insertion_sortD xs outD) <= (sizeX' 1 outD + 1) * (length xs + 1)) /\
  (pairD `is_approx` select x xs -> Tick.cost (selectD x xs pairD) <= length xs + 1) /\
  (outD `is_approx` selection_sort xs n -> n >= length xs ->
   Tick.cost (selection_sortD xs n outD) <= sizeX' 1 outD * (length xs + 1)) /\
  (outD `is_approx` take_insertion_sort n xs ->
   Tick.cost (take_insertion_sortD n xs outD) <= (n + 1) * (length xs + 2) + 1) /\
  (outD `is_approx` take_selection_sort n xs ->
   Tick.cost (take_selection_sortD n xs outD) <= n * (length xs + 2) + 1).
Proof.
  exact (conj (takeD_cost n xs outD) (conj (takeD_cost' n xs outD)
        (conj (insertD_cost x xs outD) (conj (insertD_cost' x xs outD) (conj (insertD_cost'' x xs outD)
        (conj (insertion_sortD_cost xs outD) (conj (selectD_cost x xs pairD)
        (conj (selection_sortD_cost xs n outD)
        (conj (take_insertion_sortD_cost n xs outD) (take_selection_sortD_cost n xs outD)))))))))).
Qed.

Print Assumptions bounds.
