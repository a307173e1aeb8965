(** Inequalities between sums, by cancelling terms. [lia] would prove them too, but
    [Print Assumptions] then has all of its theory to walk through, at every audit. *)

From DemandGen Require Export Base.

Section Cancel.
  Context {x a a' b r r' : nat}.

  Lemma term_here : x = x + 0.
  Proof. apply plus_n_O. Qed.

  Lemma term_left : a = x + a' -> a + b = x + (a' + b).
  Proof. intros ->. symmetry. apply Nat.add_assoc. Qed.

  Lemma term_right : a = x + a' -> b + a = x + (a' + b).
  Proof. rewrite (Nat.add_comm b). exact term_left. Qed.

  Lemma cancel_term : r = x + r' -> b <= r' -> x + b <= r.
  Proof. intros -> Rest. induction x; [exact Rest | now apply le_n_S]. Qed.

  Lemma cancel_sum : x + (a + b) <= r -> x + a + b <= r.
  Proof. now rewrite Nat.add_assoc. Qed.

  Lemma cancel_all : a + 0 <= r -> a <= r.
  Proof. now rewrite <- plus_n_O. Qed.

  Lemma cancel_known : a <= a' -> a' + b <= a + r -> b <= r.
  Proof.
    induction 1 as [|larger _ IH]; intros Sum.
    - induction a as [|n IH]; [exact Sum | apply IH, le_S_n, Sum].
    - apply IH, le_S_n, le_S, Sum.
  Qed.
End Cancel.

(** Proves [sum = x + ?rest], where [same] decides which term is [x]. *)
Ltac find_term same :=
  lazymatch goal with
  | |- _ + _ = _ => first [refine (term_left _); find_term same | refine (term_right _); find_term same]
  | |- ?term = ?x + _ => same term x; exact term_here
  end.

(** Proves an inequality if each term on its left is also on its right. *)
Ltac cancel_terms :=
  refine (cancel_all _);
  repeat lazymatch goal with
  | |- _ + _ + _ <= _ => refine (cancel_sum _)
  | |- 0 + ?rest <= ?sum => change (rest <= sum)
  | |- _ + _ <= _ =>
      eapply cancel_term;
      [ first [ find_term ltac:(fun a b => constr_eq a b) | find_term ltac:(fun a b => unify a b) ] | ]
  end;
  lazymatch goal with |- 0 <= _ => apply Nat.le_0_l end.

Ltac add_known facts :=
  lazymatch facts with
  | (?earlier, ?last) => add_known earlier; add_known last
  | _ => refine (cancel_known facts _)
  end.

(** Proves an inequality that is the sum of those in the tuple [facts]. *)
Ltac sum_of facts := add_known facts; cancel_terms.
