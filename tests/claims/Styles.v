(* Bounds on programs written in other ways than those of the examples. *)
From Coq Require Import Arith Bool List.
Import ListNotations.

(*@ cost <= length xs + length ys + 3 *)
Definition three {A} (xs ys zs : list A) : list A := xs ++ ys ++ zs.

(*@ cost <= (length xs + 1) * (length xs + 2) + 1 *)
Definition backwards (xs : list nat) : list nat := rev xs.

(*@ cost <= 2 * length xs + 3 *)
Definition count_big (limit : nat) (xs : list nat) : nat := length (filter (fun x => limit <? x) xs).

(*@ cost <= 2 * n + 2 *)
Definition first_doubled (n : nat) (xs : list nat) : list nat := firstn n (map (fun x => 2 * x) xs).

(*@ cost <= length xs + 2 *)
(*@ ensures length out = length xs *)
Definition reverse {A} (xs : list A) : list A :=
  (fix go (rest acc : list A) : list A := match rest with [] => acc | x :: more => go more (x :: acc) end) xs [].

(*@ cost <= length xs + 1 *)
(*@ ensures length out <= length xs *)
Fixpoint dedup (xs : list nat) : list nat :=
  match xs with
  | x :: (y :: _) as rest => if x =? y then dedup rest else x :: dedup rest
  | _ => xs
  end.

(*@ cost <= length xs / 2 + 1 *)
(*@ ensures length (fst out) + length (snd out) = length xs *)
Fixpoint halve {A} (xs : list A) : list A * list A :=
  match xs with
  | x :: y :: rest => let (l, r) := halve rest in (x :: l, y :: r)
  | _ => (xs, [])
  end.

(*@ cost <= length xs + 1 *)
Fixpoint evens {A} (xs : list A) : list A :=
  match xs with [] => [] | x :: rest => x :: odds rest end
(*@ cost <= length xs + 1 *)
with odds {A} (xs : list A) : list A :=
  match xs with [] => [] | _ :: rest => evens rest end.

(*@ cost <= fuel + 1 *)
(*@ cost <= length xs + length ys + 1 *)
(*@ cost <= sizeX' 1 outD *)
Fixpoint merge_fuel (fuel : nat) (xs ys : list nat) : list nat :=
  match fuel with
  | 0 => []
  | S less =>
      match xs, ys with
      | [], _ => ys
      | _, [] => xs
      | x :: xs', y :: ys' => if x <=? y then x :: merge_fuel less xs' ys else y :: merge_fuel less xs ys'
      end
  end.

(*@ cost <= 2 * (length l1 + length l2) + 2 *)
Fixpoint merge (l1 l2 : list nat) : list nat :=
  match l1 with
  | [] => l2
  | a :: l1' =>
      (fix aux (l : list nat) : list nat :=
         match l with
         | [] => l1
         | b :: l' => if a <=? b then a :: merge l1' l else b :: aux l'
         end) l2
  end.

Inductive map (V : Type) : Type := Tip | Bin (l : map V) (k : nat) (v : V) (r : map V).
Arguments Tip {V}.
Arguments Bin {V}.

Fixpoint depth {V} (m : map V) : nat :=
  match m with Tip => 0 | Bin l _ _ r => 1 + Nat.max (depth l) (depth r) end.

Fixpoint size {V} (m : map V) : nat :=
  match m with Tip => 0 | Bin l _ _ r => size l + size r + 1 end.

(*@ cost <= depth m + 2 *)
Definition find {V} (key : nat) (m : map V) : option V :=
  let fix go (t : map V) : option V :=
    match t with
    | Tip => None
    | Bin l k v r => if key =? k then Some v else if key <? k then go l else go r
    end
  in go m.

(*@ cost <= depth m + 1 *)
(*@ ensures depth out <= depth m + 1 *)
Fixpoint add {V} (key : nat) (value : V) (m : map V) : map V :=
  match m with
  | Tip => Bin Tip key value Tip
  | Bin l k v r =>
      let smaller := key <? k in
      if smaller then Bin (add key value l) k v r
      else if negb (key =? k) && true then Bin l k v (add key value r) else Bin l k value r
  end.

(*@ cost <= 2 * depth m + 5 *)
Definition add_then_find (key : nat) (m : map nat) : option nat := find key (add key 0 m).

(*@ cost <= 2 * size m + 1 *)
(*@ ensures length out = size m + length acc *)
Fixpoint keys {V} (m : map V) (acc : list nat) : list nat :=
  match m with Tip => acc | Bin l k _ r => keys l (k :: keys r acc) end.

(*@ cost <= 2 ^ (depth m + 1) - 1 *)
(*@ cost <= spine outD *)
Fixpoint mirror {V} (m : map V) : map V :=
  match m with Tip => Tip | Bin l k v r => Bin (mirror r) k v (mirror l) end.

Inductive Seq (A : Type) : Type := Nil | Zero (rest : Seq (A * A)) | One (x : A) (rest : Seq (A * A)).
Arguments Nil {A}.
Arguments Zero {A}.
Arguments One {A}.

Fixpoint digits {A} (s : Seq A) : nat :=
  match s with Nil => 0 | Zero rest | One _ rest => S (digits rest) end.

(*@ cost <= digits s + 1 *)
Fixpoint push {A} (x : A) (s : Seq A) : Seq A :=
  match s with
  | Nil => One x Nil
  | Zero rest => One x rest
  | One y rest => Zero (push (x, y) rest)
  end.

(* Each of these holds by induction only with the other. *)
(*@ ensures fst out <= n *)
(*@ ensures snd out <= n *)
Fixpoint swapping (n : nat) : nat * nat :=
  match n with 0 => (0, 0) | S m => let (a, b) := swapping m in (S b, a) end.

Record stack : Type := { items : list nat; count : nat }.

(*@ requires count s = length (items s) *)
(*@ cost <= count s + 2 *)
Definition total (s : stack) : nat := fold_right Nat.add 0 (items s).

(* The premise looks two cells ahead, so unfolding it never ends. *)
Fixpoint sorted (xs : list nat) : bool :=
  match xs with x :: (y :: _) as r => (x <=? y) && sorted r | _ => true end.

(*@ requires sorted xs *)
(*@ cost <= length xs + 1 *)
(*@ ensures out = xs *)
Fixpoint keep_sorted (xs : list nat) : list nat :=
  match xs with x :: (y :: _) as r => if x <=? y then x :: keep_sorted r else [] | _ => xs end.

(* An element holds a list of the type that the recursion is on, which is no part of it. *)
Inductive binomial : Type := Root (rank key : nat) (children : list binomial).

Definition rank_of (t : binomial) : nat := let '(Root r _ _) := t in r.

Definition link (a b : binomial) : binomial :=
  match a, b with
  | Root r x xs, Root _ y ys => if x <=? y then Root (S r) x (b :: xs) else Root (S r) y (a :: ys)
  end.

(*@ cost <= 4 * length ts + 1 *)
Fixpoint carry (t : binomial) (ts : list binomial) : list binomial :=
  match ts with
  | [] => [t]
  | u :: rest => if rank_of t <? rank_of u then t :: ts else carry (link t u) rest
  end.
