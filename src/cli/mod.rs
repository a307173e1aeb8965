//! The command line: arguments, the output folder and the terminal.

pub mod check;
mod core;
mod folder;
mod infer;
mod listing;
mod outcome;
mod prove;
mod reader;
mod replay;
mod run;
pub mod source;
pub mod terminal;
mod translate;

use clap::{CommandFactory, Parser, Subcommand};
use outcome::{Failure, Outcome};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  demandgen translate Sorts.v -o out       write pure, demand and clairvoyant definitions
  demandgen prove Sorts.v -o out           also compile them and list the theorems
  demandgen infer Sorts.v --write          find cost bounds and put them into the source
  demandgen check Sorts.v                  look for counterexamples to the claims
  demandgen run Sorts.v 'insertion_sort [3; 1; 2]' --demand '1 :: _'

Exit status: 0 done, 1 the input is wrong or a claim is false, 2 the call is wrong.";

/// Derives demand functions, clairvoyant functions and cost proofs in Rocq from lazy programs.
#[derive(Parser)]
#[command(name = "demandgen", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write the Rocq definitions and proofs into a folder; needs no Rocq
    #[command(after_help = translate::EXAMPLES)]
    Translate(translate::Args),
    /// Translate, compile, and list each theorem as proved or open
    #[command(after_help = prove::EXAMPLES)]
    Prove(prove::Args),
    /// Show the value, the cost and the input demands of one call; needs no Rocq
    #[command(after_help = run::EXAMPLES)]
    Run(run::Args),
    /// Look for counterexamples to the claims; needs no Rocq
    #[command(after_help = check::EXAMPLES)]
    Check(check::Args),
    /// Find cost bounds, invariants and potentials that `prove` will close
    #[command(after_help = infer::EXAMPLES)]
    Infer(infer::Args),
    /// Show the demand on each version at each step of a trace; needs no Rocq
    #[command(after_help = replay::EXAMPLES)]
    Replay(replay::Args),
    /// Print the core: the program with every thunk and tick written out
    #[command(after_help = core::EXAMPLES)]
    Core(core::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(demandgen completions bash)")]
    Completions { shell: clap_complete::Shell },
}

impl Command {
    fn execute(self) -> Outcome {
        match self {
            Command::Translate(args) => translate::execute(&args),
            Command::Prove(args) => prove::execute(&args),
            Command::Run(args) => run::execute(&args),
            Command::Check(args) => check::execute(&args),
            Command::Infer(args) => infer::execute(&args),
            Command::Core(args) => core::execute(args),
            Command::Replay(args) => replay::execute(&args),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "demandgen", &mut script);
                terminal::out(String::from_utf8_lossy(&script))
            }
        }
    }
}

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    let command = Cli::parse().command;
    let (status, reason) = match crate::stack::on_large_stack(|| command.execute()) {
        Ok(()) => (0, None),
        Err(Failure::Reported) => (1, None),
        Err(Failure::Error(reason)) => (1, Some(reason)),
        Err(Failure::Usage(reason)) => (2, Some(reason)),
    };
    if let Some(reason) = reason {
        terminal::err(format!("error: {reason}\n"));
    }
    ExitCode::from(status)
}
