//! `demandgen infer`: what it finds, that Rocq proves it, and how it is written.

#[path = "../common/mod.rs"]
mod common;
mod functions;
mod structures;
#[path = "../common/unannotated.rs"]
mod unannotated;
mod writing;

use common::{Run, Sandbox, repository};

/// A sandbox with a file of the repository as `name`, without its pragmas.
fn plain(path: &str, name: &str) -> Sandbox {
    let text = std::fs::read_to_string(repository(path)).unwrap();
    Sandbox::with(name, unannotated::unannotated(&text))
}

fn infer(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    sandbox.demandgen(&[&["infer"], arguments].concat())
}

#[track_caller]
fn prove_strictly(sandbox: &Sandbox, file: &str) -> Run {
    sandbox
        .demandgen(&["prove", "--strict", file, "-o", "out"])
        .succeeds()
}
