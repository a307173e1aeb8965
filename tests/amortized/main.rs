//! Proofs of amortized claims, checked by Rocq.

#[path = "../common/mod.rs"]
mod common;

use common::{Run, Sandbox, repository};

/// Proves an example into a copy of `examples/proofs`.
fn prove_example(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(repository("examples/proofs"), "out");
    prove_all(&sandbox, &repository(&format!("examples/{name}.v")));
    sandbox
}

#[track_caller]
fn prove_all(sandbox: &Sandbox, file: &str) -> Run {
    let run = sandbox.demandgen(&["prove", "--strict", file, "-o", "out"]);
    run.succeeds().says("proved  amortized_cost")
}

fn program(name: &str) -> String {
    repository(&format!("tests/amortized/programs/{name}"))
}

#[test]
fn the_bankers_queue_has_the_papers_theorems() {
    let script = include_str!("scripts/Bankers.v");
    prove_example("BankersQueue")
        .script("out", script)
        .succeeds()
        .says("Closed under the global context");
}

#[test]
fn the_implicit_queue_has_the_papers_theorems() {
    let script = include_str!("scripts/Implicit.v");
    prove_example("ImplicitQueue")
        .script("out", script)
        .succeeds()
        .says("Closed under the global context");
}

#[test]
fn a_binary_counter() {
    prove_example("BinaryCounter");
}

#[test]
fn a_finger_tree() {
    prove_example("Deque");
}

#[test]
fn lists_queries_and_several_results() {
    prove_all(&Sandbox::new(), &program("Stack.v"));
}

#[test]
fn budgets_that_depend_on_two_versions() {
    let sandbox = Sandbox::new();
    prove_all(&sandbox, &program("Heap.v"));
    let script = "Require Import Gen.Heap.Cost.
        Goal budget_trace operations [emptyOp; insertOp 5 0; insertOp 6 1; mergeOp 9 2 2] = 0 + 1 + 2 + 10.
        Proof. reflexivity. Qed.";
    sandbox.script("out", script).succeeds();
}

#[test]
fn instances_modules_and_names_that_collide() {
    prove_all(&Sandbox::new(), &program("Odd.v"));
}

#[test]
fn recursive_invariants_and_a_version_used_twice() {
    prove_all(&Sandbox::new(), &program("Nested.v"));
}

#[test]
fn strict_versions() {
    prove_all(&Sandbox::new(), &program("Strict.lzy")).says("proved  potential_least");
}

#[test]
fn a_queue_with_explicit_suspensions() {
    prove_all(&Sandbox::new(), &program("Okasaki.lzy"));
}

#[test]
fn a_budget_that_is_too_small_is_not_proved() {
    let sandbox = Sandbox::new();
    sandbox.copy(repository("examples/BinaryCounter.v"), "Counter.v");
    sandbox.edit(
        "Counter.v",
        "<= 2 *)\nFixpoint increment",
        "<= 1 *)\nFixpoint increment",
    );
    let run = sandbox
        .demandgen(&["prove", "--strict", "Counter.v", "-o", "out"])
        .exits(1);
    run.says("open    incrementD_amortized")
        .says("open    amortized_cost")
        .says("proved  decrementD_amortized");
}

#[test]
fn a_missing_potential_is_pointed_out() {
    let source = std::fs::read_to_string(repository("examples/BinaryCounter.v")).unwrap();
    let plain = source.replace("(*@ potential", "(* potential");
    Sandbox::with("Counter.v", plain)
        .demandgen(&["prove", "Counter.v", "-o", "out"])
        .succeeds()
        .says("open    incrementD_amortized")
        .says("Counter.v has no `potential`");
}

#[test]
fn an_open_law_is_finished_in_its_stub() {
    let sandbox = Sandbox::new();
    sandbox
        .demandgen(&["prove", "--strict", &program("Divisor.v"), "-o", "out"])
        .exits(1)
        .says("open    potential_lub")
        .says("open    amortized_cost");
    let proof = "rewrite !Nat.gcd_diag. destruct (sizeX_lub 0 xD1 xD3); lia.";
    sandbox.finish("out/Divisor/Proofs/potential_lub.v", proof);
    prove_all(&sandbox, &program("Divisor.v"));
}

#[test]
fn an_invariant_that_looks_at_a_recursive_result() {
    prove_all(&Sandbox::new(), &program("Ternary.v"));
}

/// Proves a structure, and then again without the claims on these helpers.
fn closes_with_and_without_hints(name: &str, helpers: &[&str]) {
    let file = format!("{name}.v");
    let sandbox = Sandbox::new();
    sandbox.copy(
        repository(&format!("tests/amortized/structures/{file}")),
        &file,
    );
    prove_all(&sandbox, &file);
    let mut source = sandbox.read(&file);
    for helper in helpers {
        let end = source.find(&format!("Fixpoint {helper} ")).unwrap();
        let start = source[..end].rfind("\n\n").unwrap() + 2;
        assert!(source[start..end].starts_with("(*@ cost"), "{helper}");
        source.replace_range(start..end, "");
    }
    sandbox.write(&file, source);
    prove_all(&sandbox, &file);
}

#[test]
fn the_physicists_queue() {
    closes_with_and_without_hints("PhysicistsQueue", &["append", "reverse_onto"]);
}

#[test]
fn the_bankers_deque() {
    closes_with_and_without_hints("BankersDeque", &["append", "reverse_onto", "take", "drop"]);
}

#[test]
fn a_finger_tree_with_concatenation() {
    closes_with_and_without_hints("FingerTree", &["nodes", "append", "all_front", "all_back"]);
}

#[test]
fn a_random_access_list_and_a_skew_heap() {
    for name in ["RandomAccessList", "SkewHeap"] {
        prove_all(
            &Sandbox::new(),
            &repository(&format!("tests/amortized/structures/{name}.v")),
        );
    }
}

const DIGITS: &str = "From Coq Require Import List.
Import ListNotations.
(*@ Fixpoint zeros (v : list bool) (d : T (listA bool)) : nat :=
      match v, d with
      | b :: rest, Thunk (ConsA _ restD) => (if b then 0 else 1) + zeros rest restD
      | _, _ => 0
      end *)
(*@ invariant (q : list bool) := 0 <= length q *)
(*@ potential (q : list bool) (d : listA bool) := zeros q (Thunk d) *)
(*@ amortized <= 0 *)
Definition zero : list bool := [].
(*@ amortized <= 2 *)
Fixpoint next (c : list bool) : list bool :=
  match c with [] => [true] | false :: r => true :: r | true :: r => false :: next r end.
";

#[test]
fn a_potential_at_particular_elements_that_calls_a_function_of_a_pragma() {
    prove_all(&Sandbox::with("Digits.v", DIGITS), "Digits.v");
}

#[test]
fn pragmas_and_operations_must_agree_on_the_elements() {
    let other = "at other element types than the potential or the invariant";
    for (old, new, message) in [
        ("zero : list bool", "zero {A} : list A", other),
        (
            "(q : list bool) := 0 <= length q",
            "(q : list nat) := True",
            other,
        ),
        (
            "(d : listA bool) :=",
            "(d : listA nat) :=",
            "do not suit a structure",
        ),
        (
            "(*@ amortized <= 0 *)",
            "(*@ ensures invariant [1] *) (*@ amortized <= 0 *)",
            "a value of the data structure",
        ),
    ] {
        let sandbox = Sandbox::with("Digits.v", DIGITS);
        sandbox.edit("Digits.v", old, new);
        sandbox
            .demandgen(&["core", "Digits.v"])
            .exits(1)
            .says(message);
    }
}
