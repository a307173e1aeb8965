(* Recursion with a measure, by Function and by Program. *)
Require Import List Arith ZArith Lia Recdef Program.
Import ListNotations.

Definition both (p : list nat * list nat) := length (fst p) + length (snd p).

(*@ cost <= both p + 1 *)
(*@ ensures length out = both p *)
Function merge (p : list nat * list nat) {measure both p} : list nat :=
  match p with
  | ([], ys) => ys
  | (xs, []) => xs
  | (x :: xs, y :: ys) => if x <=? y then x :: merge (xs, y :: ys) else y :: merge (x :: xs, ys)
  end.
Proof. all: intros; unfold both; cbn; lia. Defined.

Fixpoint halves {A} (l : list A) : list A * list A :=
  match l with [] => ([], []) | x :: rest => let (a, b) := halves rest in (x :: b, a) end.

Lemma halves_length {A} (l : list A) : forall a b, halves l = (a, b) ->
  length a + length b = length l /\ length b <= length a <= S (length b).
Proof.
  induction l as [| x l IH]; cbn; intros a b Same; [| destruct (halves l) as [c d]; specialize (IH c d eq_refl)];
    inversion Same; subst; cbn; lia.
Qed.

(*@ ensures length out = length l *)
Function mergesort (l : list nat) {measure length l} : list nat :=
  match l with
  | [] | [_] => l
  | _ => let (a, b) := halves l in merge (mergesort a, mergesort b)
  end.
Proof. all: intros; match goal with H : halves _ = _ |- _ => apply halves_length in H end; cbn in *; lia. Defined.

Lemma filter_length {A} (f : A -> bool) l : length (filter f l) <= length l.
Proof. induction l as [| x l IH]; cbn; [| destruct (f x); cbn]; lia. Qed.

Section Quick.
  Variables (A : Type) (leb : A -> A -> bool).

  Program Fixpoint quicksort (l : list A) {measure (length l)} : list A :=
    match l with
    | [] => []
    | p :: rest => quicksort (filter (fun x => leb x p) rest) ++ p :: quicksort (filter (fun x => negb (leb x p)) rest)
    end.
  Solve All Obligations with (intros; subst; apply le_n_S, filter_length).
End Quick.

Definition sort_numbers (l : list nat) := quicksort nat Nat.leb l.

(*@ cost <= b + 1 *)
Program Fixpoint gcd (a b : nat) {measure b} : nat := if Nat.eq_dec b 0 then a else gcd b (a mod b).
Next Obligation. now apply Nat.mod_upper_bound. Qed.

(*@ cost <= Nat.log2 n + 1 *)
Function bits (n : nat) {wf lt n} : nat := if n <=? 1 then 0 else S (bits (n / 2)).
Proof. - intros n Large % Nat.leb_gt. apply Nat.div_lt; lia. - apply lt_wf. Defined.

(*@ cost <= Z.to_nat n + 1 *)
Function countdown (n : Z) {measure Z.to_nat n} : list Z :=
  if (n <=? 0)%Z then [] else n :: countdown (n - 1)%Z.
Proof. intros n Positive % Z.leb_gt. lia. Defined.

(* The second call depends on the first, but its measure does not. *)
Program Fixpoint search (n acc : nat) {measure n} : nat :=
  match n with
  | 0 => acc
  | S m => match search m acc with 0 => search (m - 1) 1 | found => search m found end
  end.
Next Obligation. lia. Qed.
