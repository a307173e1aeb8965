//! Finds the claims that a source could make: fitted to what it costs when run, and kept if the
//! prover closes them. Nothing here is trusted, and nothing here needs Rocq.

mod bounds;
mod confirm;
mod draft;
mod fit;
mod haskell;
mod job;
mod mutation;
mod parallel;
mod phrase;
mod polynomial;
mod report;
mod scope;
mod size;
mod structure;
mod vocabulary;

pub use draft::Reading;
pub use job::{Job, Refusal};
pub use report::Report;

use confirm::Findings;

pub struct Inference {
    pub report: Report,
    /// The provable pragmas that are new, each with its offset in the source's text, in order.
    pub insertions: Vec<(usize, String)>,
}

/// It needs [`crate::stack::on_large_stack`].
pub fn infer(job: &Job, reading: &Reading) -> Result<Inference, Refusal> {
    let claimed = scope::with_operations(job, reading)?;
    let claimed = claimed.as_ref().unwrap_or(reading);
    let functions = scope::functions(job, reading, &claimed.typed.operations());
    let mut findings = Findings {
        functions: functions
            .iter()
            .copied()
            .zip(bounds::infer(job, reading, &functions))
            .collect(),
        structure: scope::has_structure(job, claimed)
            .then(|| structure::infer(job, reading, claimed))
            .flatten(),
    };
    findings.confirm(job, reading);
    Ok(Inference {
        insertions: reading.insertions(&findings.additions(reading)),
        report: Report {
            functions: findings
                .functions
                .into_iter()
                .map(|(_, report)| report)
                .collect(),
            structure: findings.structure.map(|(report, _)| report),
        },
    })
}
