//! The theorems that `prove` lists, and the file that asks Rocq about them.

use super::templates;
use crate::check::Claim;
use crate::translate::cost::Failure;
use serde_json::json;
use std::collections::BTreeSet;

#[derive(Debug)]
pub struct Listed {
    /// With the `Module`s that it stands in.
    pub name: String,
    /// The source definition that it is about.
    pub function: Option<String>,
    /// The file that states it, within the module's folder and without `.v`.
    pub file: String,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// Its proof is written by the translator.
    Correctness,
    /// It follows from obligations.
    Consequence,
    /// It is tried automatically, and can be proved in the file `stub`.
    Obligation {
        /// `None` if it holds by computation, or is that a measure falls.
        claim: Option<Claim>,
        stub: String,
        /// The user has changed the stub, and ended the theorem's proof.
        finished: bool,
        /// Where the prover failed, if it did.
        failures: Option<Vec<Failure>>,
    },
    /// The user stated and proved it in the stub of a function without claims.
    Volunteered,
}

impl Listed {
    fn logical_file(&self, namespace: &str, module: &str) -> String {
        format!("{namespace}.{module}.{}", self.file.replace('/', "."))
    }

    /// Whether `assumption`, as Rocq prints it, is what this theorem falls back on when it is open.
    pub fn is_conjecture(&self, assumption: &str) -> bool {
        matches!(self.kind, Kind::Obligation { .. })
            && Listed::conjectured(assumption) == Some(&self.name)
    }

    /// The obligation of which `assumption` is the conjecture.
    pub fn conjectured(assumption: &str) -> Option<&str> {
        let qualified = || assumption.split_once(".Open.").map(|(_, name)| name);
        assumption.strip_prefix("Open.").or_else(qualified)
    }

    /// Whether it can be expected to assume nothing, unless it is open itself.
    pub fn is_likely_closed(&self) -> bool {
        matches!(
            self.kind,
            Kind::Correctness
                | Kind::Obligation {
                    finished: false,
                    failures: None,
                    ..
                }
        )
    }
}

/// A file that writes the assumptions of the `n`th group to `group_n.out`.
pub fn audit_script(namespace: &str, module: &str, groups: &[Vec<&Listed>]) -> String {
    /// More would nest `let`s too deeply for Rocq.
    const THEOREMS_PER_DEFINITION: usize = 200;

    let file = |theorem: &Listed| theorem.logical_file(namespace, module);
    let files: BTreeSet<_> = groups
        .iter()
        .flatten()
        .map(|theorem| file(theorem))
        .collect();
    let names = |part: &[&Listed]| -> Vec<_> {
        part.iter()
            .map(|theorem| format!("{}.{}", file(theorem), theorem.name))
            .collect()
    };
    let parts = |group: &Vec<&Listed>| -> Vec<_> {
        group.chunks(THEOREMS_PER_DEFINITION).map(names).collect()
    };
    let groups: Vec<_> = groups.iter().map(parts).collect();
    templates::render("Audit", json!({ "files": files, "groups": groups }))
}

/// A file that writes the type of the `n`th theorem to `plain_n.out`, and with nothing left
/// implicit to `full_n.out`.
pub fn statements_script(namespace: &str, module: &str, theorems: &[&Listed]) -> String {
    let file = |theorem: &&Listed| theorem.logical_file(namespace, module);
    let names = theorems
        .iter()
        .map(|theorem| format!("{}.{}", file(theorem), theorem.name));
    let values = json!({
        "folder": format!("{namespace}.{module}"),
        "files": Vec::from_iter(theorems.iter().map(file)),
        "theorems": Vec::from_iter(names),
    });
    templates::render("Statements", values)
}
