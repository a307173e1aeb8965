//! `demandgen core`: prints a program in the explicit calculus.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::source::SourceOptions;
use super::{Outcome, terminal};
use crate::core::print::print;
use crate::core::simplify::PASSES;
use crate::diagnostic::Sources;
use crate::elaborate::{elaborate, elaborate_until};

pub const EXAMPLES: &str = "\
Examples:
  demandgen core Sorts.v > Sorts.lzy          the same program, with every thunk and tick written out
  demandgen core Sorts.v --after elaborate    before it is simplified";

#[derive(clap::Args)]
pub struct Args {
    /// A `.v` or `.lzy` file
    file: PathBuf,
    /// Stop once this pass has run for the first time
    #[arg(long, value_name = "PASS", value_parser = stages())]
    after: Option<String>,
    #[command(flatten)]
    source: SourceOptions,
}

fn stages() -> PossibleValuesParser {
    let first =
        PossibleValue::new("elaborate").help("makes laziness explicit and compiles patterns");
    let passes = PASSES
        .iter()
        .map(|pass| PossibleValue::new(pass.name).help(pass.summary));
    PossibleValuesParser::new(std::iter::once(first).chain(passes))
}

pub fn execute(args: Args) -> Outcome {
    let mut sources = Sources::default();
    let program = args.source.load(&args.file, &mut sources)?.program;
    let core = match args.after {
        Some(stage) => elaborate_until(&program, PASSES.iter().find(|pass| pass.name == stage)),
        None => elaborate(&program),
    };
    let core = core.map_err(|errors| terminal::refuse(&errors, &sources))?;
    terminal::out(print(&program, &core))
}
