Require Import List Arith Bool.
Import ListNotations.

(* An output-restricted deque whose rear may be twice as long as its front. *)
Section Queue.
  Context {A : Type}.
  Record queue := { rear : list A; front : list A; rlen : nat; flen : nat }.

  Definition empty : queue := {| rear := []; front := []; rlen := 0; flen := 0 |}.

  Definition restore (q : queue) : queue :=
    if rlen q <=? 2 * flen q then q
    else {| rear := []; front := front q ++ rev_append (rear q) []; rlen := 0; flen := flen q + rlen q |}.

  Definition snoc (q : queue) (x : A) : queue :=
    restore {| rear := x :: rear q; front := front q; rlen := rlen q + 1; flen := flen q |}.

  Definition push_front (x : A) (q : queue) : queue :=
    {| rear := rear q; front := x :: front q; rlen := rlen q; flen := flen q + 1 |}.

  Definition peek (q : queue) : option A := hd_error (front q).

  Definition drop (q : queue) : queue :=
    match front q with
    | [] => q
    | _ :: f => restore {| rear := rear q; front := f; rlen := rlen q; flen := flen q - 1 |}
    end.

  Definition size (q : queue) : nat := flen q + rlen q.
End Queue.
