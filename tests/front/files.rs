//! Files as they are saved, `Require`, `--only` and `--keep-going`.

use crate::support::{load_files, only};
use demandgen::front::{LoadPath, Options};

const CLEAN: &str = "(* café *)\n(*@ cost <= 1 *)\nDefinition größe (α : nat) :=\n  α + 1.\n";

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let marked = format!("\u{FEFF}{CLEAN}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let variants = [
        marked.clone().into_bytes(),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.replace(' ', "\t").into_bytes(),
        CLEAN.replace(' ', "\u{A0}").into_bytes(),
        CLEAN.trim_end().as_bytes().to_vec(),
        format!("{CLEAN}\u{1A}").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        marked
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect(),
        [b"(* caf\xE9 *)", CLEAN.as_bytes()].concat(),
    ];
    for bytes in variants {
        let outcome = load_files(&[("Test.v", &bytes)], &Options::default());
        assert_eq!(outcome.names(), "größe");
        assert_eq!(outcome.functions()[0].claims.costs.len(), 1);
    }
}

#[test]
fn other_bytes_are_named_as_the_cause() {
    let load = |bytes: &[u8]| load_files(&[("Test.v", bytes)], &Options::default());
    load(b"Definition gr\xF6\xDFe := 1.").is_refused("not in UTF-8");
    load(b"Coq!\0\0\x01\x02 compiled").is_refused("not a text file");
}

const MIXED: &str = "
Definition base (n : nat) := n + 1.
Definition broken (n : nat) := n ?? 1.
Definition above := broken (base 1).
Module M. Definition inner := base 2. End M.
(*@ cost <= missing *)
Definition claimed := base 3.
Definition unrelated := 4.
(* never closed";

#[test]
fn only_takes_what_is_needed_whatever_else_is_wrong() {
    let load = |names| load_files(&[("Test.v", MIXED.as_bytes())], &only(names));
    assert_eq!(load("inner").names(), "base M.inner");
    assert_eq!(load("M.inner,unrelated").names(), "base M.inner unrelated");
    load("above").is_refused("`broken` is needed here, but the notation `??`");
    load("claimed").is_refused("unknown name `missing`");
    load("bse").is_refused("`--only` names `bse`");
}

#[test]
fn keep_going_lists_failures_and_what_depends_on_them() {
    let outcome = load_files(
        &[("Test.v", MIXED.as_bytes())],
        &Options {
            keep_going: true,
            ..Options::default()
        },
    );
    assert_eq!(outcome.names(), "base M.inner claimed unrelated");
    let skipped: Vec<_> = outcome
        .loaded()
        .skipped
        .iter()
        .map(|skipped| skipped.name.as_str())
        .collect();
    assert_eq!(
        skipped,
        [
            "broken",
            "above",
            "the text at Test.v:9:1",
            "the claims of claimed"
        ]
    );
}

const UTIL: &[u8] =
    b"Require Export Base. Definition twice n := once (once n). Definition odd := 1%Q.";
const BASE: &[u8] = b"Definition once n := S n. Definition unused := 0.";

#[test]
fn require_follows_the_project_file() {
    let uses = [
        "From Lib Require Import Util. Definition f := twice (once 0).",
        "Require Lib.Data.Util. Definition f := Lib.Data.Util.twice 0.",
        "Require Util. Definition f := Util.twice 0.",
    ];
    for main in uses {
        let files: [(&str, &[u8]); _] = [
            ("p/src/Main.v", main.as_bytes()),
            ("p/_CoqProject", b"# ours\n-R \"src\" Lib\n-arg -w"),
            ("p/src/Data/Util.v", UTIL),
            ("p/src/Base.v", BASE),
        ];
        let outcome = load_files(&files, &Options::default());
        assert_eq!(outcome.names(), "Base.once Util.twice f");
        assert_eq!(outcome.messages(), "");
    }
}

#[test]
fn require_follows_given_load_paths_and_reports_only_what_is_used() {
    let path = LoadPath {
        directory: "lib".into(),
        prefix: "Lib".into(),
        recursive: false,
    };
    let load = |main: &str| {
        let files = [
            ("Main.v", main.as_bytes()),
            ("lib/Util.v", UTIL),
            ("lib/Base.v", BASE),
        ];
        load_files(
            &files,
            &Options {
                load_paths: vec![path.clone()],
                ..Options::default()
            },
        )
    };
    let clash = "Require Lib.Util. Module Util. Definition f := Lib.Util.twice 0. End Util.";
    assert_eq!(load(clash).names(), "Base.once Util_.twice Util.f");
    load("From Lib Require Import Util. Definition f := odd.").is_refused("`odd` is needed here");
    load("Require Import Util. Definition f := twice 0.")
        .is_refused("cannot find the file of `Util`");
}

#[test]
fn a_required_files_notations_count_once_imported() {
    let load = |main: &str| {
        let files: [(&str, &[u8]); _] = [
            ("Main.v", main.as_bytes()),
            ("Odd.v", b"Infix \"+\" := Nat.mul : nat_scope."),
        ];
        load_files(&files, &Options::default())
    };
    assert_eq!(load("Require Odd. Definition f := 1 + 2.").names(), "f");
    load("Require Import Odd. Definition f := 1 + 2.").is_refused("the notation \"+\"");
}

#[test]
fn files_that_require_each_other_come_to_an_end() {
    let files: [(&str, &[u8]); _] = [("A.v", b"Require A. Require B."), ("B.v", b"Require A.")];
    load_files(&files, &Options::default()).is_refused("`A` requires itself");
}
