//! The generated definitions and their correctness proofs, as Rocq sees them.

#[path = "../common/mod.rs"]
mod common;
mod conformance;
mod output;
mod proofs;

use common::{Sandbox, repository};

fn read(path: &str) -> String {
    std::fs::read_to_string(repository(path)).unwrap()
}

/// Without its claims, which other tests prove.
fn without_claims(source: &str) -> String {
    let is_kept = |line: &&str| !line.starts_with("(*@") || *line == "(*@ free *)";
    source
        .lines()
        .filter(is_kept)
        .flat_map(|line| [line, "\n"])
        .collect()
}

/// A sandbox whose folder `out` holds the compiled output for a file of the repository. All five
/// theorems are proved for at least `functions` functions.
fn proved(path: &str, functions: u64) -> Sandbox {
    let name = path.rsplit('/').next().unwrap();
    let sandbox = Sandbox::with(name, without_claims(&read(path)));
    let run = sandbox
        .demandgen(&["prove", "--strict", "--json", name, "-o", "out"])
        .succeeds();
    let report = run.json();
    assert!(
        report["proved"].as_u64().unwrap() >= 5 * functions,
        "{report}"
    );
    assert_eq!(
        (report["open"].as_u64(), report["unchecked"].as_u64()),
        (Some(0), Some(0))
    );
    assert!(!run.stderr.contains("Warning"), "{}", run.stderr);
    sandbox
}

/// The text of `Defs.v` or `Correct.v` for a source, without running Rocq.
fn translated(source: &str, file: &str) -> String {
    let mut folder =
        demandgen::translate("Source.v", source, &demandgen::Options::default()).unwrap();
    folder.files.remove(&format!("Source/{file}.v")).unwrap()
}
