(* Functions that take relations, or a comparison beside a bundle, and those of a library's own types. *)
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype seq.
From Coq Require Import Recdef FMapPositive ZArith.

Section Runs.
  Variables (T : eqType) (below : rel T).

  Fixpoint put (x : T) (s : seq T) : seq T :=
    if s is y :: rest then if x == y then s else if below x y then x :: s else y :: put x rest else [:: x].
End Runs.

Class Decidable (P : Prop) := decide : {P} + {~ P}.

Section Related.
  Context {A : Type} (R : A -> A -> Prop) {R_dec : forall x y, Decidable (R x y)}.

  Function bubble (l : list A) {measure length l} : list A :=
    match l with
    | x :: y :: rest => if R_dec x y then x :: bubble (y :: rest) else y :: bubble (x :: rest)
    | _ => l
    end.
  Proof. all: intros; apply le_n. Defined.

  Fixpoint weave (l : list A) : list A -> list A :=
    fix inner k :=
      match l, k with
      | nil, _ => k
      | _, nil => l
      | x :: l', y :: k' => if @decide (R x y) _ then x :: weave l' k else y :: inner k'
      end.
End Related.

Definition above (i j : Z) : {(j < i)%Z} + {(i <= j)%Z}.
Proof. generalize (Z.ltb_spec j i). destruct (j <? i)%Z; intros H; [left | right]; now inversion H. Defined.

Definition within (i j : Z) : {(0 < i < j)%Z} + {True}.
Proof.
  destruct (i <? j)%Z eqn:Below; [destruct (0 <? i)%Z eqn:Positive |]; [left | now right..].
  split; now apply Z.ltb_lt.
Defined.

Definition larger (i j : Z) : Z := if above i j then i else if within i j then j else 0%Z.

Definition keys {A} (m : PositiveMap.t A) : list positive := PositiveMap.fold (fun key _ rest => key :: rest) m nil.

(* As std++ does. *)
Global Arguments Datatypes.id _ _ /.
Definition both (p : nat * nat) : list (nat * nat) := [:: @Datatypes.id (nat * nat)%type p; p].
