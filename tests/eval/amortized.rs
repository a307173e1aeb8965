//! `demandgen check` on traces and on the obligations of a potential.

use demandgen::check::{Claim, Finding, Status};

use super::{fact, findings, follow, read, sandbox};

const BANKERS: &str = "examples/BankersQueue.v";
const HEAP: &str = "tests/eval/programs/Heap.v";

/// The refuted findings after one edit of a source.
fn refuted(path: &str, old: &str, new: &str) -> Vec<(Finding, String)> {
    let source = read(path);
    assert!(source.contains(old), "{old}");
    let mut found = findings("A.v", &source.replace(old, new), 0.05);
    found.retain(|(finding, _)| finding.is_refuted());
    found
}

#[test]
fn persistent_structures_survive() {
    for (path, obligations) in [
        ("tests/conformance/BankersQueue.v", 0),
        ("tests/conformance/ImplicitQueue.v", 0),
        (HEAP, 0),
        (BANKERS, 9),
        ("examples/ImplicitQueue.v", 6),
    ] {
        let found = findings("A.v", &read(path), 0.03);
        let from_traces = found
            .iter()
            .skip_while(|(finding, _)| finding.claim != Claim::Amortized);
        assert_eq!(from_traces.count(), 1 + obligations, "{path}");
        for (finding, report) in found {
            assert!(matches!(finding.status, Status::Survived(_)), "{report}");
        }
    }
}

#[test]
fn the_two_list_queue_is_refuted_by_a_short_trace_that_replays() {
    let sandbox = sandbox("tests/conformance/TwoListQueue.v");
    let run = sandbox
        .demandgen(&["check", "TwoListQueue.v"])
        .exits(1)
        .says("counterexample");
    let report = &run.stdout;
    assert!(report.matches("let ").count() <= 28, "{report}");
    let total = format!(
        "total cost {} exceeds the budget of {}",
        fact(report, "cost"),
        fact(report, "budget")
    );
    follow(&sandbox, report).exits(1).says(&total);

    let program = report
        .split_once("trace:")
        .unwrap()
        .1
        .split_once("cost:")
        .unwrap()
        .0;
    sandbox.write("trace.txt", program);
    sandbox
        .demandgen(&["replay", "TwoListQueue.v", "trace.txt"])
        .exits(1)
        .says(&total);
}

#[test]
fn a_generous_budget_does_not_hide_a_lack_of_persistence() {
    let source = read("tests/conformance/TwoListQueue.v").replace("<= 7", "<= 60");
    assert!(findings("A.v", &source, 0.3)[0].0.is_refuted());
}

#[test]
fn a_rotation_that_comes_too_late_is_found_by_draining_and_reusing() {
    let found = refuted("tests/conformance/BankersQueue.v", "nf <? nb", "nf =? 0");
    assert!(
        matches!(
            found[..],
            [(
                Finding {
                    claim: Claim::Amortized,
                    ..
                },
                _
            )]
        ),
        "{found:?}"
    );
}

#[test]
fn a_budget_that_depends_on_arguments_is_refuted_when_too_small() {
    let found = refuted(
        HEAP,
        "(size a + 1) * (size a + size b + 1) + 1",
        "size a + 3",
    );
    assert!(found[0].1.contains("meld q"), "{}", found[0].1);
}

#[test]
fn a_wrong_potential_is_refuted_with_a_demand() {
    let found = refuted(BANKERS, "2 * (sizeX 0 (frontA q) - nbackA q)", "0");
    assert!(!found.is_empty());
    for (finding, report) in &found {
        assert!(matches!(finding.claim, Claim::Inequality(_)), "{report}");
        assert!(fact(report, "demand").contains("MkQueue") && fact(report, "so").contains('>'));
    }
}

#[test]
fn a_potential_must_be_subadditive_and_cannot_pay_from_an_unused_result() {
    let potential = "2 * (sizeX 0 (frontA q) - nbackA q)";
    let found = refuted(BANKERS, potential, "sizeX 0 (frontA q) * sizeX 0 (backA q)");
    let (_, report) = found
        .iter()
        .find(|(finding, _)| finding.claim == Claim::Subadditive)
        .unwrap();
    assert!(fact(report, "lub a b").ends_with("potential 1"), "{report}");

    let found = refuted(BANKERS, potential, &format!("9 + {potential}"));
    let is_unused = |(finding, _): &(Finding, String)| matches!(finding.claim, Claim::Unused(_));
    assert!(found.iter().any(is_unused), "{found:?}");
}

#[test]
fn an_invariant_that_is_not_kept_is_refuted() {
    let found = refuted(
        BANKERS,
        "nback q <= nfront q",
        "nback q <= 2 /\\ nback q <= nfront q",
    );
    let (_, report) = found
        .iter()
        .find(|(finding, _)| matches!(finding.claim, Claim::KeepsInvariant(_)))
        .unwrap();
    assert!(
        fact(report, "call").starts_with("push (MkQueue 3 "),
        "{report}"
    );
}

#[test]
fn operations_that_cannot_start_a_trace_get_a_notice() {
    let source = read(HEAP).replacen("(*@ amortized <= 1 *)", "", 1);
    assert!(
        findings("A.v", &source, 0.01)[0]
            .1
            .contains("no operation makes a first version")
    );
}

#[test]
fn versions_have_the_type_that_suits_every_operation() {
    let source = "Require Import List.
        (*@ amortized <= 1 *) Definition flags : list (bool * bool) := (true, false) :: nil.
        (*@ amortized <= 0 *) Definition add {A B} (ps : list (A * B)) (a : A) (b : B) := (a, b) :: ps.";
    let report = &findings("A.v", source, 0.01)[0].1;
    assert!(
        ["add q0 true", "add q0 false"]
            .iter()
            .any(|call| report.contains(call)),
        "{report}"
    );
}
