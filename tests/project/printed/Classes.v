(* Notations, coercions, classes, canonical structures, functors and decisions made by tactics. *)
Require Import Arith List Orders OrdersEx.
Import ListNotations.

Inductive formula := Atom (n : nat) | Not (f : formula) | And (f g : formula).
Coercion Atom : nat >-> formula.
Declare Scope formula_scope.
Notation "! f" := (Not f) (at level 35, right associativity) : formula_scope.
Notation "<< f , g >>" := (And f g) : formula_scope.
Open Scope formula_scope.

(*@ cost <= constructors f *)
Fixpoint negated (f : formula) : formula :=
  match f with ! g => g | << g, h >> => ! << negated (g), h >> | Atom n => ! n end.

Class Monoid (M : Type) := { unit : M; plus : M -> M -> M }.
#[global] Instance sums : Monoid nat := { unit := 0; plus := Nat.add }.

Fixpoint total {M} `{Monoid M} (xs : list M) : M := match xs with [] => unit | x :: rest => plus x (total rest) end.

(*@ cost <= length xs + 2 *)
Definition sum (xs : list nat) := total xs.

Structure tested := { sort :> Type; test : sort -> sort -> bool }.
Canonical Structure nat_tested := {| sort := nat; test := Nat.eqb |}.

(*@ cost <= length xs + 1 *)
Fixpoint occurs {T : tested} (x : T) (xs : list T) : bool :=
  match xs with [] => false | y :: ys => test T x y || occurs x ys end.

Definition has_zero (xs : list nat) := occurs 0 xs.

Inductive colour := Red | Green | Blue.
Definition colour_dec (a b : colour) : {a = b} + {a <> b}.
Proof. decide equality. Defined.

Definition reds (cs : list colour) := count_occ colour_dec cs Red.
Definition once (xs : list nat) := nodup Nat.eq_dec xs.

Module Ordered (O : OrderedType).
  (*@ cost <= length xs + 1 *)
  Fixpoint insert (x : O.t) (xs : list O.t) : list O.t :=
    match xs with
    | [] => [x]
    | y :: ys => match O.compare x y with Gt => y :: insert x ys | _ => x :: xs end
    end.
End Ordered.
Module Numbers := Ordered Nat_as_OT.
