//! `demandgen check` on `cost` and `ensures` claims.

use demandgen::check::{Claim, Status};

use super::{Sandbox, fact, findings, follow, read, sandbox};

const BOUNDS: &str = "tests/eval/programs/Bounds.v";
const SORTS: &str = "tests/conformance/Sorts.v";
const HEADER: &str = "Require Import Arith List.\nImport ListNotations.\n";

/// Takes `less` from every bound on a cost.
fn tightened(source: &str, less: &str) -> String {
    let tighten = |line: &str| match line.strip_prefix("(*@ cost <= ") {
        Some(rest) => format!(
            "(*@ cost <= ({}) - {less} *)\n",
            rest.trim_end_matches(" *)")
        ),
        None => format!("{line}\n"),
    };
    source.lines().map(tighten).collect()
}

#[test]
fn true_claims_survive() {
    for (path, claims) in [(SORTS, 10), (BOUNDS, 13)] {
        let found = findings("A.v", &read(path), 0.05);
        assert_eq!(found.len(), claims);
        for (finding, report) in found {
            assert!(
                matches!(finding.status, Status::Survived(tally) if tally.cases > 100),
                "{report}"
            );
        }
    }
}

#[test]
fn each_bound_made_too_tight_is_refuted_by_a_command_that_replays() {
    for (path, less, bounds) in [(BOUNDS, "1", 11), (SORTS, "3", 10)] {
        let source = tightened(&read(path), less);
        let sandbox = Sandbox::with("A.v", &source);
        let mut found = findings("A.v", &source, 0.05);
        found.retain(|(finding, _)| matches!(finding.claim, Claim::Cost(..)));
        assert_eq!(found.len(), bounds);
        for (_, report) in found {
            let number = |label| fact(&report, label).parse::<u64>().unwrap();
            assert!(number("cost") > number("bound"), "{report}");
            let replayed = follow(&sandbox, &report).succeeds();
            assert_eq!(fact(&replayed.stdout, "cost"), fact(&report, "cost"));
        }
    }
}

#[test]
fn the_counterexample_is_the_smallest() {
    let sandbox = sandbox(SORTS);
    sandbox.edit(
        "Sorts.v",
        "(sizeX' 1 outD + 1) * (length xs + 1)",
        "2 * length xs + 1",
    );
    let run = sandbox
        .demandgen(&[
            "check",
            "Sorts.v",
            "--only",
            "insertion_sort",
            "--effort",
            "0.05",
        ])
        .exits(1);
    let start = run.stdout.find("insertion_sort: cost").unwrap();
    insta::assert_snapshot!(run.stdout[start..]);
}

#[test]
fn claims_that_fail_only_on_special_inputs_are_refuted() {
    let found = findings("A.v", &read("tests/eval/programs/Elusive.v"), 1.0);
    let calls = Vec::from_iter(found.iter().map(|(_, report)| fact(report, "call")));
    assert_eq!(calls.len(), 6);
    let zeros = |count| vec!["0"; count].join("; ");
    assert!(calls[0].matches(';').count() < 50, "{}", calls[0]);
    assert_eq!(calls[1], format!("walk 31 [{0}] [{0}]", zeros(14)));
    assert_eq!(calls[2], format!("run_of_equals 0 [{}]", zeros(40)));
    assert_eq!(calls[3], "magic 4242 []");
    assert_eq!(calls[4].matches("Node").count(), 20);
    assert_eq!(calls[5].matches("Deeper").count(), 5);
}

#[test]
fn a_false_ensures_shows_the_input_demands() {
    let source = read(BOUNDS).replace("sizeX 1 xsD <= sizeX' 1 outD", "sizeX 1 ysD = sizeX 1 xsD");
    let found = findings("A.v", &source, 0.01);
    let refuted = Vec::from_iter(found.iter().filter(|(finding, _)| finding.is_refuted()));
    let [(finding, report)] = refuted[..] else {
        panic!("{refuted:?}");
    };
    assert!(matches!(finding.claim, Claim::Ensures(_, 0)));
    assert_eq!(
        [
            fact(report, "call"),
            fact(report, "xsD"),
            fact(report, "ysD")
        ],
        ["zip [] []", "[]", "_"]
    );
}

#[test]
fn claims_of_the_explicit_calculus_are_tested() {
    let found = findings("A.lzy", &read("tests/eval/programs/Explicit.lzy"), 0.05);
    assert_eq!(
        fact(&found[0].1, "call"),
        "depth (Push 0 (Push 0 (Push 0 Empty)))"
    );
}

#[test]
fn a_survivor_is_not_called_proved_and_the_seed_decides_the_cases() {
    let sandbox = sandbox(SORTS);
    let check = |seed| {
        sandbox
            .demandgen(&["check", "Sorts.v", "--effort", "0.02", "--seed", seed])
            .succeeds()
            .stdout
    };
    let report = check("1");
    assert!(
        report.contains("met the bound exactly") && report.contains("% of the bound"),
        "{report}"
    );
    for word in ["proof", "proved", "counterexample"] {
        assert!(!report.contains(word), "{report}");
    }
    assert_eq!(report, check("1"));
    assert_ne!(report, check("2"));
}

#[test]
fn claims_without_cases_get_a_notice() {
    let source = format!(
        "{HEADER}(*@ requires length xs < 0 *) (*@ cost <= 0 *)
        Definition never (xs : list nat) : list nat := xs.
        Inductive Void : Type := .
        (*@ cost <= 0 *) Definition absurd (v : Void) : nat := 0.
        (*@ cost <= 2 ^ (n + 64) *) Definition huge (n : nat) : nat := n."
    );
    Sandbox::with("A.v", source)
        .demandgen(&["check", "A.v", "--effort", "0.02"])
        .succeeds()
        .says("`requires` let no case through")
        .says("type has no values")
        .says("overflowed")
        .says("3 not tested");
}

#[test]
fn the_replay_command_survives_awkward_names() {
    let source = format!(
        "{HEADER}Module M.
        Inductive box' (A : Type) : Type := Box' (x : A).
        (*@ cost <= 0 *) Definition open' (A : Type) (b : box' A) : A := match b with Box' _ x => x end.
        End M."
    );
    let sandbox = Sandbox::with("it's $HOME/A.v", source);
    let run = sandbox
        .demandgen(&["check", "it's $HOME/A.v"])
        .exits(1)
        .says("counterexample");
    assert_eq!(
        fact(&follow(&sandbox, &run.stdout).succeeds().stdout, "cost"),
        "1"
    );
}

#[test]
fn a_plot_has_both_demands_and_escapes_the_claim() {
    let source = format!(
        "{HEADER}(*@ cost <= if (0 <? n) && true then n + 1 else 1 *)
        Fixpoint down (n : nat) : list nat := match n with 0 => [] | S m => n :: down m end."
    );
    let sandbox = Sandbox::with("A.v", source);
    sandbox
        .demandgen(&["check", "A.v", "--effort", "0.05", "--plot", "a.svg"])
        .succeeds();
    let svg = sandbox.read("a.svg");
    for text in [
        "down: head only",
        "down: full demand",
        "(0 &lt;? n) &amp;&amp; true",
    ] {
        assert!(svg.contains(text), "{text}");
    }
    assert_eq!(svg.matches("<circle").count(), 2 * 32);
    sandbox
        .demandgen(&["check", "--plot", "A.v", "A.v"])
        .exits(2);
}
