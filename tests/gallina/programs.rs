//! Awkward programs, whose output Rocq must prove and a user must be able to speak of.

use demandgen::gallina::names::Namespace;

use crate::common::{Sandbox, repository};

/// Proves one of the programs, then compiles `script` against its output with no warning.
fn check(file: &str, script: &str) {
    let sandbox = Sandbox::new();
    sandbox.copy(repository(&format!("tests/gallina/programs/{file}")), file);
    sandbox
        .demandgen(&["prove", "--strict", file, "-o", "out"])
        .succeeds();
    let (name, _) = file.split_once('.').unwrap();
    let script = format!("From Gen.{name} Require Import Defs Correct.\n{script}");
    assert_eq!(sandbox.script("out", &script).succeeds().stderr, "");
}

#[test]
fn every_shape_of_type_has_lawful_approximations() {
    check(
        "Shapes.v",
        "
Goal Approximation (bush (entry nat through)) (bushA (entryA nat throughA)).
Proof. typeclasses eauto. Qed.

Goal forall (x : nat) (ts : list (rose nat)),
  exact (Rose nat x ts) = RoseA (B := nat) (exact x) (exact ts).
Proof. reflexivity. Qed.

Goal forall p : perfect (nat * nat), exact (Double nat p) = DoubleA (B := nat) (exact p).
Proof. reflexivity. Qed.

Goal lub (EntryA (Thunk 1) 2 Undefined) (EntryA Undefined 2 (Thunk NilA))
  = EntryA (Thunk 1) 2 (Thunk (@NilA bool)).
Proof. reflexivity. Qed.

Goal least (Entry nat nat 1 2 [3]) = @EntryA nat nat Undefined 2 Undefined.
Proof. reflexivity. Qed.

Goal ~ GreyA 1 true `less_defined` GreyA 2 true.
Proof. inversion 1. Qed.

Goal spine (Thunk (NodeA (Thunk 1) (Thunk (GrowA Undefined (Thunk EmptyA))))) = 3.
Proof. reflexivity. Qed.

Goal forall B (d : perfectA B), 1 <= spine d.
Proof. intros B d. induction d using perfectA_ind'; cbn; lia. Qed.

Check (Boxed 1 : implicit).
Check ([] : table bool).
",
    );
}

#[test]
fn strict_fields_stay_in_the_least_approximation() {
    check(
        "Strict.lzy",
        "
Goal least (Queue nat 1 [2] (Push nat 3 (Bottom nat))) = QueueA 1 Undefined (PushA 3 BottomA).
Proof. reflexivity. Qed.

Goal least (Some (1, [2])) = strict_SomeA (strict_pairA 1 (@ConsA nat Undefined Undefined)).
Proof. reflexivity. Qed.

Goal append [true] [false] = [true; false].
Proof. reflexivity. Qed.
",
    );
}

#[test]
fn the_users_names_win_every_clash() {
    check(
        "Clashes.v",
        "
Goal outside [7] = 3 + 2 + 2.
Proof. reflexivity. Qed.

Goal tick (S := nat) 1 2 = (2, 1).
Proof. reflexivity. Qed.

Check (LA : RA).
Check (LA_1 : RA_1).
",
    );
}

#[test]
fn pure_functions_keep_their_implicit_arguments_and_their_values() {
    check(
        "Inference.v",
        "
Goal late 0 nat 1 true = Box (1, true) /\\ @soft nat 1 = soft 1 /\\ weighed [true; false] = 4.
Proof. now repeat split. Qed.

Goal rows [Some 5; None] true = 4 /\\ rows [None; Some 2; None] false = 3.
Proof. now split. Qed.

Goal arithmetic 3 3 1 = false /\\ arithmetic 0 1 0 = false /\\ arithmetic 2 1 0 = false.
Proof. now repeat split. Qed.
",
    );
}

#[test]
fn a_renamed_name_is_reported_where_its_source_is() {
    let source = "Definition f (n : nat) := n.\nDefinition fD (n : nat) := n.\n";
    let run = Sandbox::with("X.v", source).demandgen(&["translate", "X.v", "-o", "out"]);
    run.succeeds()
        .says("`fD` is taken")
        .says("`fD_1`")
        .says("X.v:1:12");
}

#[test]
fn the_users_functions_have_the_first_claim_to_the_scheme() {
    let source = "Definition length (xs : list nat) := S (length xs).
Definition sum (xs : list nat) := length xs.";
    let sandbox = Sandbox::with("X.v", source);
    let run = sandbox
        .demandgen(&["translate", "X.v", "-o", "out"])
        .succeeds();
    assert!(!run.stderr.contains("sumA"), "{}", run.stderr);
    let defs = sandbox.read("out/X/Defs.v");
    assert!(
        defs.contains("Definition lengthD ") && defs.contains("Definition sumA "),
        "{defs}"
    );
}

#[test]
fn every_imported_constructor_is_known() {
    let sandbox = Sandbox::with(
        "X.v",
        "(*@ amortized <= 1 *) Definition f (xs : list nat) := xs.",
    );
    sandbox
        .demandgen(&["prove", "--strict", "X.v", "-o", "out"])
        .succeeds();
    let ask = |questions: &str| {
        let script =
            format!("From DemandGen Require Import Unfold Steps AmortizedAuto.\n{questions}");
        sandbox.script("out", &script).succeeds().stdout
    };
    let names = ask("Set Search Output Name Only. Search _.");
    let names = names.lines().filter(|name| !name.contains('.'));
    let tests = names.map(|name| format!("try (is_constructor @{name}; idtac \"{name}\").\n"));
    let constructors = ask(&format!("Goal True. {} Abort.", tests.collect::<String>()));
    assert!(constructors.lines().any(|name| name == "Thunk"));
    let known = Namespace::default();
    let missing = constructors
        .lines()
        .filter(|name| !known.is_constructor(name));
    assert_eq!(
        missing.collect::<Vec<_>>(),
        [""; 0],
        "add these to constructors.txt"
    );
}
