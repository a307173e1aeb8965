(* The functions of Rocq's library that a source may call. Each recurses as Rocq's own does, so the
   two are convertible and cost the same. Output refers to Rocq's, by module and name.
   No pattern is nested, so that a .lzy file, whose list cells hold thunks, can use these in claims. *)

Set Implicit Arguments.

Module Datatypes.
  Inductive sum (A B : Type) := inl (a : A) | inr (b : B).
  Arguments inl {A B}.
  Arguments inr {A B}.

  Definition id {A} (x : A) : A := x.

  (*@ free *)
  Definition implb (a b : bool) : bool := if a then b else true.

  Definition option_map A B (f : A -> B) (o : option A) : option B :=
    match o with Some x => Some (f x) | None => None end.

  Fixpoint length A (l : list A) : nat :=
    match l with nil => 0 | _ :: rest => S (length rest) end.

  Fixpoint app A (l m : list A) : list A :=
    match l with nil => m | x :: rest => x :: app rest m end.
End Datatypes.
Import Datatypes.

Module Nat.
  Notation succ := S.

  (*@ free *)
  Fixpoint compare (n m : nat) : comparison :=
    match n with
    | 0 => match m with 0 => Eq | S _ => Lt end
    | S a => match m with 0 => Gt | S b => compare a b end
    end.

  (*@ free *)
  Definition square (n : nat) : nat := Nat.mul n n.

  (*@ free *)
  Definition b2n (b : bool) : nat := if b then 1 else 0.
End Nat.

Module Peano.
  Notation plus := Nat.add.
  Notation minus := Nat.sub.
  Notation mult := Nat.mul.
  Notation pred := Nat.pred.
  Notation min := Nat.min.
  Notation max := Nat.max.
End Peano.

Module Compare_dec.
  Notation leb := Nat.leb.
  Notation beq_nat := Nat.eqb.
  Notation eq_nat_dec := Nat.eq_dec.
End Compare_dec.

Module Specif.
End Specif.
Import Specif.

Module Sumbool.
End Sumbool.

Module Utils.
  Notation dec := Sumbool.sumbool_of_bool.
  Notation sumbool_of_bool := Sumbool.sumbool_of_bool.
  Notation in_left := Specif.in_left.
  Notation in_right := Specif.in_right.
End Utils.

Module Factorial.
  (*@ free *)
  Fixpoint fact (n : nat) : nat :=
    match n with 0 => 1 | S m => Nat.mul (S m) (fact m) end.
End Factorial.

Module Bool.
End Bool.

