//! Finds the claims that a source could make: fitted to what it costs when run, and kept if the
//! prover closes them. Nothing here is trusted, and nothing here needs Rocq.

mod bounds;
mod draft;
mod fit;
mod parallel;
mod phrase;
mod polynomial;
mod report;
mod structure;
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
    if !job.operations.is_empty() {
        let ids = Vec::from_iter(translated(typed).filter(|id| job.operations.contains(&reading.name(*id))));
        let added = Vec::from_iter(ids.iter().map(|id| draft::Addition { place: reading.place(*id).unwrap(), pragma: draft::pragma("amortized <= 0") }));
        let claimed = (job.reread)(&reading.annotated(&added), &[]).unwrap();
        let (report, additions) = structure::infer(job, reading, &claimed).unwrap();
        return Inference { insertions: draft::insertions(reading.text(), &additions), report: Report { functions: Vec::new(), structure: Some(report) } };
    }
    let functions = translated(typed).filter(|id| reading.place(*id).is_some() && reading.core.written(*id).is_some());
    let inferred = bounds::infer(job, reading, &Vec::from_iter(functions));
    let additions = Vec::from_iter(inferred.iter().flat_map(|own| &own.additions).map(|(_, addition)| addition.clone()));
    Inference {
        insertions: draft::insertions(reading.text(), &additions),
        report: Report { functions: inferred.into_iter().map(|own| own.report).collect(), structure: None },
    }
}
