(** Checks certificates of arithmetic facts, so that printed proofs need no search.

    A problem names its unknowns and states a formula over them. Its certificate refutes the
    formula's negation by case distinctions and by sums of inequalities and of their products. *)

From DemandGen Require Import Base.
Import BinNums BinPos BinInt.
Local Open Scope nat_scope.

(* The module is never imported, so that its names cannot hide a user's. *)
Module Lin.
  Inductive expr : Set :=
  | Var (i : positive) | Lit (n : nat) | Succ (a : expr) | Add (a b : expr) | Mul (a b : expr)
  (** A numeral that is too large to count up to, by its decimal digits. *)
  | Large (digits : list nat).

  Inductive formula : Set :=
  | Le (a b : expr) | Eq (a b : expr)
  (** A [Flag] is [true], or is [false]. *)
  | Yes (p : expr) | No (p : expr)
  (** An [Opaque] proposition. *)
  | Holds (p : expr)
  | Top | Bot | And (f g : formula) | Or (f g : formula) | Imp (f g : formula).

  Inductive operation : Set := Sub | Min | Max | Div | Mod.

  Inductive unknown : Type :=
  | Number (n : nat) | Flag (b : bool) | Opaque (P : Prop)
  (** The law of the operation is assumed of it. *)
  | Result (op : operation) (a b : expr).

  Inductive problem : Type := Name (u : unknown) (k : expr -> problem) | Show (f : formula).

  (** Facts are numbered from the latest. *)
  Inductive certificate : Set :=
  (** Coefficients and facts in turn, whose sum says that a negative number is at least 0. *)
  | Sum (terms : list nat)
  (** Adds the product of two facts. *)
  | Times (i j : nat) (rest : certificate)
  (** Either side of a disjunction. *)
  | Cases (i : nat) (left right : certificate)
  (** The sum of the unknowns [a] is at most [n] more than that of [b], or it is not. *)
  | Decide (a b : list nat) (n : nat) (left right : certificate).

  (** * Meaning *)

  Definition environment := positive -> unknown.

  Definition number (u : unknown) : nat :=
    match u with Number n => n | Flag true => 1 | _ => 0 end.
  Definition flag (u : unknown) : bool :=
    match u with Flag b => b | Number (S _) => true | _ => false end.
  Definition proposition (u : unknown) : Prop := match u with Opaque P => P | _ => False end.
  Definition index (p : expr) : positive := match p with Var i => i | _ => xH end.

  Definition decimal : list nat -> Decimal.uint :=
    fold_right (fun digit =>
      nth digit [Decimal.D0; Decimal.D1; Decimal.D2; Decimal.D3; Decimal.D4;
                 Decimal.D5; Decimal.D6; Decimal.D7; Decimal.D8] Decimal.D9) Decimal.Nil.

  Definition apply (op : operation) : nat -> nat -> nat :=
    match op with
    | Sub => Nat.sub | Min => Nat.min | Max => Nat.max | Div => Nat.div | Mod => Nat.modulo
    end.

  Fixpoint eval (env : environment) (e : expr) : nat :=
    match e with
    | Var i => number (env i)
    | Lit n => n
    | Succ a => S (eval env a)
    | Add a b => eval env a + eval env b
    | Mul a b => eval env a * eval env b
    | Large digits => Init.Nat.of_num_uint (Number.UIntDecimal (decimal digits))
    end.

  Fixpoint holds (env : environment) (f : formula) : Prop :=
    match f with
    | Le a b => eval env a <= eval env b
    | Eq a b => eval env a = eval env b
    | Yes p => flag (env (index p)) = true
    | No p => flag (env (index p)) = false
    | Holds p => proposition (env (index p))
    | Top => True
    | Bot => False
    | And f g => holds env f /\ holds env g
    | Or f g => holds env f \/ holds env g
    | Imp f g => holds env f -> holds env g
    end.

  Record naming : Type := {
    values : environment;
    (** The latest first. *)
    named : list positive;
    results : list (positive * operation * expr * expr);
    shown : formula }.

  (* [k (eval env e)], but no environment is left in the number. Conversion would otherwise compare
     environments inside environments, in exponential time. *)
  Fixpoint with_value (env : environment) (e : expr) (k : nat -> naming) : naming :=
    match e with
    | Var i => match env i with Number n => k n | _ => k 0 end
    | Lit n => k n
    | Succ a => with_value env a (fun x => k (S x))
    | Add a b => with_value env a (fun x => with_value env b (fun y => k (x + y)))
    | Mul a b => with_value env a (fun x => with_value env b (fun y => k (x * y)))
    | Large digits => k (Init.Nat.of_num_uint (Number.UIntDecimal (decimal digits)))
    end.

  Fixpoint name_from (p : problem) (i : positive) (env : environment) names results : naming :=
    match p with
    | Show f => Build_naming env names results f
    | Name u k =>
        let next u := name_from (k (Var i)) (Pos.succ i) (fun j => if Pos.eqb i j then u else env j) in
        match u with
        | Result op a b =>
            with_value env a (fun x => with_value env b (fun y =>
              next (Number (apply op x y)) (i :: names) ((i, op, a, b) :: results)))
        | _ => next u (i :: names) results
        end
    end.

  Definition name (p : problem) : naming := name_from p xH (fun _ => Number 0) [] [].
  Definition meaning (p : problem) : Prop := let n := name p in holds (values n) (shown n).

  Fixpoint stored (env : environment) (results : list (positive * operation * expr * expr)) :=
    match results with [] => [] | (i, _, _, _) :: rest => number (env i) :: stored env rest end.
  Fixpoint computed (env : environment) (results : list (positive * operation * expr * expr)) :=
    match results with
    | [] => []
    | (_, op, a, b) :: rest => apply op (eval env a) (eval env b) :: computed env rest
    end.

  Definition law (op : operation) (r a b : expr) : formula :=
    match op with
    | Sub => And (Le a (Add r b)) (Or (Le (Add r b) a) (Le r (Lit 0)))
    | Min => And (And (Le r a) (Le r b)) (Or (Le a r) (Le b r))
    | Max => And (And (Le a r) (Le b r)) (Or (Le r a) (Le r b))
    | Div => And (Le (Mul b r) a) (Or (Le (Succ a) (Mul b (Succ r))) (Le (Add b r) (Lit 0)))
    | Mod => And (Le r a) (Or (Le (Succ r) b) (Le b (Lit 0)))
    end.

  Lemma law_holds env op r a b :
    eval env r = apply op (eval env a) (eval env b) -> holds env (law op r a b).
  Proof.
    destruct op; cbn [law holds eval apply]; intros ->;
      generalize (eval env a) (eval env b); intros x y.
    - split; [apply Nat.sub_add_le |]. destruct (Nat.le_ge_cases y x) as [H | H].
      + left. now rewrite Nat.sub_add.
      + right. now apply Nat.sub_0_le in H as ->.
    - split; [split; [apply Nat.le_min_l | apply Nat.le_min_r] |].
      destruct (Nat.min_dec x y) as [-> | ->]; auto.
    - split; [split; [apply Nat.le_max_l | apply Nat.le_max_r] |].
      destruct (Nat.max_dec x y) as [-> | ->]; auto.
    - destruct y as [| y]; [split; [apply Nat.le_0_l | now right] |]. split.
      + rewrite (Nat.div_mod x (S y)) at 2 by discriminate. apply Nat.le_add_r.
      + left. now apply Nat.mul_succ_div_gt.
    - destruct y as [| y]; [split; [apply le_n | now right] |]. split.
      + rewrite (Nat.div_mod x (S y)) at 2 by discriminate. rewrite Nat.add_comm. apply Nat.le_add_r.
      + left. now apply Nat.mod_upper_bound.
  Qed.

  (** * Polynomials

      The unknown [i] is the variable [xO i] as a number, and [xI i] as a proposition. *)

  Definition monomial := list positive.
  Definition polynomial := list (monomial * Z).

  Fixpoint order (m n : monomial) : comparison :=
    match m, n with
    | [], [] => Datatypes.Eq
    | [], _ => Lt
    | _, [] => Gt
    | x :: m, y :: n => match Pos.compare x y with Datatypes.Eq => order m n | other => other end
    end.

  Fixpoint with_factor (x : positive) (m : monomial) : monomial :=
    match m with
    | [] => [x]
    | y :: rest => if Pos.leb x y then x :: m else y :: with_factor x rest
    end.

  Fixpoint with_term (m : monomial) (c : Z) (p : polynomial) : polynomial :=
    match p with
    | [] => [(m, c)]
    | (n, d) :: rest =>
        match order m n with
        | Datatypes.Eq => (n, Z.add c d) :: rest
        | Lt => (m, c) :: p
        | Gt => (n, d) :: with_term m c rest
        end
    end.

  (** [c * m * p + q] *)
  Fixpoint add_scaled (m : monomial) (c : Z) (p q : polynomial) : polynomial :=
    match p with
    | [] => q
    | (n, d) :: rest => with_term (fold_right with_factor n m) (Z.mul c d) (add_scaled m c rest q)
    end.

  Fixpoint product (p q : polynomial) : polynomial :=
    match p with [] => [] | (m, c) :: rest => add_scaled m c q (product rest q) end.

  Definition one := Zpos xH.

  Fixpoint binary (digits : list nat) (high : Z) : Z :=
    match digits with
    | [] => high
    | digit :: rest => binary rest (Z.add (Z.of_nat (Nat.min digit 9)) (Z.mul (Z.of_nat 10) high))
    end.

  Fixpoint expand (e : expr) : polynomial :=
    match e with
    | Var i => [([xO i], one)]
    | Lit n => [([], Z.of_nat n)]
    | Succ a => with_term [] one (expand a)
    | Add a b => add_scaled [] one (expand a) (expand b)
    | Mul a b => product (expand a) (expand b)
    | Large digits => [([], binary digits Z0)]
    end.

  (** [Row p] says that [p] is at least 0. *)
  Inductive fact : Set := Row (p : polynomial) | Both (f g : fact) | Either (f g : fact).

  Definition at_most (a b : expr) : fact := Row (add_scaled [] (Zneg xH) (expand a) (expand b)).
  Definition literal (truth : bool) (x : positive) : fact :=
    Row (if truth then [([], Zneg xH); ([x], one)] else [([x], Zneg xH)]).

  Fixpoint normal (truth : bool) (f : formula) : fact :=
    let both := if truth then Both else Either in
    let either := if truth then Either else Both in
    match f with
    | Le a b => if truth then at_most a b else at_most (Succ b) a
    | Eq a b =>
        if truth then Both (at_most a b) (at_most b a)
        else Either (at_most (Succ b) a) (at_most (Succ a) b)
    | Yes p => literal truth (xO (index p))
    | No p => literal (negb truth) (xO (index p))
    | Holds p => literal truth (xI (index p))
    | Top => Row (if truth then [] else [([], Zneg xH)])
    | Bot => Row (if truth then [([], Zneg xH)] else [])
    | And f g => both (normal truth f) (normal truth g)
    | Or f g => either (normal truth f) (normal truth g)
    | Imp f g => either (normal (negb truth) f) (normal truth g)
    end.

  Fixpoint assume (f : fact) (facts : list fact) : list fact :=
    match f with Both f g => assume g (assume f facts) | _ => f :: facts end.

  Definition row (facts : list fact) (i : nat) : polynomial :=
    match nth i facts (Row []) with Row p => p | _ => [] end.

  Fixpoint sum (facts : list fact) (terms : list nat) : polynomial :=
    match terms with
    | c :: i :: rest => add_scaled [] (Z.of_nat c) (row facts i) (sum facts rest)
    | _ => []
    end.

  Fixpoint not_positive (p : polynomial) : bool :=
    match p with [] => true | (_, Zpos _) :: _ => false | _ :: rest => not_positive rest end.

  Definition negative (p : polynomial) : bool :=
    match p with ([], Zneg _) :: rest => not_positive rest | _ => false end.

  Definition total (start : nat) (unknowns : list nat) : expr :=
    fold_right (fun i => Add (Var (Pos.of_succ_nat i))) (Lit start) unknowns.

  Fixpoint refutes (c : certificate) (facts : list fact) : bool :=
    match c with
    | Sum terms => negative (sum facts terms)
    | Times i j rest => refutes rest (Row (product (row facts i) (row facts j)) :: facts)
    | Cases i l r =>
        match nth i facts (Row []) with
        | Either f g => refutes l (assume f facts) && refutes r (assume g facts)
        | _ => false
        end
    | Decide a b n l r =>
        let f := Le (total 0 a) (total n b) in
        refutes l (normal true f :: facts) && refutes r (normal false f :: facts)
    end.

  Fixpoint decidable (f : formula) : bool :=
    match f with
    | Holds _ => false
    | And f g | Or f g | Imp f g => decidable f && decidable g
    | _ => true
    end.

  (** It follows from its double negation. *)
  Fixpoint stable (f : formula) : bool :=
    match f with Imp _ g => stable g | _ => decidable f end.

  Definition initial (n : naming) : list fact :=
    let signs := map (fun i => Row [([xO i], one)]) (named n) in
    let with_law '(i, op, a, b) := assume (normal true (law op (Var i) a b)) in
    assume (normal false (shown n)) (fold_right with_law signs (results n)).

  Definition check (p : problem) (c : certificate) : bool :=
    let n := name p in stable (shown n) && refutes c (initial n).

  Definition defined (p : problem) : Prop :=
    let n := name p in stored (values n) (results n) = computed (values n) (results n).

  (** * Soundness *)

  Section Valuation.
    Variable env : environment.
    Variable truth : positive -> bool.

    Definition variable (x : positive) : nat :=
      match x with xO i => number (env i) | xI i => Nat.b2n (truth i) | xH => 0 end.

    Fixpoint weight (m : monomial) : nat :=
      match m with [] => 1 | x :: rest => variable x * weight rest end.

    Fixpoint value (p : polynomial) : Z :=
      match p with [] => Z0 | (m, c) :: rest => Z.add (Z.mul c (Z.of_nat (weight m))) (value rest) end.

    Fixpoint satisfied (f : fact) : Prop :=
      match f with
      | Row p => Z.le Z0 (value p)
      | Both f g => satisfied f /\ satisfied g
      | Either f g => satisfied f \/ satisfied g
      end.

    Lemma order_same m n : order m n = Datatypes.Eq -> m = n.
    Proof.
      revert n. induction m as [| x m Rest]; intros [| y n]; try easy. cbn.
      destruct (Pos.compare x y) eqn:Head; try discriminate.
      intros Tail. now rewrite (Pos.compare_eq _ _ Head), (Rest n Tail).
    Qed.

    Lemma weight_factor x m : weight (with_factor x m) = variable x * weight m.
    Proof.
      induction m as [| y m Rest]; [reflexivity |]. cbn. destruct (Pos.leb x y); [reflexivity |].
      cbn. rewrite Rest. apply Nat.mul_shuffle3.
    Qed.

    Lemma weight_times m n : weight (fold_right with_factor n m) = weight m * weight n.
    Proof.
      induction m as [| x m Rest]; cbn; [apply plus_n_O |].
      now rewrite weight_factor, Rest, Nat.mul_assoc.
    Qed.

    Lemma value_term m c p : value (with_term m c p) = value ((m, c) :: p).
    Proof.
      induction p as [| [n d] p Rest]; [reflexivity |]. cbn [with_term].
      destruct (order m n) eqn:Order; cbn [value] in *; [| reflexivity |].
      - now rewrite (order_same _ _ Order), Z.mul_add_distr_r, Z.add_assoc.
      - rewrite Rest. apply Z.add_shuffle3.
    Qed.

    Lemma value_scaled m c p q :
      value (add_scaled m c p q) = Z.add (Z.mul (Z.mul c (Z.of_nat (weight m))) (value p)) (value q).
    Proof.
      induction p as [| [n d] p Rest]; cbn [add_scaled value]; [now rewrite Z.mul_0_r |].
      rewrite value_term. cbn [value].
      now rewrite Rest, weight_times, Znat.Nat2Z.inj_mul, Z.mul_add_distr_l, Z.add_assoc, Z.mul_shuffle1.
    Qed.

    Lemma value_product p q : value (product p q) = Z.mul (value p) (value q).
    Proof.
      induction p as [| [m c] p Rest]; [reflexivity |]. cbn [product value].
      now rewrite value_scaled, Rest, Z.mul_add_distr_r.
    Qed.

    Lemma value_single x c : value [([x], c)] = Z.mul c (Z.of_nat (variable x)).
    Proof. cbn [value weight]. now rewrite Z.add_0_r, Nat.mul_1_r. Qed.

    Lemma binary_spec digits : forall high,
      binary digits (Z.of_nat high) = Z.of_nat (Init.Nat.of_uint_acc (decimal digits) high).
    Proof.
      induction digits as [| digit rest Rest]; intros high; [reflexivity |]. cbn [binary].
      rewrite <- Znat.Nat2Z.inj_mul, <- Znat.Nat2Z.inj_add, Rest, <- Nat.tail_mul_spec.
      do 9 (destruct digit as [| digit]; [reflexivity |]). now destruct digit.
    Qed.

    Lemma value_expand e : value (expand e) = Z.of_nat (eval env e).
    Proof.
      induction e as [i | n | a A | a A b B | a A b B | digits]; cbn [expand eval].
      - rewrite value_single. apply Z.mul_1_l.
      - cbn [value]. rewrite Z.add_0_r. apply Z.mul_1_r.
      - rewrite value_term, Znat.Nat2Z.inj_succ, <- A. apply Z.add_1_l.
      - now rewrite value_scaled, Znat.Nat2Z.inj_add, A, B, Z.mul_1_l.
      - now rewrite value_product, Znat.Nat2Z.inj_mul, A, B.
      - cbn [value]. rewrite Z.add_0_r. exact (eq_trans (Z.mul_1_r _) (binary_spec digits 0)).
    Qed.

    Lemma at_most_satisfied a b : eval env a <= eval env b -> satisfied (at_most a b).
    Proof.
      intros Below. cbn [at_most satisfied]. rewrite value_scaled, !value_expand, Z.add_comm.
      change (Z.mul (Zneg xH) (Z.of_nat (weight []))) with (Z.opp one).
      rewrite Z.mul_opp_l, Z.mul_1_l. now apply Z.le_0_sub, Znat.inj_le.
    Qed.

    Lemma literal_satisfied x : satisfied (literal (negb (variable x =? 0)) x).
    Proof.
      destruct (variable x) as [| n] eqn:Value; cbn [Nat.eqb negb literal satisfied].
      - now rewrite value_single, Value.
      - change (Z.le Z0 (Z.add (Zneg xH) (value [([x], one)]))).
        rewrite value_single, Value, Z.mul_1_l, Z.add_comm.
        apply (Z.le_0_sub one), (Znat.inj_le 1), le_n_S, Nat.le_0_l.
    Qed.

    Fixpoint decide (f : formula) : bool :=
      match f with
      | Le a b => eval env a <=? eval env b
      | Eq a b => eval env a =? eval env b
      | Yes p => flag (env (index p))
      | No p => negb (flag (env (index p)))
      | Holds p => truth (index p)
      | Top => true
      | Bot => false
      | And f g => decide f && decide g
      | Or f g => decide f || decide g
      | Imp f g => implb (decide f) (decide g)
      end.

    Lemma flag_number u : flag u = negb (number u =? 0).
    Proof. now destruct u as [ [|] | [|] | | ]. Qed.

    Lemma normal_satisfied f : satisfied (normal (decide f) f).
    Proof.
      induction f as [a b | a b | p | p | p | | | f F g G | f F g G | f F g G]; cbn [decide normal];
        try easy; try (revert F G; destruct (decide f), (decide g); cbn; tauto).
      - destruct (Nat.leb_spec (eval env a) (eval env b)); now apply at_most_satisfied.
      - destruct (Nat.eqb_spec (eval env a) (eval env b)) as [Same | Other].
        + split; apply at_most_satisfied; rewrite Same; apply le_n.
        + apply Nat.lt_gt_cases in Other as [Other | Other]; [right | left];
            now apply at_most_satisfied.
      - rewrite flag_number. apply (literal_satisfied (xO _)).
      - rewrite negb_involutive, flag_number. apply (literal_satisfied (xO _)).
      - generalize (literal_satisfied (xI (index p))). cbn [variable]. now destruct (truth (index p)).
    Qed.

    Lemma assume_satisfied f : forall facts,
      satisfied f -> Forall satisfied facts -> Forall satisfied (assume f facts).
    Proof.
      induction f as [| f F g G |]; intros facts Fact Facts; try now constructor.
      apply G, F, Facts; apply Fact.
    Qed.

    Lemma nth_satisfied facts : Forall satisfied facts -> forall i, satisfied (nth i facts (Row [])).
    Proof. induction 1; intros [| i]; cbn [nth]; easy. Qed.

    Lemma row_satisfied facts i : Forall satisfied facts -> Z.le Z0 (value (row facts i)).
    Proof.
      intros Facts. generalize (nth_satisfied facts Facts i). unfold row.
      now destruct (nth i facts (Row [])).
    Qed.

    Lemma sum_satisfied facts : Forall satisfied facts -> forall terms, Z.le Z0 (value (sum facts terms)).
    Proof.
      intros Facts. fix Rest 1. intros [| c [| i terms] ]; [discriminate .. |]. cbn [sum].
      rewrite value_scaled, Z.mul_1_r. apply Z.add_nonneg_nonneg; [| apply Rest].
      apply Z.mul_nonneg_nonneg; [apply Znat.Nat2Z.is_nonneg | now apply row_satisfied].
    Qed.

    Lemma negative_value p : negative p = true -> Z.lt (value p) Z0.
    Proof.
      destruct p as [| [ [|] [| | c] ] p]; try discriminate. intros Signs.
      apply Z.add_neg_nonpos; [reflexivity |]. cbn [negative] in Signs.
      induction p as [| [m d] p Rest]; [discriminate |].
      destruct d; [| discriminate |]; (apply Z.add_nonpos_nonpos; [| now apply Rest]);
        (apply Z.mul_nonpos_nonneg; [discriminate | apply Znat.Nat2Z.is_nonneg]).
    Qed.

    Lemma refutes_sound c : forall facts, refutes c facts = true -> ~ Forall satisfied facts.
    Proof.
      induction c as [terms | i j rest Rest | i l L r R | a b n l L r R]; cbn [refutes];
        intros facts Checked Facts.
      - apply negative_value, Z.lt_nge in Checked. now apply Checked, sum_satisfied.
      - apply (Rest _ Checked). constructor; [| assumption]. cbn [satisfied]. rewrite value_product.
        apply Z.mul_nonneg_nonneg; now apply row_satisfied.
      - generalize (nth_satisfied facts Facts i). destruct (nth i facts (Row [])); try discriminate.
        apply andb_prop in Checked as [Left Right].
        intros [Side | Side]; [apply (L _ Left) | apply (R _ Right)]; now apply assume_satisfied.
      - apply andb_prop in Checked as [Left Right].
        generalize (normal_satisfied (Le (total 0 a) (total n b))).
        destruct (decide _); intros Side; [apply (L _ Left) | apply (R _ Right)]; now constructor.
    Qed.

    Fixpoint agrees (f : formula) : Prop :=
      match f with
      | Holds p => proposition (env (index p)) <-> truth (index p) = true
      | And f g | Or f g | Imp f g => agrees f /\ agrees g
      | _ => True
      end.

    Lemma decide_holds f : agrees f -> holds env f <-> decide f = true.
    Proof.
      induction f as [a b | a b | p | p | p | | | f F g G | f F g G | f F g G]; cbn [agrees decide holds];
        try easy; try (intros [Left Right]; rewrite (F Left), (G Right);
                       destruct (decide f), (decide g); cbn; intuition discriminate).
      - now rewrite Nat.leb_le.
      - now rewrite Nat.eqb_eq.
      - now rewrite negb_true_iff.
    Qed.

    Lemma decidable_agrees f : decidable f = true -> agrees f.
    Proof. induction f; cbn; try easy; intros [? ?] % andb_prop; auto. Qed.

    Lemma initial_satisfied n : stored env (results n) = computed env (results n) ->
      decide (shown n) = false -> Forall satisfied (initial n).
    Proof.
      intros Defined Refuted. apply assume_satisfied; [rewrite <- Refuted; apply normal_satisfied |].
      induction (results n) as [| [ [ [i op] a] b] rest Rest]; cbn [fold_right].
      - induction (named n); constructor; [| assumption].
        cbn [satisfied]. rewrite value_single, Z.mul_1_l. apply Znat.Nat2Z.is_nonneg.
      - injection Defined as Head Tail. apply assume_satisfied; [| now apply Rest].
        apply (law_holds env op (Var i)), decide_holds in Head; [| now destruct op].
        rewrite <- Head. apply normal_satisfied.
    Qed.
  End Valuation.

  (** A contradiction may assume that finitely many propositions are decided. *)
  Lemma decided env (bound : positive) :
    ~ ~ exists truth, forall i, Pos.lt i bound -> proposition (env i) <-> truth i = true.
  Proof.
    induction bound as [| bound Earlier] using Pos.peano_ind; intros None.
    - apply None. exists (fun _ => true). intros i Below. now apply Pos.nlt_1_r in Below.
    - apply Earlier. intros [truth Agrees].
      assert (Last : forall b, ~ (proposition (env bound) <-> b = true)).
      { intros b Last. apply None. exists (fun i => if Pos.eqb i bound then b else truth i).
        intros i Below. destruct (Pos.eqb_spec i bound) as [-> | Other]; [assumption |].
        apply Pos.lt_succ_r, Pos.lt_eq_cases in Below as [Below | Same]; [now apply Agrees | easy]. }
      apply (Last false). split; [intros Holds; now destruct (Last true) | discriminate].
  Qed.

  Lemma agrees_below env f : exists bound, forall truth,
    (forall i, Pos.lt i bound -> proposition (env i) <-> truth i = true) -> agrees env truth f.
  Proof.
    induction f as [| | | | p | | | f [m F] g [n G] | f [m F] g [n G] | f [m F] g [n G] ];
      try (now exists xH).
    1: exists (Pos.succ (index p)); intros truth All; apply All, Pos.lt_succ_diag_r.
    all: exists (Pos.add m n); intros truth All; split; [apply F | apply G]; intros i Below;
      apply All, (Pos.lt_trans _ _ _ Below); [| rewrite Pos.add_comm]; apply Pos.lt_add_r.
  Qed.

  Lemma stable_holds env f : stable f = true -> ~ ~ holds env f -> holds env f.
  Proof.
    assert (Decidable : forall f, decidable f = true -> ~ ~ holds env f -> holds env f).
    { intros g Known. apply (decidable_agrees env (fun _ => true)), decide_holds in Known.
      rewrite Known. destruct (decide _ _ g); [easy | intros No; now destruct No]. }
    induction f as [| | | | | | | | | f _ g G]; try (apply Decidable).
    intros Stable Twice Premise. apply (G Stable). intros No. apply Twice. intros Rule. apply No, Rule, Premise.
  Qed.

  Theorem sound p c : defined p -> check p c = true -> meaning p.
  Proof.
    unfold defined, check, meaning. generalize (name p). intros n Defined [Stable Refutes] % andb_prop.
    apply (stable_holds _ _ Stable). intros Fails.
    destruct (agrees_below (values n) (shown n)) as [bound Agrees].
    apply (decided (values n) bound). intros [truth All].
    apply (refutes_sound (values n) truth _ _ Refutes), initial_satisfied; trivial.
    apply not_true_is_false. intros Holds. now apply Fails, (decide_holds _ truth _ (Agrees _ All)).
  Qed.
End Lin.

Strategy expand [Lin.meaning Lin.holds Lin.eval Lin.number Lin.flag Lin.proposition Lin.apply
                 Lin.values Lin.shown Lin.stored Lin.computed Lin.defined].

Declare Scope lin_scope.
Bind Scope lin_scope with Lin.expr Lin.formula.
Coercion Lin.Lit : nat >-> Lin.expr.
Set Warnings "-argument-scope-delimiter".
Arguments Lin.Succ a%lin_scope.
Arguments Lin.Result op (a b)%lin_scope.
Arguments Lin.Show f%lin_scope.
Arguments Lin.Imp (f g)%lin_scope.
Notation "a + b" := (Lin.Add a b) (only parsing) : lin_scope.
Notation "a * b" := (Lin.Mul a b) (only parsing) : lin_scope.
Notation "a <= b" := (Lin.Le a b) (only parsing) : lin_scope.
Notation "a = b" := (Lin.Eq a b) (only parsing) : lin_scope.
Notation "f /\ g" := (Lin.And f g) (only parsing) : lin_scope.
Notation "f \/ g" := (Lin.Or f g) (only parsing) : lin_scope.
Notation "f -> g" := (Lin.Imp f g) (only parsing) : lin_scope.
Notation "'let#' x := u 'in' k" := (Lin.Name u (fun x => k))
  (at level 200, x ident, right associativity, only parsing).

(** Proves a goal that is convertible with the problem. The kernel does all the checking, at [Qed]. *)
Tactic Notation "certified" constr(p) constr(c) :=
  change_no_check (Lin.meaning p);
  lazymatch goal with |- Lin.meaning ?p =>
    simple apply (Lin.sound p c);
    [ exact_no_check (eq_refl (Lin.stored (Lin.values (Lin.name p)) (Lin.results (Lin.name p))))
    | exact_no_check (eq_refl true) ]
  end.
