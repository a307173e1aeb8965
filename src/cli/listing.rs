//! The list of theorems that `prove` prints.

use crate::project::{Kind, Listed};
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
    #[serde(skip)]
    remark: Option<String>,
}

impl Entry {
    /// `assumed` is what `Print Assumptions` gave, if the theorem was compiled.
    pub fn new(module: &str, theorem: &Listed, assumed: Option<Vec<String>>, root: &Path) -> Entry {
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
            Kind::Obligation { stub, finished } => {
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
            remark,
        }
    }
}

#[derive(Default)]
pub struct Listing(Vec<Entry>);

impl Listing {
    pub fn extend(&mut self, entries: Vec<Entry>) {
        self.0.extend(entries);
    }

    fn count(&self, status: Status) -> usize {
        self.0.iter().filter(|entry| entry.status == status).count()
    }

    pub fn is_all_proved(&self) -> bool {
        self.count(Status::Proved) == self.0.len()
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for module in self.0.chunk_by(|a, b| a.module == b.module) {
            text += &format!("{}\n", module[0].module);
            for entry in module {
                let status = format!("{:?}", entry.status).to_lowercase();
                let remark = entry
                    .remark
                    .as_ref()
                    .map_or(String::new(), |remark| format!(": {remark}"));
                text += &format!("  {status:<6}  {}{remark}\n", entry.name);
            }
        }
        text += &format!(
            "{} proved, {} open",
            self.count(Status::Proved),
            self.count(Status::Open)
        );
        match self.count(Status::Unchecked) {
            0 => text + "\n",
            unchecked => format!("{text}, {unchecked} unchecked\n"),
        }
    }

    pub fn json(&self) -> String {
        let report = serde_json::json!({
            "theorems": self.0,
            "proved": self.count(Status::Proved),
            "open": self.count(Status::Open),
            "unchecked": self.count(Status::Unchecked),
        });
        format!("{report:#}\n")
    }
}
