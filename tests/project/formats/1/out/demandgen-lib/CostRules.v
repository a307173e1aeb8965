(** Lemmas for proofs about costs: the cost and value of each monadic form, and the sizes of demands. *)

From DemandGen Require Export Prelude.

Section Monad.
  Context {A B : Type}.

  Lemma cost_ret (a : A) : Tick.cost (Tick.ret a) = 0.
  Proof. reflexivity. Qed.

  Lemma val_ret (a : A) : Tick.val (Tick.ret a) = a.
  Proof. reflexivity. Qed.

  Lemma cost_bind (u : Tick A) (k : A -> Tick B) :
    Tick.cost (Tick.bind u k) = Tick.cost u + Tick.cost (k (Tick.val u)).
  Proof. reflexivity. Qed.

  Lemma val_bind (u : Tick A) (k : A -> Tick B) :
    Tick.val (Tick.bind u k) = Tick.val (k (Tick.val u)).
  Proof. reflexivity. Qed.

  Lemma cost_thunkD {Z : Bottom B} (f : A -> Tick B) (t : T A) :
    Tick.cost (thunkD f t) = match t with Thunk d => Tick.cost (f d) | Undefined => 0 end.
  Proof. now destruct t. Qed.

  Lemma val_thunkD {Z : Bottom B} (f : A -> Tick B) (t : T A) :
    Tick.val (thunkD f t) = match t with Thunk d => Tick.val (f d) | Undefined => bottom end.
  Proof. now destruct t. Qed.

  (** A suspended call costs no more than a bound on the call itself. *)
  Lemma cost_thunkD_le {Z : Bottom B} (f : A -> Tick B) (t : T A) (n : nat) :
    (forall d, t = Thunk d -> Tick.cost (f d) <= n) -> Tick.cost (thunkD f t) <= n.
  Proof. intros Bound. destruct t; [now apply Bound | apply Nat.le_0_l]. Qed.
End Monad.

Section Sizes.
  Context {B : Type}.

  Lemma sizeX'_ConsA n (x : T B) xs : sizeX' n (ConsA x xs) = S (sizeX n xs).
  Proof. reflexivity. Qed.

  (** A demand on a list evaluates at least its first constructor. *)
  Lemma sizeX'_positive (d : listA B) : 1 <= sizeX' 1 d.
  Proof. destruct d; cbn; lia. Qed.

  Lemma sizeX'_end n (d : listA B) : sizeX' 0 d <= sizeX' n d <= sizeX' 0 d + n.
  Proof. induction d as [| x [xs |] Tail] using listA_ind'; cbn in *; lia. Qed.

  Lemma sizeX_end n (t : T (listA B)) : sizeX 0 t <= sizeX n t <= sizeX 0 t + n.
  Proof. destruct t; [apply sizeX'_end | cbn; lia]. Qed.

  Lemma sizeX'_lub {L : Lub B} n (a b : listA B) :
    sizeX' n a <= sizeX' n (lub a b) <= Nat.max (sizeX' n a) (sizeX' n b).
  Proof.
    revert b. induction a as [| x xs Tail] using listA_ind'; intros [| y ys];
      try (split; [apply le_n | apply Nat.le_max_l]).
    change (lub (ConsA x xs) (ConsA y ys)) with (ConsA (lub x y) (lub xs ys)).
    rewrite !sizeX'_ConsA. destruct xs as [xs |], ys as [ys |]; [specialize (Tail ys) | ..];
      cbn [lub Lub_T sizeX] in *; lia.
  Qed.

  Lemma sizeX_lub {L : Lub B} n (s t : T (listA B)) :
    sizeX n s <= sizeX n (lub s t) <= Nat.max (sizeX n s) (sizeX n t).
  Proof. destruct s, t; [apply sizeX'_lub | cbn; lia ..]. Qed.

  Context {A : Type} {R : LessDefined B} {E : Exact A B}.

  (** A demand is no longer than the list that it approximates. *)
  Lemma sizeX_length n (t : T (listA B)) (v : list A) : t `is_approx` v -> sizeX n t <= length v + n.
  Proof.
    revert t. induction v as [| y ys Tail]; intros t Below;
      (inversion Below as [| d ? Forced]; [apply Nat.le_0_l |]);
      inversion Forced as [| x ? xs ? _ Rest].
    - apply le_n.
    - apply le_n_S, Tail, Rest.
  Qed.

  Lemma sizeX'_length n (d : listA B) (v : list A) : d `is_approx` v -> sizeX' n d <= length v + n.
  Proof. intros Below. apply (sizeX_length n (Thunk d)). now constructor. Qed.

  (** Only a demand that has all the cells of a list can have its end. *)
  Lemma sizeX_cells (t : T (listA B)) (v : list A) :
    t `is_approx` v -> sizeX 0 t = Nat.min (sizeX 1 t) (length v).
  Proof.
    revert t. induction v as [| y ys Tail]; intros t Below;
      (inversion Below as [| d ? Forced]; [reflexivity |]); inversion Forced as [| x ? xs ? _ Rest].
    - reflexivity.
    - exact (f_equal S (Tail xs Rest)).
  Qed.

  Lemma sizeX'_cells (d : listA B) (v : list A) :
    d `is_approx` v -> sizeX' 0 d = Nat.min (sizeX' 1 d) (length v).
  Proof. intros Below. apply (sizeX_cells (Thunk d)). now constructor. Qed.
End Sizes.

(** Computes the cost and the value of [Tick.bind], [Tick.ret], [Tick.tick] and [thunkD]. *)
Ltac tick_simpl :=
  cbv beta iota zeta delta [Tick.bind Tick.ret Tick.tick thunkD lazyD bottom Bottom_Tick Bottom_T];
  cbn [Tick.cost Tick.val].

(* demandgen checksum 0f3f07873970bbd8 *)
