//! The warnings about claims to which no case applies.

use demandgen::check::{self, Subject};
use demandgen::diagnostic::{Severity, Sources};

use super::{load, read, repository};

const PRELUDE: &str = "Require Import Arith List Bool.
Import ListNotations.
Fixpoint sorted (xs : list nat) : bool :=
  match xs with
  | [] => true
  | x :: rest => match rest with [] => true | y :: _ => (x <=? y) && sorted rest end
  end.
";

/// Each warning's first label, after the source that it points at.
fn warnings(text: &str) -> Vec<String> {
    warnings_in("A.v", text)
}

fn warnings_in(name: &str, text: &str) -> Vec<String> {
    demandgen::stack::on_large_stack(|| {
        let mut sources = Sources::default();
        let (loaded, core) = load(name, text, &mut sources);
        let subject = Subject {
            typed: &loaded.program,
            core: &core,
            sources: &sources,
        };
        let mut labels = Vec::new();
        for warning in check::vacuous(subject) {
            assert!(warning.severity == Severity::Warning && warning.hint.is_some());
            let (span, label) = &warning.labels[0];
            labels.push(format!("{}: {label}", sources.excerpt(*span)));
        }
        labels
    })
}

fn requiring(requirement: &str) -> Vec<String> {
    warnings(&format!(
        "{PRELUDE}(*@ requires {requirement} *)
(*@ cost <= n + 1 *)
Fixpoint f (n : nat) (xs ys : list nat) : list nat :=
  match n with 0 => xs | S m => f m ys xs end."
    ))
}

/// A stack with these pragmas on its type and on `start`.
fn stack(invariant: &str, start: &str) -> Vec<String> {
    warnings(&format!(
        "{PRELUDE}Inductive stack := Stack (items : list nat).
(*@ potential (s : stackA) := 0 *)
(*@ invariant (s : stack) := match s with Stack items => {invariant} end *)
{start}
Definition start (n : nat) : stack := Stack [n].
(*@ amortized <= 1 *)
Definition push (x : nat) (s : stack) : stack := match s with Stack xs => Stack (x :: xs) end."
    ))
}

#[test]
fn requires_that_nothing_meets_are_reported() {
    for requirement in ["length xs < 0", "length out > length xs + length ys"] {
        let expected = format!("{requirement}: no input was found that meets this");
        assert_eq!(requiring(requirement), [expected]);
    }
}

#[test]
fn requires_are_taken_together() {
    assert_eq!(requiring("n > 3 *)\n(*@ requires n < 2").len(), 1);
}

#[test]
fn selective_requires_are_not_reported() {
    for requirement in [
        "n >= length xs",
        "length xs = 2 * length ys",
        "length xs = 2 * length ys /\\ length ys > 5",
        "sorted xs = true",
        "sorted xs = true /\\ length xs > 20",
        "n > 100",
        "n > 999999",
        "n * n = 1369",
        "length xs > 20",
        "length xs > 3000",
        "length xs = 700 /\\ length ys = 300",
        "length out > 20",
        "sizeX' 1 outD > 3",
    ] {
        assert_eq!(requiring(requirement), [""; 0], "{requirement}");
    }
}

#[test]
fn a_parameter_of_an_empty_type_is_reported() {
    let with = |ty: &str| {
        warnings(&format!(
            "Inductive never := Again (rest : never).
(*@ cost <= 0 *)
Definition f (n : nat) (x : {ty}) : nat := n."
        ))
    };
    assert_eq!(with("nat * never"), ["0: no value was found for `x`"]);
    assert_eq!(with("list never"), [""; 0]);
}

#[test]
fn operations_without_a_first_version_are_reported() {
    assert_eq!(
        stack("length items > 0", ""),
        ["1: no operation makes a first version"]
    );
}

#[test]
fn an_invariant_is_reported_if_no_first_version_meets_it() {
    let start = "(*@ amortized <= 1 *)";
    let found = stack("length items > 1", start);
    assert!(
        matches!(&found[..], [only] if only.ends_with("no first version was found that meets this")),
        "{found:?}"
    );
    assert_eq!(stack("items = [7]", start), [""; 0]);
}

#[test]
fn no_example_is_reported() {
    for entry in std::fs::read_dir(repository("examples")).unwrap() {
        let entry = entry.unwrap();
        if entry.path().is_file() {
            let path = format!("examples/{}", entry.file_name().display());
            assert_eq!(warnings_in(&path, &read(&path)), [""; 0], "{path}");
        }
    }
}
