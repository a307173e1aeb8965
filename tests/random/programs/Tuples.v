(* Recursion on what a `match` takes out of a tuple, or another constructor, that is built in view. *)
Require Import Arith List. Import ListNotations.

Fixpoint drop (n : nat) (l : list nat) := match (n, l) with (S m, cons _ r) => drop m r | _ => l end.

Fixpoint zip3 {A} (a b c : list A) : list (A * A * A) :=
  match (a, b, c) with
  | (x :: a', y :: b', z :: c') => (x, y, z) :: zip3 a' b' c'
  | _ => []
  end.

Fixpoint nested (k : nat) (a b : list nat) {struct b} : nat :=
  match (S k, (rev a, b)), k with
  | (_, (_, [])), _ => k
  | (j, ([], y :: r)), 0 | (j, (y :: _, _ :: r)), _ => j + y + nested j a r
  | (_, (_, _ :: r)), _ => nested 0 r r
  end.

Fixpoint swapped (a b : list nat) : list nat :=
  match a with [] => b | x :: r => let '(c, d) := (b, r) in x :: swapped d c end.

Fixpoint halves (n : nat) : nat :=
  match n with S (S m) => let (k, one) := (m, 1) in one + halves k | _ => 0 end.

Fixpoint suffixes (n : nat) (l : list nat) : list (nat * list nat) :=
  match (n, l) with
  | (S m, (_ :: r) as k) as p => p :: (m, k) :: suffixes m r
  | p => [p]
  end.

Fixpoint again (a b : list nat) : list nat :=
  match (a, b) with
  | (_, []) => a
  | (_, y :: _) as p => y :: match p with (_ :: r, c) => again r c | _ => [] end
  end.

Fixpoint named (a b : list nat) : list nat :=
  let p := (a, b) in match p with (x :: r, y :: s) => x + y :: named r s | _ => snd p end.

Fixpoint wrapped (l : list nat) : nat :=
  match Some l with Some (x :: r) => x + wrapped r | _ => 0 end.

(* Several paths reach the last row, which becomes a function. *)
Fixpoint shared (n : nat) (l : list nat) : nat :=
  match n with
  | 0 => 0
  | S m => match (m, l) with (_, [0; 1]) => 1 | (k, r) => length r + 2 * shared k (k :: r) end
  end.

Definition inner (a b : list nat) :=
  let fix go a b := match (a, b) with (x :: r, y :: s) => x * y + go r s | _ => 0 end in go a b.

(* The tuple reaches a function of its own before it is taken apart. *)
Fixpoint captured (n : nat) (b : list nat) : nat :=
  let p := (n, b) in
  let fix go l :=
    match l with
    | [] => match p with (S m, s) => captured m s | _ => 0 end
    | x :: r => x + go r
    end
  in go b.

Definition on_tail (f : list nat -> nat) (p : list nat * nat) := match p with (_ :: r, _) => f r | _ => 0 end.
Fixpoint passed (l : list nat) : nat := S (on_tail passed (l, 0)).
