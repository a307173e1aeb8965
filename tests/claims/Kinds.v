(* One claim of each kind that takes more than linear facts about lists. *)
From Coq Require Import Arith Bool List.
Import ListNotations.

(* Results of exponential size. *)
(*@ cost <= 2 ^ (length xs + 1) + 3 * length xs *)
(*@ ensures length out = 2 ^ length xs *)
Fixpoint sublists {A} (xs : list A) : list (list A) :=
  match xs with
  | [] => [ [] ]
  | x :: rest => let others := sublists rest in map (cons x) others ++ others
  end.

(*@ cost <= (n + 1) * 2 ^ (n + 1) *)
Fixpoint moves (n from via to : nat) : list (nat * nat) :=
  match n with 0 => [] | S m => moves m from to via ++ (from, to) :: moves m via from to end.

(* A helper whose result has a logarithmic size. *)
Fixpoint digits (fuel n : nat) : list bool :=
  match fuel with
  | 0 => []
  | S less => if n =? 0 then [] else Nat.odd n :: digits less (n / 2)
  end.

(*@ cost <= 2 * Nat.log2 n + 5 *)
Definition highest_first (n : nat) : list bool := rev_append (digits n n) [].

(* A loop inside a map, and a list of lists. *)
Fixpoint successors (edges : list (nat * nat)) (v : nat) : list nat :=
  match edges with
  | [] => []
  | (a, b) :: rest => if a =? v then b :: successors rest v else successors rest v
  end.

(*@ cost <= n * (2 * length edges + 4) + 3 *)
Definition degrees (edges : list (nat * nat)) (n : nat) : list nat :=
  map (fun v => length (successors edges v)) (seq 0 n).

Fixpoint diagonal (i : nat) (rows : list (list nat)) : list nat :=
  match rows with [] => [] | row :: rest => nth i row 0 :: diagonal (S i) rest end.

(*@ cost <= length rows * (length rows + 5) / 2 + 3 *)
Definition trace (rows : list (list nat)) : nat := fold_left Nat.add (diagonal 0 rows) 0.

(* Tests that look one level further down than the recursion. *)
Inductive heap : Type := Empty | Node (key : nat) (l r : heap).

Definition above (x : nat) (h : heap) : bool :=
  match h with Empty => true | Node y _ _ => x <=? y end.

(*@ cost <= 2 * constructors h *)
Fixpoint is_heap (h : heap) : bool :=
  match h with
  | Empty => true
  | Node x l r => above x l && above x r && is_heap l && is_heap r
  end.

(* Rocq calls a pair that it takes apart [pat] too. *)
Fixpoint starts_with (pat text : list nat) : bool :=
  match pat, text with
  | [], _ => true
  | p :: ps, t :: ts => (p =? t) && starts_with ps ts
  | _, _ => false
  end.

(*@ cost <= (length text + 1) * (length pat + 2) *)
Fixpoint contains (pat text : list nat) : bool :=
  starts_with pat text || match text with [] => false | _ :: rest => contains pat rest end.

(* A count in pairs, and a bound that the goal itself gives for a helper. *)
Fixpoint merge_pairs (hs : list heap) : heap :=
  match hs with a :: b :: rest => Node 0 a (Node 0 b (merge_pairs rest)) | _ => Empty end.

Fixpoint keys (h : heap) : list nat :=
  match h with Empty => [0] | Node _ l r => keys l ++ keys r end.

(*@ cost <= length hs / 2 + 2 *)
Definition merge_all (hs : list heap) : heap := merge_pairs hs.

(*@ cost <= constructors h * (depth h + 1) + 2 *)
Definition largest (h : heap) : nat := fold_left Nat.max (keys h) 0.

(* Numerals too large to count up to, a high degree, and equations between values. *)
(*@ cost <= 1000000 * length xs + 1000000 *)
(*@ cost <= (length xs + 1) ^ 5 *)
(*@ ensures out = xs *)
(*@ ensures xsD = Thunk outD *)
(*@ ensures out <> [] <-> xs <> [] *)
Fixpoint copy {A} (xs : list A) : list A := match xs with [] => [] | x :: rest => x :: copy rest end.

(*@ cost <= 5003 *)
Definition padding (u : unit) : list nat := copy (repeat 0 2500).

(*@ requires xs <> [] *)
(*@ ensures out <> None *)
(*@ ensures xsD <> Undefined *)
Definition head {A} (xs : list A) : option A := match xs with [] => None | x :: _ => Some x end.

(* A recursion inside a claim. *)
(*@ cost <= (fix count (l : list A) := match l with [] => n + 1 | _ :: rest => S (count rest) end) xs *)
Fixpoint pad {A} (x : A) (n : nat) (xs : list A) : list A :=
  match xs with [] => [x] | y :: rest => y :: pad x n rest end.
