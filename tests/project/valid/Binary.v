(* Binary numbers, characters and strings. *)
Require Import ZArith List Ascii String.
Import ListNotations.
Open Scope Z_scope.

Inductive tree := Leaf | Node (l : tree) (key : Z) (r : tree).

Fixpoint height (t : tree) : nat :=
  match t with Leaf => 0 | Node l _ r => S (Nat.max (height l) (height r)) end.

(*@ cost <= height t + 1 *)
Fixpoint insert (k : Z) (t : tree) : tree :=
  match t with
  | Leaf => Node Leaf k Leaf
  | Node l x r =>
      match k ?= x with Lt => Node (insert k l) x r | Eq => t | Gt => Node l x (insert k r) end
  end.

(*@ cost <= length xs + 1 *)
Fixpoint norm (xs : list Z) : Z :=
  match xs with [] => 0 | x :: rest => (if x >? 0 then x else - x) + norm rest end.

Definition sign (z : Z) := match z with 0 => 0 | -1 => -100 | Zpos _ => 1 | _ => -1 end.

Definition order (a b : N) : comparison * bool := (a ?= b, a <=? b * 2 - 1)%N.

Definition clamp (low x : Z) := if Z_lt_dec x low then low else if Z.eq_dec x 7 then x / 2 else x mod 3.

(*@ cost <= Pos.size_nat p *)
Fixpoint power (base : Z) (p : positive) : Z :=
  match p with
  | 1%positive => base
  | xO half => power (base * base) half
  | xI half => base * power (base * base) half
  end.

(*@ cost <= Z.to_nat n + 1 *)
Fixpoint count_up (fuel : nat) (n : Z) : list Z :=
  match fuel with O => [] | S less => if n <=? 0 then [] else n :: count_up less (n - 1) end.

(*@ cost <= String.length s + 1 *)
Fixpoint digits (s : string) : list nat :=
  match s with
  | EmptyString => []
  | String " " rest => digits rest
  | String c rest => if (c =? ",")%char then [] else (nat_of_ascii c - 48)%nat :: digits rest
  end.

Definition greet (name : string) : string :=
  if (name =? "")%string then "who's ""there""? (*" else ("hello, " ++ name)%string.

Definition initials (names : list string) := map (fun s => substring 0 1 s) names.
Definition spelt (s t : string) := (concat "é" [s; t], get 1 s, leb s t, ltb s t, length s).
Definition letters (s : string) := string_of_list_ascii (rev (list_ascii_of_string s)).
