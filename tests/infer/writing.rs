//! `--write` adds pragmas and changes nothing else.

use crate::common::Sandbox;
use crate::infer;

const BEFORE: &str = "(* d\u{e9}j\u{e0} \u{1d538} *)\nModule M.\n  (** Counts down. *)\n  ";
const PRAGMA: &str = "(*@ cost <= n + 1 *)\n  ";
const AFTER: &str =
    "Fixpoint down (n : nat) : nat := match n with 0 => 0 | S m => down m end.\nEnd M.";

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}\u{1a}").into(),
        |text| {
            text.chars()
                .map(|c| u8::try_from(c).unwrap_or(0xf0))
                .collect()
        },
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            text.chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect()
        },
    ];
    for (number, encode) in encodings.iter().enumerate() {
        for end in ["\n", "\r\n", "\r"] {
            let saved = |parts: &[&str]| encode(&parts.concat().replace('\n', end));
            let sandbox = Sandbox::with("F.v", saved(&[BEFORE, AFTER]));
            for said in ["wrote 1 pragma", "is unchanged"] {
                infer(&sandbox, &["F.v", "--write"]).succeeds().says(said);
                let written = std::fs::read(sandbox.path("F.v")).unwrap();
                assert_eq!(written, saved(&[BEFORE, PRAGMA, AFTER]), "{number} {end:?}");
            }
        }
    }
}

#[test]
fn without_the_flag_nothing_is_written() {
    let sandbox = Sandbox::with("F.v", [BEFORE, AFTER].concat());
    infer(&sandbox, &["F.v"])
        .succeeds()
        .says("(*@ cost <= n + 1 *)");
    assert_eq!(sandbox.read("F.v"), [BEFORE, AFTER].concat());
}

#[test]
fn definitions_that_share_a_line_or_a_sentence() {
    let text = "Definition one := 1. #[local] Fixpoint ev (n : nat) := match n with 0 => true | S m => od m end\n\
                with od (n : nat) := match n with 0 => false | S m => ev m end.\n";
    let sandbox = Sandbox::with("F.v", text);
    infer(&sandbox, &["F.v", "--write", "--only", "ev,od"]).succeeds();
    let expected = text
        .replace("#[", "(*@ cost <= n + 1 *) #[")
        .replace("with od", "with (*@ cost <= n + 1 *) od");
    assert_eq!(sandbox.read("F.v"), expected);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::with("real/F.v", [BEFORE, AFTER].concat());
    let (real, link) = (sandbox.path("real/F.v"), sandbox.path("F.v"));
    symlink(&real, &link).unwrap();
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o444)).unwrap();
    infer(&sandbox, &["F.v", "--write"])
        .exits(1)
        .says("it is read-only");
    std::fs::set_permissions(&real, PermissionsExt::from_mode(0o640)).unwrap();
    infer(&sandbox, &["F.v", "--write"]).succeeds();
    assert!(link.is_symlink());
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(sandbox.read("real/F.v"), [BEFORE, PRAGMA, AFTER].concat());
    assert_eq!(std::fs::read_dir(sandbox.path("real")).unwrap().count(), 1);
}

#[test]
fn a_required_file_is_left_alone() {
    let sandbox = Sandbox::with("Lib.v", [BEFORE, AFTER].concat());
    sandbox.write(
        "F.v",
        "Require Import Lib.\nDefinition go (k : nat) := M.down k.\n",
    );
    infer(&sandbox, &["F.v", "--write"])
        .succeeds()
        .says("(*@ cost <= k + 2 *)")
        .says("wrote 1 pragma");
    assert_eq!(sandbox.read("Lib.v"), [BEFORE, AFTER].concat());
}
