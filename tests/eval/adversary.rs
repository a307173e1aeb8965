//! False budgets that only a particular trace exceeds, and the long traces that some of them take.

use demandgen::check::Claim;

use super::common::Sandbox;
use super::{fact, findings, follow, read, sandbox};

const BINOMIAL: &str = "tests/eval/programs/ConstantBinomial.v";
const SKEW: &str = "tests/amortized/structures/SkewHeap.v";
const LIST: &str = "tests/amortized/structures/RandomAccessList.v";
const TWO_LISTS: &str = "tests/conformance/TwoListQueue.v";

fn edited(path: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(read(path), |source, (old, new)| {
        assert!(source.contains(old), "{old}");
        source.replace(old, new)
    })
}

/// What `check` says of the traces at the default effort.
fn report(name: &str, source: &str) -> String {
    let mut found = findings(name, source, 1.0).into_iter();
    found
        .find(|(finding, _)| finding.claim == Claim::Amortized)
        .unwrap()
        .1
}

/// The report, once `replay` has confirmed its figures.
#[track_caller]
fn refutation(name: &str, source: &str) -> String {
    let report = report(name, source);
    let (cost, budget) = (fact(&report, "cost"), fact(&report, "budget"));
    follow(&Sandbox::with(name, source), &report)
        .exits(1)
        .says(&format!("total cost {cost} exceeds the budget of {budget}"));
    report
}

#[test]
fn a_budget_that_one_short_sequence_exceeds_is_refuted() {
    let report = refutation("A.v", &read("tests/eval/programs/CheapBootstrapped.v"));
    assert!(report.matches("let ").count() <= 19, "{report}");
}

#[test]
fn a_strict_skew_heap_is_refuted_by_a_pattern_of_elements() {
    let report = refutation("A.lzy", &read("tests/eval/programs/StrictSkew.lzy"));
    assert!(report.matches("let ").count() <= 100, "{report}");
}

#[test]
fn a_logarithm_is_exposed_by_doubling_and_the_search_is_repeatable() {
    let source = read(BINOMIAL);
    assert_eq!(refutation("A.v", &source), report("A.v", &source));
}

#[test]
fn many_suspended_merges_are_forced_by_one_deletion() {
    let edits = [
        ("<= 20", "<= 7 * Nat.log2 (count h) + 6"),
        ("6 * Nat.log2 (count a + count b) + 4", "20"),
    ];
    refutation("A.v", &edited(BINOMIAL, &edits));
}

#[test]
fn a_constant_budget_for_deleting_from_a_lazy_skew_heap_is_refuted() {
    let report = refutation(
        "A.v",
        &edited(SKEW, &[("8 * Nat.log2 (size h + 1) + 3", "20")]),
    );
    assert!(report.lines().count() < 50, "{report}");
}

#[test]
fn a_constant_budget_for_a_lookup_is_refuted_and_a_large_one_is_doubted() {
    let with = |budget| edited(LIST, &[("2 * Nat.log2 (i + 1) + 2", budget)]);
    let refuted = refutation("A.v", &with("20"));
    assert!(fact(&refuted, "replay").len() < 2000, "{refuted}");
    let doubted = report("A.v", &with("100"));
    assert!(
        fact(&doubted, "DOUBTFUL").contains("keeps rising"),
        "{doubted}"
    );
    assert!(
        doubted.contains("survived") && doubted.contains("`lookup`"),
        "{doubted}"
    );
}

#[test]
fn a_very_generous_budget_does_not_hide_a_linear_cost() {
    refutation("A.v", &edited(TWO_LISTS, &[("<= 7", "<= 2000")]));
}

#[test]
fn true_budgets_are_neither_refuted_nor_doubted() {
    let binomial = edited(BINOMIAL, &[("<= 20", "<= 7 * Nat.log2 (count h) + 6")]);
    for source in [binomial, read(SKEW), read(LIST), read("examples/Deque.v")] {
        let report = report("A.v", &source);
        assert!(
            report.contains("survived") && !report.contains("DOUBTFUL"),
            "{report}"
        );
    }
}

#[test]
fn a_repetition_costs_what_its_steps_do() {
    let sandbox = sandbox("examples/BankersQueue.v");
    let total = |trace: &str| {
        let run = sandbox
            .demandgen(&["replay", "BankersQueue.v", trace])
            .exits(0);
        run.stdout.lines().last().unwrap().to_owned()
    };
    // The first is multiplied out. The rounds of the second each go on from the one before.
    for round in [
        "r := push q 1; 3 times (r := pop r)",
        "q := push q 1; 2 times (r := pop q); q := pop q",
    ] {
        let start = "q := empty; 6 times (q := push q 0)";
        let flat = round.replace("3 times (r := pop r)", "r := pop r; r := pop r; r := pop r");
        assert_eq!(
            total(&format!("{start}; 300 times ({round})")),
            total(&format!("{start}; {}", [flat.as_str(); 300].join("; ")))
        );
    }
    let billion = total("q := empty; 1000000000 times (_ := pop q)");
    assert!(billion.starts_with("total cost 1000000000 "), "{billion}");
}

#[test]
fn a_malformed_or_endless_repetition_is_refused() {
    let sandbox = sandbox(TWO_LISTS);
    let nested = format!("{}pop q{}", "1 times (".repeat(9), ")".repeat(9));
    for (repetition, message) in [
        ("3 times pop q", "expected statements in parentheses"),
        ("3 times ()", "expected statements in parentheses"),
        ("3 times (pop r)", "unknown version"),
        ("2000000 times (q := pop q)", "too long"),
        ("99999999999999999999999 times (pop q)", "too long"),
        (&nested, "too long"),
    ] {
        let run = sandbox.demandgen(&[
            "replay",
            "TwoListQueue.v",
            &format!("q := empty; {repetition}"),
        ]);
        assert!(run.stderr.contains(message), "{repetition}: {}", run.stderr);
    }
}
