//! What is said of a claim that stays open, and what its stub starts from.

use crate::common::Sandbox;
use crate::{prove, theorem};

/// One path of `pad` needs a fact about `Nat.gcd`, and one about `copies` that is found.
const SOURCE: &str = "\
From Coq Require Import Arith List.
Import ListNotations.
Fixpoint copies (n : nat) : list nat := match n with 0 => [] | S m => 0 :: copies m end.
(*@ cost <= n + 2 *)
Definition zeros (n : nat) : list nat := copies n.
(*@ cost <= length xs + n + 2 *)
Fixpoint pad (n : nat) (xs : list nat) : list nat :=
  match xs with [] => copies (Nat.gcd n n) | x :: rest => x :: pad n rest end.
";

const STUB: &str = "out/Pad/Proofs/padD_cost.v";

#[test]
fn an_open_claim_names_its_path_its_calls_and_its_inequality() {
    let sandbox = Sandbox::with("Pad.v", SOURCE);
    let run = prove(&sandbox, &["--json", "Pad.v"]).succeeds();
    assert_eq!(
        theorem(&run, "zerosD_cost")["failures"],
        serde_json::json!([])
    );
    let failures = &theorem(&run, "padD_cost")["failures"];
    assert_eq!(failures.as_array().unwrap().len(), 1);
    let (failure, call) = (&failures[0], &failures[0]["known"][0]);
    assert_eq!(failure["path"], serde_json::json!(["xs = []"]));
    assert_eq!(call["about"], "copies (Nat.gcd n n) under the demand outD");
    assert!(
        call["facts"]
            .to_string()
            .contains("cost1 <= Nat.gcd n n + 1"),
        "{call}"
    );
    assert_eq!(failure["goal"], "cost1 + 1 <= n + 2");
    prove(&sandbox, &["Pad.v"])
        .succeeds()
        .says("where xs = []")
        .says("this does not follow:");

    let cost = sandbox.read("out/Pad/Cost.v");
    assert!(
        cost.contains("Theorem zerosD_cost") && !cost.contains("Theorem padD_cost"),
        "{cost}"
    );
    assert!(cost.contains("OPEN, NOT PROVED"));
}

#[test]
fn its_stub_is_left_with_that_path_alone() {
    let sandbox = Sandbox::with("Pad.v", SOURCE);
    prove(&sandbox, &["--strict", "Pad.v"]).exits(1);
    assert_eq!(sandbox.read(STUB).matches("admit.").count(), 1);
    sandbox.finish(STUB, "rewrite Nat.gcd_diag in *. cbn. lia.");
    prove(&sandbox, &["--strict", "Pad.v"])
        .succeeds()
        .says("proved  padD_cost");
}

#[test]
fn check_tells_the_same_without_rocq() {
    let sandbox = Sandbox::with(
        "Pad.v",
        SOURCE.replace(
            "(*@ cost <= n + 2 *)",
            "(*@ cost <= n + 2 *) (*@ cost <= n *)",
        ),
    );
    let mut command = sandbox.command(env!("CARGO_BIN_EXE_demandgen"));
    let run = crate::common::Run::of(command.args(["check", "Pad.v"]).env("PATH", "")).exits(1);
    let verdicts = run
        .stdout
        .lines()
        .filter(|line| line.contains("`prove`") || line.contains("FALSE"));
    assert_eq!(
        Vec::from_iter(verdicts.map(str::trim)),
        [
            "`prove` will close it",
            "FALSE; counterexample:",
            "`prove` will leave it open"
        ]
    );
    run.says("where xs = []");
}

#[test]
fn a_function_with_too_many_paths_is_said_to_have_them() {
    let link =
        |n| format!("let xs := if Nat.eqb n {n} then tl xs else xs in let n := length xs in\n");
    let source = format!(
        "Require Import List. (*@ cost <= 1000 * (length xs + 1) * Nat.gcd 1 1 *)\nDefinition f (n : nat) (xs : list nat) :=\n{}xs.",
        String::from_iter((0..14).map(link))
    );
    let sandbox = Sandbox::with("Wide.v", source);
    sandbox
        .demandgen(&["check", "--effort", "0.01", "Wide.v"])
        .succeeds()
        .says("too large for the prover to follow every path");
}
