//! The list of theorems that `prove` prints.

use super::reader::Confirmation;
use crate::project::{Kind, Listed, Source};
use crate::translate::cost::Failure;
use serde::Serialize;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Proved,
    Open,
    /// Its file did not compile.
    Unchecked,
}

#[derive(Serialize)]
pub struct Entry {
    module: String,
    function: Option<String>,
    pub name: String,
    pub status: Status,
    /// The other open theorems and the axioms on which it rests.
    assumes: Vec<String>,
    /// Where to prove it by hand.
    stub: Option<String>,
    /// What it says, if the user stated it in a stub.
    statement: Option<String>,
    /// The paths on which the prover failed, if it is open for that reason.
    failures: Vec<Failure>,
    /// The same as text.
    #[serde(skip)]
    explanation: Vec<String>,
    #[serde(skip)]
    remark: Option<String>,
}

impl Entry {
    /// `assumed` is what `Print Assumptions` gave, if the theorem was compiled.
    pub fn new(
        module: &str,
        theorem: &Listed,
        assumed: Option<Vec<String>>,
        statement: Option<String>,
        root: &Path,
    ) -> Entry {
        let status = match assumed.as_deref() {
            None => Status::Unchecked,
            Some([]) => Status::Proved,
            Some(_) => Status::Open,
        };
        let others = assumed
            .iter()
            .flatten()
            .filter(|name| !theorem.is_conjecture(name));
        let assumes: Vec<_> = others
            .map(|name| Listed::conjectured(name).unwrap_or(name).to_owned())
            .collect();
        let (stub, finished) = match &theorem.kind {
            Kind::Obligation { stub, finished, .. } => {
                (Some(root.join(stub).display().to_string()), *finished)
            }
            _ => (None, false),
        };
        let remark = match (status, &stub) {
            (Status::Open, _) if !assumes.is_empty() => {
                Some(format!("rests on {}", assumes.join(", ")))
            }
            (Status::Open, Some(stub)) if finished => Some(format!(
                "the proof in {stub} does not fit the statement, which is in {}",
                root.join(module).join("Cost.v").display()
            )),
            (Status::Open, Some(stub)) => Some(format!("prove it in {stub}")),
            _ if statement.is_some() => {
                let file = root.join(module).join(&theorem.file).with_extension("v");
                Some(format!("as you stated it in {}", file.display()))
            }
            _ => None,
        };
        let failures = match &theorem.kind {
            Kind::Obligation {
                failures: Some(failures),
                ..
            } if status == Status::Open && !finished => Some(failures.clone()),
            _ => None,
        };
        let (module, function, name) = (
            module.to_owned(),
            theorem.function.clone(),
            theorem.name.clone(),
        );
        Entry {
            module,
            function,
            name,
            status,
            assumes,
            stub,
            statement,
            explanation: failures.as_deref().map(Failure::report).unwrap_or_default(),
            failures: failures.unwrap_or_default(),
            remark,
        }
    }
}

/// How one source was read.
#[derive(Serialize)]
struct Read {
    module: String,
    file: String,
    /// `None` for a source that is not Rocq's to read.
    reading: Option<&'static str>,
    /// Why it is unconfirmed.
    reason: Option<String>,
    left_out: Vec<String>,
}

#[derive(Default)]
pub struct Listing {
    entries: Vec<Entry>,
    sources: Vec<Read>,
}

const CONFIRMED: &str = "confirmed";
const UNCONFIRMED: &str = "unconfirmed";

impl Listing {
    pub fn add(&mut self, source: &Source, confirmation: &Confirmation, entries: Vec<Entry>) {
        self.entries.extend(entries);
        let (reading, reason) = match confirmation {
            Confirmation::Confirmed => (Some(CONFIRMED), None),
            Confirmation::Unconfirmed(reason) => (Some(UNCONFIRMED), Some(reason.clone())),
            Confirmation::NotAsked => (None, None),
        };
        self.sources.push(Read {
            module: source.module.clone(),
            file: source.path.display().to_string(),
            reading,
            reason,
            left_out: source
                .loaded
                .skipped
                .iter()
                .map(|skipped| skipped.name.clone())
                .collect(),
        });
    }

    fn files(&self, reading: &str) -> Vec<&str> {
        let sources = self
            .sources
            .iter()
            .filter(|source| source.reading == Some(reading));
        sources.map(|source| source.file.as_str()).collect()
    }

    fn count(&self, status: Status) -> usize {
        self.entries
            .iter()
            .filter(|entry| entry.status == status)
            .count()
    }

    pub fn is_all_proved(&self) -> bool {
        self.count(Status::Proved) == self.entries.len()
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for module in self.entries.chunk_by(|a, b| a.module == b.module) {
            text += &format!("{}\n", module[0].module);
            for entry in module {
                let status = format!("{:?}", entry.status).to_lowercase();
                let remark = entry
                    .remark
                    .as_ref()
                    .map_or(String::new(), |remark| format!(": {remark}"));
                text += &format!("  {status:<6}  {}{remark}\n", entry.name);
                let statement = entry
                    .statement
                    .iter()
                    .flat_map(|statement| statement.lines());
                for line in statement
                    .map(str::to_owned)
                    .chain(entry.explanation.iter().cloned())
                {
                    text += &format!("            {line}\n");
                }
            }
        }
        text += &format!(
            "{} proved, {} open",
            self.count(Status::Proved),
            self.count(Status::Open)
        );
        if let unchecked @ 1.. = self.count(Status::Unchecked) {
            text += &format!(", {unchecked} unchecked");
        }
        match &self.files(UNCONFIRMED)[..] {
            [] => text + "\n",
            files => format!(
                "{text}; the reading of {} is {UNCONFIRMED}\n",
                files.join(" and ")
            ),
        }
    }

    pub fn json(&self) -> String {
        let mut readings = [UNCONFIRMED, CONFIRMED].into_iter();
        let report = serde_json::json!({
            "reading": readings.find(|reading| !self.files(reading).is_empty()),
            "sources": self.sources,
            "theorems": self.entries,
            "proved": self.count(Status::Proved),
            "open": self.count(Status::Open),
            "unchecked": self.count(Status::Unchecked),
        });
        format!("{report:#}\n")
    }
}