Module List.
  Notation length := length.
  Notation app := app.

  Definition hd A (default : A) (l : list A) : A :=
    match l with nil => default | x :: _ => x end.

  Definition hd_error A (l : list A) : option A :=
    match l with nil => None | x :: _ => Some x end.

  Definition tl A (l : list A) : list A :=
    match l with nil => nil | _ :: rest => rest end.

  Notation head := hd_error.
  Notation tail := tl.

  Fixpoint nth A (n : nat) (l : list A) (default : A) {struct l} : A :=
    match n with
    | 0 => match l with nil => default | x :: _ => x end
    | S m => match l with nil => default | _ :: rest => nth m rest default end
    end.

  Fixpoint nth_error A (l : list A) (n : nat) {struct n} : option A :=
    match n with
    | 0 => match l with nil => None | x :: _ => Some x end
    | S m => match l with nil => None | _ :: rest => nth_error rest m end
    end.

  Definition nth_default A (default : A) (l : list A) (n : nat) : A :=
    match nth_error l n with Some x => x | None => default end.

  Fixpoint last A (l : list A) (default : A) : A :=
    match l with
    | nil => default
    | x :: rest => match rest with nil => x | _ :: _ => last rest default end
    end.

  Fixpoint removelast A (l : list A) : list A :=
    match l with
    | nil => nil
    | x :: rest => match rest with nil => nil | _ :: _ => x :: removelast rest end
    end.

  Fixpoint rev A (l : list A) : list A :=
    match l with nil => nil | x :: rest => app (rev rest) (x :: nil) end.

  Fixpoint rev_append A (l acc : list A) : list A :=
    match l with nil => acc | x :: rest => rev_append rest (x :: acc) end.

  Definition rev' A (l : list A) : list A := rev_append l nil.

  Fixpoint concat A (l : list (list A)) : list A :=
    match l with nil => nil | first :: rest => app first (concat rest) end.

  Fixpoint firstn A (n : nat) (l : list A) : list A :=
    match n with
    | 0 => nil
    | S m => match l with nil => nil | x :: rest => x :: firstn m rest end
    end.

  Fixpoint skipn A (n : nat) (l : list A) : list A :=
    match n with
    | 0 => l
    | S m => match l with nil => nil | _ :: rest => skipn m rest end
    end.

  Fixpoint seq (start len : nat) : list nat :=
    match len with 0 => nil | S fewer => start :: seq (S start) fewer end.

  Fixpoint repeat A (x : A) (n : nat) : list A :=
    match n with 0 => nil | S m => x :: repeat x m end.

  Fixpoint split A B (l : list (A * B)) : list A * list B :=
    match l with
    | nil => (nil, nil)
    | p :: rest => let (x, y) := p in let (xs, ys) := split rest in (x :: xs, y :: ys)
    end.

  Fixpoint combine A B (l : list A) (m : list B) : list (A * B) :=
    match l with
    | nil => nil
    | x :: xs => match m with nil => nil | y :: ys => (x, y) :: combine xs ys end
    end.

  Section Map.
    Variables (A B : Type) (f : A -> B).
    Fixpoint map (l : list A) : list B :=
      match l with nil => nil | x :: rest => f x :: map rest end.
  End Map.

  Section FlatMap.
    Variables (A B : Type) (f : A -> list B).
    Fixpoint flat_map (l : list A) : list B :=
      match l with nil => nil | x :: rest => app (f x) (flat_map rest) end.
  End FlatMap.

  Section FoldLeft.
    Variables (A B : Type) (f : A -> B -> A).
    Fixpoint fold_left (l : list B) (acc : A) : A :=
      match l with nil => acc | x :: rest => fold_left rest (f acc x) end.
  End FoldLeft.

  Section FoldRight.
    Variables (A B : Type) (f : B -> A -> A) (base : A).
    Fixpoint fold_right (l : list B) : A :=
      match l with nil => base | x :: rest => f x (fold_right rest) end.
  End FoldRight.

  Section Test.
    Variables (A : Type) (f : A -> bool).

    Fixpoint existsb (l : list A) : bool :=
      match l with nil => false | x :: rest => orb (f x) (existsb rest) end.

    Fixpoint forallb (l : list A) : bool :=
      match l with nil => true | x :: rest => andb (f x) (forallb rest) end.

    Fixpoint filter (l : list A) : list A :=
      match l with nil => nil | x :: rest => if f x then x :: filter rest else filter rest end.

    Fixpoint find (l : list A) : option A :=
      match l with nil => None | x :: rest => if f x then Some x else find rest end.

    Fixpoint partition (l : list A) : list A * list A :=
      match l with
      | nil => (nil, nil)
      | x :: rest => let (yes, no) := partition rest in if f x then (x :: yes, no) else (yes, x :: no)
      end.
  End Test.

  (* Rocq's own take a decision, so the output has copies of these that take its boolean. *)
  Section Decided.
    Variables (A : Type) (eq_dec : forall x y : A, {x = y} + {x <> y}).

    Fixpoint count_occ (l : list A) (x : A) : nat :=
      match l with
      | nil => 0
      | y :: rest => let n := count_occ rest x in if eq_dec y x then S n else n
      end.

    Fixpoint remove (x : A) (l : list A) : list A :=
      match l with nil => nil | y :: rest => if eq_dec x y then remove x rest else y :: remove x rest end.

    Fixpoint in_dec (x : A) (l : list A) : {In x l} + {~ In x l} :=
      match l with nil => right _ | y :: rest => if eq_dec y x then left _ else in_dec x rest end.

    Fixpoint nodup (l : list A) : list A :=
      match l with nil => nil | x :: rest => if in_dec x rest then nodup rest else x :: nodup rest end.
  End Decided.

  Fixpoint list_prod A B (l : list A) (m : list B) : list (A * B) :=
    match l with
    | nil => nil
    | x :: rest => app (map (fun y : B => (x, y)) m) (list_prod rest m)
    end.

  Definition list_sum (l : list nat) : nat := fold_right Nat.add 0 l.
  Definition list_max (l : list nat) : nat := fold_right Nat.max 0 l.
End List.

Module BinNums.
End BinNums.

Module Pos.
End Pos.

Module N.
  Notation pos := BinNums.Npos.
End N.

Module Z.
  Notation pos := BinNums.Zpos.
  Notation neg := BinNums.Zneg.
End Z.

Module ZArith_dec.
End ZArith_dec.

Module Ascii.
End Ascii.

Module String.
  Fixpoint append (s t : string) : string :=
    match s with EmptyString => t | String c rest => String c (append rest t) end.

  Fixpoint length (s : string) : nat :=
    match s with EmptyString => 0 | String _ rest => S (length rest) end.

  Fixpoint eqb (s t : string) : bool :=
    match s with
    | EmptyString => match t with EmptyString => true | String _ _ => false end
    | String c cs =>
        match t with EmptyString => false | String d ds => if Ascii.eqb c d then eqb cs ds else false end
    end.

  Fixpoint compare (s t : string) : comparison :=
    match s with
    | EmptyString => match t with EmptyString => Eq | String _ _ => Lt end
    | String c cs =>
        match t with
        | EmptyString => Gt
        | String d ds => match Ascii.compare c d with Eq => compare cs ds | Lt => Lt | Gt => Gt end
        end
    end.

  Definition ltb (s t : string) : bool := match compare s t with Lt => true | _ => false end.
  Definition leb (s t : string) : bool := match compare s t with Gt => false | _ => true end.

  Fixpoint get (n : nat) (s : string) {struct s} : option Ascii.ascii :=
    match s with
    | EmptyString => None
    | String c rest => match n with 0 => Some c | S m => get m rest end
    end.

  Fixpoint substring (n m : nat) (s : string) : string :=
    match n with
    | 0 =>
        match m with
        | 0 => EmptyString
        | S k => match s with EmptyString => s | String c rest => String c (substring 0 k rest) end
        end
    | S k => match s with EmptyString => s | String _ rest => substring k m rest end
    end.

  Fixpoint concat (between : string) (l : list string) : string :=
    match l with
    | nil => EmptyString
    | first :: rest =>
        match rest with nil => first | _ :: _ => append first (append between (concat between rest)) end
    end.

  Fixpoint string_of_list_ascii (l : list Ascii.ascii) : string :=
    match l with nil => EmptyString | c :: rest => String c (string_of_list_ascii rest) end.

  Fixpoint list_ascii_of_string (s : string) : list Ascii.ascii :=
    match s with EmptyString => nil | String c rest => c :: list_ascii_of_string rest end.
End String.

Import Peano Compare_dec Factorial Bool List.
