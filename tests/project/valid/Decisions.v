(* Decisions, read as booleans. *)
Require Import Arith List String Sumbool ZArith.
Import ListNotations.

Section Keys.
  Variables K V : Type.
  Variable before : K -> K -> Prop.
  Hypothesis same_dec : forall x y : K, {x = y} + {x <> y}.
  Hypothesis before_dec : forall x y, {before x y} + {~ before x y}.

  (*@ cost <= length table + 1 *)
  Fixpoint lookup (k : K) (table : list (K * V)) : option V :=
    match table with
    | [] => None
    | (key, v) :: rest => if same_dec k key then Some v else lookup k rest
    end.

  (*@ cost <= length table + 1 *)
  Fixpoint store (k : K) (v : V) (table : list (K * V)) : list (K * V) :=
    match table with
    | [] => [(k, v)]
    | (key, w) :: rest =>
        match same_dec k key, before_dec k key with
        | left _, _ => (k, v) :: rest
        | right _, left H => (k, v) :: table
        | right _, right _ => (key, w) :: store k v rest
        end
    end.

  Definition stored (k : K) (v : V) table := lookup k (store k v table).
End Keys.

(*@ cost <= length table + 2 *)
Definition store_number (n : nat) (table : list (nat * bool)) := store nat bool lt Nat.eq_dec lt_dec n true table.

Definition value_of (name : string) (table : list (string * Z)) := lookup _ _ string_dec name table.

Fixpoint without {A} (dec : forall a b : A, {a = b} + {a <> b}) (x : A) (xs : list A) : list A :=
  match xs with [] => [] | y :: ys => if dec x y then without dec x ys else y :: without dec x ys end.

Definition distinct (xs : list Z) := List.length (nodup Z.eq_dec xs).

Definition zeros (xs : list nat) := count_occ Nat.eq_dec (remove Nat.eq_dec 1 xs) 0.

Definition larger (a b : nat) := let d := gt_dec a b in if d then a else if sumbool_of_bool (a =? 0)%nat then 1 else b.

Definition is_zero (n : nat) : {n = 0} + {n <> 0} :=
  match n with 0 => left eq_refl | S m => right (Nat.neq_succ_0 m) end.

Definition previous (n : nat) := match is_zero n with left _ => None | right _ => Some (n - 1) end.

Lemma unused_dec : forall a b : bool, {a = b} + {a <> b}.
Proof. decide equality. Defined.
