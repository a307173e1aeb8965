//! `demandgen core`: prints a program in the explicit calculus.

use super::reader::read_one;
use crate::project::Source;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::outcome::Outcome;
use super::source::SourceOptions;
use super::terminal;
use crate::core::print::print;
use crate::core::simplify::PASSES;
use crate::elaborate::elaborate_until;

pub const EXAMPLES: &str = "\
Examples:
  demandgen core Sorts.v > Sorts.lzy          the same program, with every thunk and tick written out
  demandgen core Sorts.v --after elaborate    before it is simplified";

#[derive(clap::Args)]
pub struct Args {
    /// A `.v`, `.hs`, `.lhs` or `.lzy` file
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
    let (
        Source {
            loaded, mut core, ..
        },
        sources,
    ) = read_one(&args.source, &args.file)?;
    if let Some(stage) = args.after {
        let pass = PASSES.iter().find(|pass| pass.name == stage);
        core = elaborate_until(&loaded.program, pass)
            .map_err(|errors| terminal::refuse(&errors, &sources))?;
    }
    terminal::out(print(&loaded.program, &core))
}
