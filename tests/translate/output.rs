//! How the generated definitions read, and how they grow.

use crate::{read, translated};

#[test]
fn examples() {
    for name in ["Sorts", "BankersQueue", "ImplicitQueue"] {
        let source = read(&format!("examples/{name}.v"));
        let defs = translated(&source, "Defs");
        assert_eq!(defs, translated(&source, "Defs"));
        insta::assert_snapshot!(
            name,
            format!("{source}\n(* ----- Defs.v ----- *)\n\n{defs}")
        );
    }
}

#[test]
fn a_proof() {
    let source = "Fixpoint copy {A} (xs : list A) : list A :=
  match xs with nil => nil | cons x rest => cons x (copy rest) end.
";
    insta::assert_snapshot!(format!(
        "{source}\n(* ----- Correct.v ----- *)\n\n{}",
        translated(source, "Correct")
    ));
}

/// Counts each word and each other character, so that `Tick.ret` is three tokens.
fn tokens(text: &str) -> usize {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let words = text.split(|c| !is_word(c)).filter(|word| !word.is_empty());
    words.count()
        + text
            .chars()
            .filter(|c| !is_word(*c) && !c.is_whitespace())
            .count()
}

#[test]
fn demand_functions_are_at_most_half_as_long_again_as_the_papers() {
    let defs = translated(&read("examples/Sorts.v"), "Defs");
    for (name, in_the_paper) in [("takeD", 120), ("insertD", 107), ("insertion_sortD", 91)] {
        let (_, rest) = defs.split_once(&format!("Fixpoint {name} ")).unwrap();
        let (definition, _) = rest.split_once("\n\n").unwrap();
        let ours = tokens(definition) + 2;
        assert!(2 * ours <= 3 * in_the_paper, "{name} has {ours} tokens");
    }
}

const PRELUDE: &str = "From Coq Require Import Arith List. Import ListNotations.
Fixpoint bump (xs : list nat) := match xs with [] => [] | x :: rest => S x :: bump rest end.
";

/// Ten times the program gives at most twelve times the output.
fn grows_linearly(body: impl Fn(usize) -> String) {
    let size = |length: usize, file: &str| {
        let source = format!(
            "{PRELUDE}Definition f (n : nat) (x0 ys : list nat) : list nat := {}.",
            body(length)
        );
        translated(&source, file).len()
    };
    for file in ["Defs", "Correct"] {
        let (small, large) = (size(40, file), size(400, file));
        assert!(
            large <= 12 * small,
            "{file}.v grows from {small} to {large} bytes"
        );
    }
}

fn chain(length: usize, step: impl Fn(usize) -> String) -> String {
    let lets = (0..length).map(|i| format!("let x{} := {} in\n", i + 1, step(i)));
    lets.chain([format!("0 :: x{length}")]).collect()
}

#[test]
fn output_is_linear_in_a_chain_of_lets() {
    grows_linearly(|length| chain(length, |i| format!("bump x{i}")));
    grows_linearly(|length| chain(length, |i| format!("x{i} ++ x{i} ++ ys")));
}

#[test]
fn output_is_linear_in_a_chain_of_inner_matches() {
    let step =
        |i| format!("match x{i} with [] => ys | y :: r => if y <? n then r else bump x{i} end");
    grows_linearly(|length| chain(length, step));
}

#[test]
fn output_is_linear_in_a_chain_of_tail_matches() {
    grows_linearly(|length| {
        (0..length)
            .map(|i| format!("if n =? {i} then bump x0 else\n"))
            .collect::<String>()
            + "ys"
    });
    grows_linearly(|length| {
        let opens = (0..length).map(|i| format!("match x{i} with [] => ys | _ :: x{} =>\n", i + 1));
        opens.collect::<String>() + "x0" + &" end".repeat(length)
    });
}

#[test]
fn output_is_linear_in_a_list_of_suspended_elements() {
    grows_linearly(|length| vec!["length x0"; length].join(" :: ") + " :: ys");
}

#[test]
fn overlapping_rows_share_their_body() {
    let source = format!(
        "{PRELUDE}Definition f (xs ys zs : list nat) : list nat :=
           match xs, ys, zs with [0], [_], [_; _] => [] | _, _, _ => bump (bump xs ++ bump ys) ++ 4242 :: zs end."
    );
    let defs = translated(&source, "Defs");
    assert_eq!(defs.matches("bumpD xs)").count(), 1, "{defs}");
}

/// A second thread prints the later proofs of a large program.
#[test]
fn a_function_gets_the_same_proof_in_a_large_program() {
    let last = "Inductive box (A : Type) := pair (a : A).
Definition both {A} (x : A) := (x, x).
Module M. Definition last {A} (x : A) := match both x with (a, b) => pair A a :: [pair A b] end. End M.
";
    let correct = |fillers: usize| {
        let fillers: String = (0..fillers)
            .map(|i| format!("Definition f{i} := {i}.\n"))
            .collect();
        let (types, functions) = last.split_at(last.find("Module").unwrap());
        let text = translated(&format!("{PRELUDE}{types}{fillers}{functions}"), "Correct");
        assert_eq!(text.matches("Lemma f0_derived").count(), 1);
        text[text.find("Module M.").unwrap()..text.find("End M.").unwrap()].to_owned()
    };
    assert_eq!(correct(1), correct(300));
}
