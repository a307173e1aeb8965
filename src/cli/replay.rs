//! `demandgen replay`: a trace of operations, with the demand on each version at each step.

use super::reader::read_one;
use crate::project::Source;
use std::path::{Path, PathBuf};

use super::outcome::{Failure, Outcome};
use super::run::{Limit, misuse, text_or_input};
use super::source::SourceOptions;
use super::terminal;
use crate::check::{self, Subject, TraceError};

pub const EXAMPLES: &str = "\
Examples:
  demandgen replay BankersQueue.v 'q0 := empty; q1 := push q0 5; q2 := pop q1; pop q1'
  demandgen replay BankersQueue.v steps.txt

The status is 1 if the trace costs more than its budget.";

#[derive(clap::Args)]
pub struct Args {
    /// The source, a `.v`, `.hs`, `.lhs` or `.lzy` file with `amortized` claims
    file: PathBuf,
    /// The trace, as `check` prints it: the text itself, a file, or `-` for standard input
    trace: String,
    #[command(flatten)]
    limit: Limit,
    #[command(flatten)]
    source: SourceOptions,
}

pub fn execute(args: &Args) -> Outcome {
    let (Source { loaded, core, .. }, mut sources) = read_one(&args.source, &args.file)?;
    let path = Path::new(&args.trace);
    // One word with a slash or a dot is a mistyped path far more often than it is a trace.
    let looks_like_path = !args.trace.contains([' ', '=']) && args.trace.contains(['/', '.']);
    let trace = if path.is_file() || looks_like_path {
        let text = std::fs::read(path).map_err(|error| Failure::io("read", path, error))?;
        sources.add(&args.trace, String::from_utf8_lossy(&text))
    } else {
        sources.add("<trace>", text_or_input(&args.trace)?)
    };
    let subject = Subject {
        typed: &loaded.program,
        core: &core,
        sources: &sources,
    };
    let replayed = check::replay(&loaded, subject, trace, args.limit.max_steps).map_err(
        |error| match error {
            TraceError::NoOperations | TraceError::Stopped(_) => {
                terminal::refuse(&[error.diagnostic()], &sources)
            }
            _ => misuse(&error.diagnostic(), &sources),
        },
    )?;
    terminal::out(replayed.render())?;
    match replayed.cost() <= replayed.budget() {
        true => Ok(()),
        false => Err(Failure::Reported),
    }
}
