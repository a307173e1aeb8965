//! Rocq confirms that what we read is what the user wrote.

use crate::common::{Run, Sandbox, repository};
use crate::{doubling, prove, theorem};
use std::collections::BTreeMap;

/// A compiled library without a source, and a source in which `user` calls its `name`.
fn with_library(definition: &str, source: &str) -> Sandbox {
    let sandbox = Sandbox::with("lib/Tools.v", definition);
    Run::of(sandbox.coqc().args(["-Q", "lib", "Lib", "lib/Tools.v"])).succeeds();
    std::fs::remove_file(sandbox.path("lib/Tools.v")).unwrap();
    sandbox.write(
        "Main.v",
        format!("Require Import List. Require Import Lib.Tools.\n{source}"),
    );
    sandbox
}

const WITH_LIBRARY: [&str; 5] = ["--strict", "-Q", "lib", "Lib", "Main.v"];

#[test]
fn a_difference_is_an_error_under_its_function() {
    let sandbox = with_library(
        "Definition max (a b : nat) := a + b.",
        "(*@ ensures out <= n + 1 *)\nDefinition wrong (n : nat) := max n 2 - 1.\n\
         Definition user (n : nat) := wrong n.\nDefinition right (n : nat) := min n 2.",
    );
    prove(&sandbox, &WITH_LIBRARY)
        .exits(1)
        .says("Rocq reads `wrong` differently")
        .says("Tools.max")
        .says("Main.v:3:12");
    assert!(!sandbox.path("out").exists());

    let run = prove(
        &sandbox,
        &[&WITH_LIBRARY[..], &["--keep-going", "--json"]].concat(),
    )
    .succeeds();
    assert_eq!(theorem(&run, "rightD_spec")["status"], "proved");
    assert_eq!(
        run.json()["sources"][0]["left_out"],
        serde_json::json!(["wrong", "user"])
    );
    assert_eq!(run.json()["reading"], "confirmed");
}

#[test]
fn a_difference_changes_nothing_in_a_folder_that_exists() {
    let sandbox = with_library(
        "Definition max (a b : nat) := a + b.",
        "Definition f (n : nat) := min n 2.",
    );
    prove(&sandbox, &WITH_LIBRARY).succeeds();
    let state = || {
        let folders = ["out", "out/Main", "out/Main/Proofs", "out/.demandgen"];
        let entries = folders.map(|folder| std::fs::read_dir(sandbox.path(folder)).unwrap());
        let paths = entries
            .into_iter()
            .flatten()
            .map(|entry| entry.unwrap().path());
        BTreeMap::from_iter(paths.map(|path| (path.clone(), std::fs::read(path).ok())))
    };
    let before = state();
    sandbox.edit("Main.v", "min", "max");
    prove(&sandbox, &[&WITH_LIBRARY[..], &["--jobs", "2"]].concat())
        .exits(1)
        .says("Rocq reads `f` differently");
    assert!(state() == before);
}

#[test]
fn a_change_of_comments_alone_is_not_confirmed_again() {
    let sandbox = Sandbox::with("Twice.v", doubling("(*@ cost <= length xs + 1 *)"));
    let is_asked = || {
        let run = sandbox.demandgen(&["core", "--link", "Twice.v"]).succeeds();
        run.stderr.contains("confirming")
    };
    assert!(is_asked());
    sandbox.edit(
        "Twice.v",
        "xs + 1 *)",
        "xs + 2 *)\n(* a (* b *) *)\n(*@ cost <= 9 *)",
    );
    assert!(!is_asked());
    sandbox.edit("Twice.v", "(*@ cost", "(* a\n*) Check b.\n(*@ cost");
    sandbox
        .demandgen(&["core", "--link", "Twice.v"])
        .exits(1)
        .says("Twice.v:4:10");
}

#[test]
fn a_callee_that_only_computes_the_same_is_a_difference() {
    let sandbox = with_library(
        "Require List. Definition same (l : list nat) := l. Definition rev (l : list nat) := same (List.rev l).",
        "Definition f (l : list nat) := rev l.",
    );
    prove(&sandbox, &WITH_LIBRARY)
        .exits(1)
        .says("Rocq reads `f` differently");
}

