//! Finds the claims that a source could make: fitted to what it costs when run, and kept if the
//! prover closes them. Nothing here is trusted, and nothing here needs Rocq.

mod bounds;
mod draft;
mod fit;
mod parallel;
mod phrase;
mod polynomial;
mod report;
mod vocabulary;

pub use draft::{Reading, Reread};
pub use report::Report;

use crate::eval::translated;

pub struct Job<'a> {
    pub only: &'a [String],
    pub operations: &'a [String],
    pub reread: Reread<'a>,
    pub progress: &'a (dyn Fn(&str) + Sync),
}

pub struct Inference {
    pub report: Report,
    /// The provable pragmas that are new, each with its offset in the source's text, in order.
    pub insertions: Vec<(usize, String)>,
}

pub fn infer(job: &Job, reading: &Reading) -> Inference {
    let typed = &reading.typed;
    let functions = translated(typed).filter(|id| reading.place(*id).is_some() && reading.core.written(*id).is_some());
    let inferred = bounds::infer(job, reading, &Vec::from_iter(functions));
    let additions = Vec::from_iter(inferred.iter().flat_map(|own| &own.additions).map(|(_, addition)| addition.clone()));
    Inference {
        insertions: draft::insertions(reading.text(), &additions),
        report: Report { functions: inferred.into_iter().map(|own| own.report).collect() },
    }
}
