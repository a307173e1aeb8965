(* No pragma but the budgets, and [list] as the structure. Operations with no version in or out. *)
From Coq Require Import List.
Import ListNotations.

(*@ amortized <= 0 *)
Definition empty {A} : list A := [].

(*@ amortized <= 1 *)
Definition push {A} (x : A) (s : list A) : list A := x :: s.

(*@ amortized <= n + 1 *)
Fixpoint multipop {A} (n : nat) (s : list A) : list A :=
  match n, s with
  | S n, _ :: rest => multipop n rest
  | _, _ => s
  end.

(*@ amortized <= 1 *)
Definition top {A} (default : A) (s : list A) : A :=
  match s with [] => default | x :: _ => x end.

(*@ amortized <= 1 *)
Definition fork {A} (s : list A) : list A * option (list A) :=
  (s, match s with [] => None | _ :: rest => Some rest end).
