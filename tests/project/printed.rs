//! What only Rocq can read, under `--link`; and the other commands on givens and measures.

use crate::common::{Sandbox, repository};
use crate::{prove, theorem};

fn sources() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(repository("tests/project/printed"), ".");
    sandbox
}

fn are_proved(arguments: &[&str], functions: &[&str]) {
    let run = prove(
        &sources(),
        &[&["--strict", "--json", "--link"], arguments].concat(),
    )
    .succeeds();
    assert_eq!(run.json()["reading"], "confirmed");
    for function in functions {
        for suffix in ["A_approx", "D_approx", "D_spec", "D_minimal", "D_mono"] {
            assert_eq!(
                theorem(&run, &format!("{function}{suffix}"))["status"],
                "proved"
            );
        }
    }
}

#[test]
fn notations_classes_functors_and_ssreflect_are_read_by_rocq() {
    are_proved(
        &["Classes.v", "Reflected.v"],
        &[
            "negated", "sum", "occurs", "reds", "once", "tally", "halves",
        ],
    );
}

#[test]
fn relations_and_decisions_by_tactics_are_read_by_rocq() {
    are_proved(
        &["Relations.v"],
        &["put", "bubble", "weave", "above", "within", "keys", "both"],
    );
}

#[test]
fn the_functions_of_ssreflect_are_proved_unedited() {
    let functions = ["cat", "take", "drop", "rev", "zip", "undup", "merge"];
    are_proved(&["Sequences.v", "--only", &functions.join(",")], &functions);
}

#[test]
fn instances_of_the_standard_functors_are_proved() {
    are_proved(
        &["Standard.v", "--only", "NatSort.merge,S.Raw.add,S.Raw.mem"],
        &["merge", "add", "mem"],
    );
}

#[test]
fn run_check_and_infer_ask_rocq_once_and_a_refusal_says_so() {
    let sandbox = sources();
    let refused = sandbox
        .demandgen(&["run", "Reflected.v", "halves [1; 2]"])
        .exits(1);
    assert!(refused.stderr.contains("with `--link`") && refused.stderr.contains("Reflected.v:"));

    let call = [
        "run",
        "--link",
        "Reflected.v",
        "halves [1; 2; 3; 4]",
        "--demand",
        "(1 :: _, _)",
        "--json",
    ];
    let first = sandbox.demandgen(&call).succeeds().says("asking Rocq");
    // `halves`, five steps of `size`, and one of `take`.
    assert_eq!(first.json()["cost"], 7);
    let second = sandbox.demandgen(&call).succeeds();
    assert_eq!((second.stdout, second.stderr.as_str()), (first.stdout, ""));

    sandbox
        .demandgen(&["infer", "--link", "Reflected.v", "--only", "odds"])
        .succeeds()
        .says("cost <=");
    sandbox.edit("Reflected.v", "cost <= size s + 1", "cost <= size s");
    sandbox
        .demandgen(&["check", "--link", "Reflected.v"])
        .exits(1)
        .says("tally");
}

#[test]
fn bounds_over_a_bundle_and_a_measure_are_found_and_proved() {
    let sandbox = Sandbox::with(
        "Heaps.v",
        crate::unannotated::unannotated(
            &std::fs::read_to_string(repository("tests/project/valid/Clauses.v")).unwrap(),
        ),
    );
    let run = sandbox
        .demandgen(&["run", "Heaps.v", "add 2 (Branch Hollow 1 Hollow)", "--json"])
        .succeeds();
    assert_eq!(run.json()["cost"], 3);
    sandbox
        .demandgen(&["infer", "--write", "Heaps.v"])
        .succeeds();
    let run = prove(&sandbox, &["--strict", "--json", "Heaps.v"]).succeeds();
    for name in ["joinD_cost", "addD_cost", "join_falls"] {
        assert_eq!(theorem(&run, name)["status"], "proved");
    }
}

const HALVING: &str = "\
Require Import Arith Recdef.
Function steps (n : nat) {measure (fun n => n) n} : nat :=
  match n with 0 => 0 | S m => S (steps (Nat.gcd m m)) end.
Proof. intros. rewrite Nat.gcd_diag. apply le_n. Qed.
";

#[test]
fn a_measure_that_the_prover_cannot_follow_leaves_a_stub() {
    let sandbox = Sandbox::with("Steps.v", HALVING);
    prove(&sandbox, &["--strict", "Steps.v"])
        .exits(1)
        .says("steps_falls");
    sandbox.finish(
        "out/Steps/Proofs/steps_falls.v",
        "intros; try destruct n; try exact I; rewrite Nat.gcd_diag; apply le_n.",
    );
    prove(&sandbox, &["--strict", "Steps.v"])
        .succeeds()
        .says("proved  stepsD_spec");
}
