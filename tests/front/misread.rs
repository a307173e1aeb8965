//! Valid files whose names and notations are easy to get wrong.

use crate::common::{Run, Sandbox};
use crate::support::sources_in;

/// The last line of each file has Rocq's value, which Rocq checks. A file that we refuse names the
/// cause in its first line.
#[test]
fn each_gives_rocqs_value_or_a_refusal_that_names_the_cause() {
    for (name, text) in sources_in("tests/front/misread") {
        let sandbox = Sandbox::with(&name, &text);
        Run::of(sandbox.coqc().arg(&name)).succeeds();
        let says = text.split_once("rocq_says : ").unwrap().1;
        let (call, value) = says
            .split_once(". Proof")
            .unwrap()
            .0
            .split_once(" = ")
            .unwrap();
        let run = sandbox.demandgen(&["run", &name, call]);
        match text.strip_prefix("(* refused: ") {
            Some(rest) => drop(run.exits(1).says(rest.split_once(" *)").unwrap().0)),
            None => drop(run.succeeds().says(&format!("value:   {value}\n"))),
        }
    }
}

#[test]
fn reset_is_refused_whatever_is_chosen() {
    let sandbox = Sandbox::with("R.v", "Definition f (n : nat) := n. Reset Initial.");
    for options in [&["--only", "f"][..], &["--keep-going"]] {
        let arguments = [&["run", "R.v", "f 1"], options].concat();
        sandbox
            .demandgen(&arguments)
            .exits(1)
            .says("a file with `Reset`");
    }
    sandbox.write("R.v", "Definition f (n : nat) := n. Reset Ltac Profile.");
    sandbox.demandgen(&["run", "R.v", "f 1"]).succeeds();
}

#[test]
fn a_loaded_file_hides_the_names_that_it_defines_and_no_others() {
    let source = "Definition before (n : nat) := max n 1. Load Extra.\n\
                  Definition hidden (n : nat) := max n 1. Definition plain (n : nat) := min n 1.";
    let sandbox = Sandbox::with("Main.v", source);
    let run =
        |name: &str| sandbox.demandgen(&["run", "Main.v", &format!("{name} 5"), "--only", name]);
    run("before").succeeds().says("value:   5");
    run("plain").exits(1).says("cannot `Load` `Extra`");

    sandbox.write("Extra.v", "Definition max (a b : nat) := a + b.");
    run("hidden")
        .exits(1)
        .says("`max` is defined in a file that `Load` reads");
    run("plain").succeeds().says("value:   1");
    sandbox.write("Extra.v", "Load Extra.");
    run("plain").exits(1).says("cannot `Load` `Extra`");
}

#[test]
fn a_library_that_is_not_read_puts_functions_and_untyped_numerals_in_doubt() {
    let source = "Definition early (n : nat) := n. From Elsewhere Require Import Tools.\n\
                  Definition standard (l : list nat) := rev l.\n\
                  Definition own (n : nat) := early n.\n\
                  Definition untyped n := n - 5.\n\
                  Definition late (n : nat) := n + 1.\n\
                  (*@ cost <= length l + 9 *)\n\
                  Definition sure (l : list nat) := (late 1, List.hd 0%nat l).";
    let sandbox = Sandbox::with("Main.v", source);
    let core = |name: &str| sandbox.demandgen(&["core", "Main.v", "--only", name]);
    core("standard")
        .exits(1)
        .says("`rev` may be redefined by `Elsewhere.Tools`");
    core("own").exits(1).says("`early` may be redefined");
    core("untyped")
        .exits(1)
        .says("`Elsewhere.Tools`, which is not read");
    core("sure").succeeds();

    sandbox.edit("Main.v", "Require Import", "Require");
    sandbox.demandgen(&["core", "Main.v"]).succeeds();
}

#[test]
fn an_arguments_scope_matters_only_in_the_arguments() {
    let source = "Declare Scope s. Delimit Scope s with key. Notation \"a + b\" := (Nat.min a b) : s.\n\
                  Definition box (n : nat) := n. Arguments box n%key.\n\
                  Definition f (a b : nat) := box a + b.";
    let sandbox = Sandbox::with("Main.v", source);
    sandbox
        .demandgen(&["run", "Main.v", "f 2 3"])
        .succeeds()
        .says("value:   5");
}
