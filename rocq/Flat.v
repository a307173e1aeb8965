(** A type whose values have no parts to leave unevaluated is its own approximation. *)

From DemandGen Require Import Approx.

(* The module is never imported, so that its names cannot hide a user's. *)
Module Flat.
  Notation order A := (@eq A) (only parsing).
  Notation itself A := (fun v : A => v) (only parsing).
  Notation first A := (fun a _ : A => a) (only parsing).
  Notation one A := (fun _ : A => 1) (only parsing).

  Lemma lawful A : @Lawful A (order A) (first A).
  Proof. split; cbv; intuition congruence. Qed.

  Lemma approximation A : @Approximation A A (order A) (first A) (itself A) (itself A).
  Proof. split; [apply lawful | now intros v a ->]. Qed.
End Flat.