#[test]
fn link_has_rocq_settle_a_doubt_for_run() {
    let sandbox = with_library(
        "Definition other := 0.",
        "Definition f (n : nat) := max n 2.",
    );
    let run = ["run", "-Q", "lib", "Lib", "Main.v", "f 1"];
    sandbox.demandgen(&run).exits(1).says("may be redefined");
    sandbox
        .demandgen(&[&run[..], &["--link"]].concat())
        .succeeds()
        .says("value:   2");
}

#[test]
fn a_source_that_does_not_compile_is_proved_and_said_to_be_unconfirmed() {
    let sandbox = Sandbox::with("Twice.v", doubling("Require Import Absent."));
    let run = prove(&sandbox, &["--strict", "Twice.v"])
        .succeeds()
        .says("Twice.v:3:");
    assert!(
        run.stdout
            .ends_with("5 proved, 0 open; the reading of Twice.v is unconfirmed\n")
    );
    let report = prove(&sandbox, &["--json", "Twice.v"]).succeeds().json();
    assert_eq!(report["reading"], "unconfirmed");
    assert!(
        report["sources"][0]["reason"]
            .as_str()
            .unwrap()
            .contains("Absent")
    );
    prove(&sandbox, &["--link", "Twice.v"])
        .exits(1)
        .says("--link needs Rocq to compile Twice.v");
}

#[test]
fn the_source_is_compiled_without_its_proofs_and_away_from_its_folder() {
    let source =
        doubling("Redirect \"written\" Check 1. Lemma broken : False. Proof. exact I. Qed.");
    let sandbox = Sandbox::with("src/Twice.v", source);
    let run = prove(&sandbox, &["--json", "src/Twice.v"]).succeeds();
    assert_eq!(run.json()["reading"], "confirmed");
    let count = |folder: &str| std::fs::read_dir(sandbox.path(folder)).unwrap().count();
    assert_eq!((count("src"), count(".")), (1, 2));
}

/// `core --link` confirms the reading and compiles nothing else.
#[test]
fn every_accepted_sample_is_confirmed() {
    let sandbox = Sandbox::new();
    for folder in [
        "examples",
        "tests/front/accept",
        "tests/conformance/accept",
        "tests/programs",
    ] {
        for entry in std::fs::read_dir(repository(folder)).unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|extension| extension == "v") {
                let run = sandbox
                    .demandgen(&["core", "--link", "--keep-going", path.to_str().unwrap()])
                    .succeeds();
                assert!(!run.stderr.contains("Rocq reads"), "{}", run.stderr);
            }
        }
    }
}

#[test]
fn sealed_modules_are_confirmed_but_cannot_be_linked() {
    let source = "Require Import List. Import ListNotations.\n\
        Module Type Stack. Parameter t : Type. Parameter push : nat -> t -> t. End Stack.\n\
        Module S : Stack.\n\
          Definition t := list nat.\n\
          Definition rev (l : t) : t := l.\n\
          Definition push (n : nat) (l : t) : t := n :: rev l.\n\
        End S.\n\
        Import S.\n\
        Definition twice (l : S.t) := push 1 (push 2 l).\n\
        Definition back (l : list nat) := rev l.";
    let sandbox = Sandbox::with("Sealed.v", source);
    let run = prove(&sandbox, &["--strict", "--json", "Sealed.v"]).succeeds();
    assert_eq!(run.json()["reading"], "confirmed");
    prove(&sandbox, &["--link", "Sealed.v"])
        .exits(1)
        .says("a sealed module hides what `push` is");
    prove(
        &sandbox,
        &["--link", "--strict", "--keep-going", "Sealed.v"],
    )
    .succeeds()
    .says("proved  backD_spec");
}

#[test]
fn valid_files_that_are_easy_to_trip_over_are_proved() {
    let sandbox = Sandbox::new();
    sandbox.copy(repository("tests/project/valid"), ".");
    let files = std::fs::read_dir(sandbox.path(".")).unwrap();
    let files =
        Vec::from_iter(files.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
    let arguments = ["--strict", "--json"]
        .into_iter()
        .chain(files.iter().map(String::as_str));
    let run = prove(&sandbox, &Vec::from_iter(arguments)).succeeds();
    assert_eq!(run.json()["reading"], "confirmed");
    for name in [
        "sameD_spec",
        "fD_spec",
        "weave_upD_spec",
        "dropD_spec",
        "putD_spec",
    ] {
        assert_eq!(theorem(&run, name)["status"], "proved");
    }
}
