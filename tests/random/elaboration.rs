//! Chosen programs: what their cores look like, how large they get, and what is refused.

use std::fmt::Write;

use crate::common::{Sandbox, repository};
use crate::conformance::{check_row, read};
use crate::generator::IMPORTS;
use crate::properties::{self, NESTED_POLYMORPHISM};
use crate::subject::Subject;

fn load(text: &str) -> Result<Subject, String> {
    Subject::load("Chosen.v", &format!("{IMPORTS}{text}"))
}

/// The name and text of each file in tests/random/programs.
pub fn chosen_programs() -> Vec<(String, String)> {
    let entries = std::fs::read_dir(repository("tests/random/programs")).unwrap();
    let mut programs: Vec<_> = entries
        .map(|entry| entry.unwrap())
        .map(|entry| {
            let name = entry.file_name().into_string().unwrap();
            (name, std::fs::read_to_string(entry.path()).unwrap())
        })
        .collect();
    programs.sort();
    programs
}

#[test]
fn chosen_programs_have_every_property_and_the_recorded_cores() {
    let conformance = [
        "Sorts",
        "BankersQueue",
        "ImplicitQueue",
        "Corners",
        "accept/Functions",
        "accept/Names",
    ];
    let conformance = conformance.map(|name| {
        (
            format!("{}.v", name.replace("accept/", "")),
            read(&format!("{name}.v")),
        )
    });
    for (name, text) in chosen_programs().into_iter().chain(conformance) {
        let compared = properties::check(&name, &text);
        let compared = compared.unwrap_or_else(|f| panic!("{name}: {}\n{}", f.kind, f.detail));
        assert!(compared > 0);
        let core = Subject::load(&name, &text).unwrap().printed();
        let both = format!("{text}\n(* The core: *)\n\n{core}");
        insta::assert_snapshot!(name, both);
    }
}

#[test]
fn sections_empty_types_and_explicit_arguments_survive_printing() {
    let subject = Subject::load("Surface.v", &read("accept/Surface.v")).unwrap();
    let printed = Subject::load("Core.lzy", &subject.printed());
    for mut subject in [subject, printed.unwrap_or_else(|error| panic!("{error}"))] {
        check_row(&mut subject, &["Use.padded [7]", "_ :: 0 :: _", "3", "_"]);
        check_row(
            &mut subject,
            &["untag (Tag bool 1)", "4001", "1", "Tag _ 1"],
        );
    }
}

#[test]
fn the_corners_of_the_cost_model_are_as_documented() {
    let mut subject = load(
        "Definition doomed (xs ys : list nat) : nat :=
           match xs, ys with _, [0] => 0 | _ :: _, [] => 1 | _, _ => 2 end.
         Definition zeros (xs : list nat) := map (fun _ : nat => 0) xs.
         Definition last_of (xs : list nat) := fold_left (fun _ x => x) xs (length xs).
         Definition three := length [1; 2; 3].
         Definition six (u : unit) := three + three.",
    )
    .unwrap();
    check_row(
        &mut subject,
        &["doomed [5] [1; 2]", "2", "1", "_ :: _", "1 :: _"],
    );
    check_row(&mut subject, &["zeros [5]", "[0]", "3", "[_]"]);
    check_row(&mut subject, &["last_of [5; 6]", "6", "4", "[_; 6]"]);
    check_row(&mut subject, &["six tt", "6", "9", "_"]);
}

/// Asserts that ten times as many copies of `line` make a core at most twelve times as long.
fn grows_linearly(line: impl Fn(usize, usize) -> String + Sync) {
    let size = |count: usize| {
        let mut text = "Definition f (x0 : list nat) : list nat :=\n".to_owned();
        (0..count).for_each(|index| writeln!(text, "{}", line(index, index + 1)).unwrap());
        let subject = load(&format!("{text} x{count}.")).unwrap_or_else(|error| panic!("{error}"));
        subject.printed().split_whitespace().count()
    };
    let (small, large) = demandgen::stack::on_large_stack(|| (size(30), size(300)));
    assert!(
        small > 30 && large <= 12 * small,
        "{small} words become {large}"
    );
}

#[test]
fn the_core_grows_linearly() {
    grows_linearly(|a, b| format!("let x{b} := x{a} ++ x{a} in"));
    grows_linearly(|a, b| format!("let x{b} := match x{a} with [] => x0 | _ :: r => r end in"));
    grows_linearly(|a, b| {
        format!("let (x{b}, _) := match x{a} with [] => (x0, 0) | n :: r => (r, n) end in")
    });
    grows_linearly(|a, b| {
        format!(
            "let x{b} := match x{a} with [_; _] => x0 | _ => rev (x{a} ++ 1 :: 2 :: 3 :: rev x0) end in"
        )
    });
}

#[test]
fn a_body_that_many_paths_reach_is_written_once() {
    let subject = load(
        "Definition f (xs ys : list nat) : nat :=
           match xs, ys with [0; 1], [2] => 0 | _, _ => length (4321 :: rev xs) end.",
    );
    assert_eq!(subject.unwrap().printed().matches("4321").count(), 1);
    let subject = load(
        "Fixpoint f (xs : list nat) : nat :=
           match xs with [] | [0; 1] => 0 | x :: rest => 4321 + x + f rest end.",
    );
    assert_eq!(subject.unwrap().printed().matches("4321").count(), 1);
}

