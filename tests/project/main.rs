//! The output folder, `prove`, stubs, and the automatic proof of claims.

mod claims;
#[path = "../common/mod.rs"]
mod common;
mod docs;
mod folder;
mod formats;
mod link;
mod open;
mod printed;
mod prove;
mod reading;
mod stubs;
#[path = "../common/unannotated.rs"]
mod unannotated;

use common::{Run, Sandbox};

/// A source with one function, and `claims` above it.
fn doubling(claims: &str) -> String {
    format!(
        "From Coq Require Import List.\nImport ListNotations.\n{claims}\n\
         Fixpoint twice (xs : list nat) : list nat :=\n\
         match xs with [] => [] | x :: rest => x :: x :: twice rest end.\n"
    )
}

fn translate(sandbox: &Sandbox, files: &[&str]) -> Run {
    sandbox.demandgen(&[&["translate", "-o", "out"], files].concat())
}

fn prove(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    sandbox.demandgen(&[&["prove", "-o", "out"], arguments].concat())
}

/// The entry of one theorem in the output of `prove --json`.
#[track_caller]
fn theorem(run: &Run, name: &str) -> serde_json::Value {
    let report = run.json();
    let mut theorems = report["theorems"].as_array().unwrap().iter();
    let found = theorems.find(|theorem| theorem["name"] == name);
    found
        .unwrap_or_else(|| panic!("no {name} in {report:#}"))
        .clone()
}
