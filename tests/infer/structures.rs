//! The invariants, potentials and budgets of data structures.

use crate::common::{Sandbox, repository};
use crate::{infer, plain, prove_strictly};

/// Infers and writes everything, has Rocq prove it, and gives the budgets.
#[track_caller]
fn budgets(path: &str, operations: &str) -> Vec<String> {
    let name = path.rsplit('/').next().unwrap();
    let sandbox = plain(path, name);
    let arguments = [name, "--operations", operations, "--write", "--json"];
    let report = infer(&sandbox, &arguments).succeeds().json();
    prove_strictly(&sandbox, name).says("proved  amortized_cost");
    infer(&sandbox, &arguments).succeeds().says("is unchanged");
    let found = report["structure"]["proved"]["operations"]
        .as_array()
        .unwrap();
    let pragmas = found
        .iter()
        .map(|operation| operation["pragma"].as_str().unwrap());
    pragmas
        .map(|pragma| pragma["(*@ amortized <= ".len()..pragma.len() - " *)".len()].to_owned())
        .collect()
}

const DEQUE: &str = "empty,push_front,push_back,pop_front,pop_back";

#[test]
fn the_bankers_queue() {
    assert_eq!(
        budgets("examples/BankersQueue.v", "empty,push,pop"),
        ["0", "4", "4"]
    );
}

#[test]
fn the_implicit_queue() {
    assert_eq!(
        budgets("examples/ImplicitQueue.v", "empty,push,pop"),
        ["0", "2", "3"]
    );
}

#[test]
fn the_binary_counter() {
    let found = budgets(
        "examples/BinaryCounter.v",
        "zero,increment,decrement,is_zero",
    );
    assert_eq!(found, ["0", "2", "2", "1"]);
}

#[test]
fn the_finger_tree() {
    assert_eq!(
        budgets("examples/Deque.v", DEQUE),
        ["0", "2", "2", "3", "3"]
    );
}

#[test]
fn the_physicists_queue() {
    let found = budgets(
        "tests/amortized/structures/PhysicistsQueue.v",
        "empty,snoc,uncons",
    );
    assert_eq!(found, ["0", "5", "7"]);
}

#[test]
fn the_real_time_queue() {
    let found = budgets("tests/infer/programs/RealTimeQueue.v", "empty,snoc,uncons");
    assert_eq!(found, ["0", "3", "3"]);
}

#[test]
fn the_bankers_deque() {
    let found = budgets("tests/amortized/structures/BankersDeque.v", DEQUE);
    assert_eq!(found, ["0", "8", "8", "18", "18"]);
}

#[test]
fn the_random_access_list() {
    let found = budgets(
        "tests/amortized/structures/RandomAccessList.v",
        "empty,push,uncons,lookup",
    );
    assert_eq!(found, ["0", "2", "2", "2 * Nat.log2 (i + 1) + 1"]);
}

#[test]
fn a_list_of_digits() {
    assert_eq!(
        budgets("tests/infer/programs/Trits.v", "zero,incr,triple"),
        ["0", "2", "1"]
    );
}

#[test]
fn a_list_of_digits_in_a_record() {
    assert_eq!(
        budgets("tests/infer/programs/WrappedDigits.v", "zero,incr,decr"),
        ["0", "3", "3"]
    );
}

#[test]
fn a_queue_in_a_section() {
    assert_eq!(
        budgets("tests/infer/programs/InSection.v", "empty,snoc,drop"),
        ["0", "3", "5"]
    );
}

fn queue() -> Sandbox {
    plain("examples/Queue.v", "Queue.v")
}

#[test]
fn the_report_on_a_queue() {
    let run = infer(&queue(), &["Queue.v", "--operations", "empty,push,pop"]).succeeds();
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn given_budgets_get_an_invariant_and_a_potential() {
    let sandbox = queue();
    for (name, budget) in [("empty", 0), ("push", 9), ("pop", 9)] {
        let definition = format!("Definition {name}");
        sandbox.edit(
            "Queue.v",
            &definition,
            &format!("(*@ amortized <= {budget} *) {definition}"),
        );
    }
    infer(&sandbox, &["Queue.v", "--write"])
        .succeeds()
        .says("push   (*@ amortized <= 9 *)  yours, kept")
        .says("wrote 2 pragmas");
    let run = sandbox
        .demandgen(&["check", "Queue.v", "--effort", "0.1"])
        .succeeds();
    assert!(run.stdout.contains("will close") && !run.stdout.contains("leave it open"));
}

#[test]
fn a_given_potential_gets_the_least_budgets_for_it() {
    let sandbox = queue();
    let potential = "(*@ potential (d : QueueA B) := 3 * (sizeX 0 (frontA d) - nbA d) *)";
    sandbox.edit(
        "Queue.v",
        "Definition balance",
        &format!("{potential}\nDefinition balance"),
    );
    let run = infer(&sandbox, &["Queue.v", "--operations", "empty,push,pop"]).succeeds();
    assert!(!run.stdout.contains("(*@ potential"));
    run.says("(*@ invariant")
        .says("push   (*@ amortized <= 5 *)");
}

#[test]
fn the_two_list_queue_is_shown_not_to_be_persistent() {
    let sandbox = Sandbox::new();
    sandbox.copy(repository("tests/conformance/TwoListQueue.v"), "Two.v");
    let run = infer(&sandbox, &["Two.v"]).succeeds();
    run.says("no budgets that `prove` will close")
        .says("no constant budgets hold for these traces");

    let sandbox = plain("tests/conformance/TwoListQueue.v", "Two.v");
    let report = infer(
        &sandbox,
        &[
            "Two.v",
            "--operations",
            "empty,push,pop",
            "--json",
            "--write",
        ],
    );
    let structure = &report.succeeds().json()["structure"];
    assert_eq!(
        structure["proved"]["operations"][2]["order"],
        "O(length back)"
    );
    let first = &structure["family"]["members"][0];
    sandbox.write("first.trace", first["trace"].as_str().unwrap());
    let replayed = sandbox.demandgen(&["replay", "Two.v", "first.trace"]);
    replayed.succeeds().says(&format!("cost {}", first["cost"]));
}

#[test]
fn wrong_operations_are_refused() {
    let sandbox = queue();
    sandbox.edit(
        "Queue.v",
        "Definition empty",
        "Definition twice (n : nat) := 2 * n.\nDefinition empty",
    );
    for (operations, message) in [
        ("empty,psuh", "did you mean `push`?"),
        ("push,pop", "none of the operations makes a first version"),
        ("empty,twice", "cannot be the operations of one structure"),
    ] {
        infer(&sandbox, &["Queue.v", "--operations", operations])
            .exits(1)
            .says(message);
    }
}