#[test]
fn local_functions_that_double_at_each_level_are_not_inlined() {
    let levels = (0..40).map(|n| format!("let f{} (x : nat) := f{n} (f{n} x) in\n", n + 1));
    let levels: String = levels.collect();
    let subject = load(&format!(
        "Definition f (n : nat) := let f0 (x : nat) := S x in\n{levels} f40 n."
    ));
    assert!(subject.unwrap().printed().lines().count() < 1_000);
}

#[track_caller]
fn refused(text: &str, message: &str, place: &str) {
    let error = demandgen::stack::on_large_stack(|| load(text).err()).expect("an error");
    assert!(error.contains(message) && error.contains(place), "{error}");
}

#[test]
fn a_tuple_passes_on_only_what_is_smaller() {
    for call in ["f (S m) l", "f n l", "f (fst p) r"] {
        let text: String = format!(
            "Fixpoint f (n : nat) (l : list nat) {{struct n}} : nat :=
               match (n, l) with (S m, _ :: r) as p => {call} | _ => 0 end."
        );
        refused(&text, "not structural", "Chosen.v:4:");
    }
    let either: &str = "Fixpoint f (a b : list nat) : nat :=
        match (a, b) with (_ :: r, []) | (_, _ :: r) => f r r | _ => 0 end.";
    refused(either, "not structural", "Chosen.v:4:");
}

#[test]
fn a_type_is_not_nested_in_a_parameter_that_feeds_a_growing_one() {
    let text: &str = "Inductive steps (A B : Type) := Last (b : B) | Step (r : steps A (A * B)).
        Inductive tower := Ground | Tower (s : steps tower nat).";
    refused(text, "changes its parameter", "Chosen.v:4:");
}

#[test]
fn specialisation_stops_at_its_limits() {
    let tower = |level: &str| {
        let levels = (0..20).map(|n| {
            let body = level.replace("below", &format!("f{n}"));
            format!(
                "Definition f{} {{A}} (p : A -> bool) (x : A) : bool := {body}.\n",
                n + 1
            )
        });
        format!(
            "Definition f0 {{A}} (p : A -> bool) (x : A) : bool := p x.\n{}\
             Definition top (n : nat) := f20 Nat.even n.",
            levels.collect::<String>()
        )
    };
    let pairs = tower("below (fun y => p (fst y)) (x, x)");
    refused(&pairs, "too large a type", "while translating `top`");
    let forks = tower("below (fun y => negb (p y)) x && below (fun y => true && p y) x");
    refused(
        &forks,
        "more than 500000 subterms",
        "while translating `top`",
    );
    let row = format!("{}n{}", "g (".repeat(150), ")".repeat(150));
    let inlined = format!(
        "Definition top (n : nat) := let g := fun x : nat => x in [{}].",
        vec![row; 150].join("; ")
    );
    refused(&inlined, "20000 specialisations", "while translating `top`");
}

#[test]
fn a_specialisation_recurses_at_other_types_only_if_it_is_not_nested() {
    let depth = "Inductive nest (A : Type) := Stop | Go (x : A) (rest : nest (A * A)).
        Fixpoint depth {A} (f : nat -> nat) (s : nest A) : nat :=
          match s with Stop _ => 0 | Go _ _ rest => f (depth f rest) end.";
    let mut alone = load(&format!(
        "{depth}\nDefinition top (s : nest nat) := depth S s."
    ))
    .unwrap();
    check_row(
        &mut alone,
        &["top (Go _ 1 (Stop _))", "1", "3", "Go _ _ (Stop _)"],
    );
    let nested = "Fixpoint outer (n : nat) (s : nest nat) : nat :=
        match n with 0 => 0 | S m => depth (fun k => k + outer m s) s end.";
    refused(
        &format!("{depth}\n{nested}"),
        NESTED_POLYMORPHISM,
        "Chosen.v:7:",
    );
}

#[test]
fn a_match_with_exponentially_many_paths_is_refused() {
    let columns = 32;
    let names: Vec<_> = (0..columns).map(|index| format!("b{index}")).collect();
    let rows = (0..=columns / 2).map(|row| {
        let patterns = (0..columns).map(|column| if column / 2 == row { "true" } else { "_" });
        format!("| {} => {row}\n", patterns.collect::<Vec<_>>().join(", "))
    });
    let (params, scrutinees) = (names.join(" "), names.join(", "));
    let rows: String = rows.collect();
    let text = format!("Definition f ({params} : bool) :=\nmatch {scrutinees} with\n{rows}end.");
    refused(&text, "`match`", "Chosen.v:4:");
}

#[test]
fn the_command_prints_a_source_after_each_pass() {
    let sandbox = Sandbox::with("Corners.v", read("Corners.v"));
    let passes = demandgen::core::simplify::PASSES
        .iter()
        .map(|pass| pass.name);
    let mut lengths = Vec::new();
    for pass in std::iter::once("elaborate").chain(passes) {
        let core = sandbox
            .demandgen(&["core", "Corners.v", "--after", pass])
            .succeeds()
            .stdout;
        let mut subject =
            Subject::load("Core.lzy", &core).unwrap_or_else(|error| panic!("{error}"));
        check_row(
            &mut subject,
            &["zip [0] [0]", "(0, 0) :: _", "1", "0 :: _", "0 :: _"],
        );
        lengths.push(core.len());
    }
    let simplified = sandbox.demandgen(&["core", "Corners.v"]).succeeds().stdout;
    assert!(lengths[0] > simplified.len() && lengths.last() == Some(&simplified.len()));
    sandbox
        .demandgen(&["core", "Corners.v", "--after", "unroll"])
        .exits(2)
        .says("propagate");
}
