//! Every refusal points at the marked line, and its wording is kept in a snapshot.

use crate::common::repository;
use crate::support::{load, load_as, sources_in};

const MARK: &str = "(* here *)";

/// Returns the messages, having checked that there is one at each marked line.
fn refusal(name: &str, text: &str) -> String {
    let outcome = load_as(name, text);
    assert!(outcome.result.is_err(), "accepted:\n{text}");
    let line = |at: u32| text[..at as usize].matches('\n').count();
    let found: Vec<_> = outcome
        .errors()
        .iter()
        .map(|error| line(error.labels[0].0.start))
        .collect();
    let marked: Vec<_> = text
        .lines()
        .enumerate()
        .filter(|(_, line)| line.contains(MARK))
        .map(|(at, _)| at)
        .collect();
    assert_eq!(found, marked, "\n{text}\n{}", outcome.messages());
    assert!(outcome.errors().iter().all(|error| error.hint.is_some()));
    outcome.messages()
}

#[test]
fn conformance_files_are_refused_at_the_marked_line() {
    for (name, text) in sources_in("tests/conformance/refuse") {
        refusal(&name, &text);
    }
}

/// Each file holds many small sources, with a blank line between them.
#[test]
fn mistakes_are_explained() {
    let files = [
        ("syntax", "v"),
        ("types", "v"),
        ("recursion", "v"),
        ("unsupported", "v"),
        ("claims", "v"),
        ("calculus", "lzy"),
    ];
    for (topic, extension) in files {
        let cases = std::fs::read_to_string(repository(&format!("tests/front/refuse/{topic}.txt")))
            .unwrap();
        let explain =
            |case: &str| format!("{case}\n\n{}", refusal(&format!("Test.{extension}"), case));
        let report: Vec<_> = cases.trim_end().split("\n\n").map(explain).collect();
        insta::assert_snapshot!(topic, report.join("------\n\n"));
    }
}

#[test]
fn what_is_skipped_without_being_a_proof_gets_a_warning() {
    let outcome = load(
        "Definition three : nat. Proof. exact 3. Defined.
         Module Type S. End S.
         Module F (X : S). Definition hidden := 1. End F.
         Definition same : forall n : nat, {n = n} + {n <> n}. now left. Defined.
         Definition four := 4.",
    );
    assert_eq!(outcome.names(), "four");
    let titles: Vec<_> = outcome
        .loaded()
        .warnings
        .iter()
        .map(|warning| &warning.title)
        .collect();
    assert_eq!(
        titles,
        [
            "skipped: a definition by tactics cannot be translated",
            "skipped: a functor cannot be translated"
        ]
    );
}
