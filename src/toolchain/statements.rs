//! Asks Rocq what the theorems say that the user stated themselves.

use super::error::Rejection;
use super::process::Scratch;
use super::rocq::Rocq;
use super::workspace::Workspace;
use crate::project::{self, Listed};
use std::collections::BTreeSet;
use std::fs;

/// The statement of each theorem of one module. `own` are the names of the user's files in it.
pub fn statements(
    rocq: &Rocq,
    workspace: &Workspace,
    module: &str,
    theorems: &[&Listed],
    own: &[&str],
) -> Result<Vec<String>, Rejection> {
    if theorems.is_empty() {
        return Ok(Vec::new());
    }
    let scratch = Scratch::new()?;
    let script = project::statements_script(&workspace.namespace, module, theorems);
    fs::write(scratch.path().join("Statements.v"), script)?;
    rocq.compile(
        scratch.path(),
        &workspace.options(),
        "Statements.v".as_ref(),
    )?;
    let statement = |index: usize| {
        let read =
            |form: &str| fs::read_to_string(scratch.path().join(format!("{form}_{index}.out")));
        let (plain, full) = (type_in(&read("plain")?), type_in(&read("full")?));
        let hidden = Vec::from_iter(&names_from(&full, own) - &names_from(&plain, own));
        Ok(match hidden.is_empty() {
            true => plain,
            false => format!(
                "{plain}\n(* with the implicit arguments {} *)",
                hidden.join(", ")
            ),
        })
    };
    (0..theorems.len()).map(statement).collect()
}

/// What follows the colon in the answer to `Check`.
fn type_in(reply: &str) -> String {
    let (name, ty) = reply.split_once(": ").unwrap_or(("", reply));
    let indent = name.lines().last().map_or(0, str::len) + ": ".len();
    let lines = ty.trim().lines().map(|line| {
        let spaces = line.len() - line.trim_start_matches(' ').len();
        &line[spaces.min(indent)..]
    });
    Vec::from_iter(lines).join("\n")
}

/// The names that Rocq has qualified with one of `files`.
fn names_from(text: &str, files: &[&str]) -> BTreeSet<String> {
    let words = text.split(|c: char| !c.is_alphanumeric() && !"._'".contains(c));
    let is_own = |word: &&str| word.rsplit('.').skip(1).any(|part| files.contains(&part));
    words.filter(is_own).map(str::to_owned).collect()
}
