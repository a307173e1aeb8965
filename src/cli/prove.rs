//! `demandgen prove`: translates, compiles, and lists each theorem as proved or open.

use super::check::counterexamples;
use super::listing::{Entry, Listing, Status};
use super::{Failure, Outcome, terminal, translate};
use crate::check::Subject;
use crate::diagnostic::{Diagnostic, Sources};
use crate::project::{Listed, Module, Source};
use crate::toolchain::build::{self, Built};
use crate::toolchain::{Rocq, Workspace, audit, complaint};
use crate::translate::amortized;
use std::num::NonZero;
use std::time::Duration;

pub const EXAMPLES: &str = "\
Examples:
  demandgen prove Sorts.v -o out
  demandgen prove --strict --json Sorts.v Queue.v -o out

Environment:
  DEMANDGEN_CACHE  where the compiled library is kept [default: demandgen in the user's cache folder]";

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// End with status 1 if a theorem is open
    #[arg(long)]
    strict: bool,
    /// Print the list of theorems as JSON
    #[arg(long)]
    json: bool,
    /// Stop Rocq when one file takes longer than this
    #[arg(long, value_name = "SECONDS", default_value = "900")]
    timeout: NonZero<u32>,
    /// Compile this many files at once [default: the number of processors]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    translate: translate::Args,
}

pub fn execute(args: &Args) -> Outcome {
    let mut sources = Sources::default();
    let programs = args.translate.read(&mut sources)?;
    let rocq = Rocq::find(Duration::from_secs(args.timeout.get().into()))?;
    let written = args.translate.write(&programs, &sources)?;
    let (project, output) = (&written.project, &args.translate.output);
    let workspace = Workspace {
        root: std::path::absolute(output).map_err(|error| Failure::io("find", output, error))?,
        namespace: project.namespace.clone(),
        mappings: project.mappings.clone(),
    };

    let jobs = args.jobs.or(std::thread::available_parallelism().ok());
    let built = build::build(
        &rocq,
        &workspace,
        &project.roots(),
        jobs.map_or(1, NonZero::get),
    )?;
    let complaints = complaint::all(project, output, &built);
    let mut errors: Vec<_> = complaints
        .iter()
        .map(|error| error.render(&sources))
        .collect();

    let (mut listing, mut notes) = (Listing::default(), Vec::new());
    for (module, program) in project.modules.iter().zip(&programs) {
        let entries = examine(&rocq, &workspace, module, &built, output)?;
        // A claim that is proved needs no testing.
        if entries.iter().any(|entry| entry.status != Status::Proved) {
            let subject = Subject {
                typed: &program.loaded.program,
                core: &program.core,
                sources: &sources,
            };
            errors.extend(counterexamples(
                subject,
                &program.path,
                &args.translate.source,
            ));
        }
        let is_amortized =
            |entry: &Entry| entry.status == Status::Open && entry.name == amortized::THEOREM;
        if program.loaded.program.potential.is_none() && entries.iter().any(is_amortized) {
            notes.push(without_potential(program).render(&sources));
        }
        listing.extend(entries);
    }
    terminal::out(if args.json {
        listing.json()
    } else {
        listing.text()
    })?;
    // After the list, which would otherwise push them off the screen.
    notes.iter().chain(&errors).for_each(terminal::err);
    match errors.is_empty() && (!args.strict || listing.is_all_proved()) {
        true => Ok(()),
        false => Err(Failure::Reported),
    }
}

/// Saves the user from trying to prove inequalities that hold only with a potential.
fn without_potential(program: &Source) -> Diagnostic {
    let path = program.path.display();
    let title =
        format!("{path} has no `potential`, so its inequalities take it to be 0 and may be false");
    Diagnostic::warning(title)
        .hint("add `(*@ potential (q : XA B) := ... *)`, and `demandgen check` tests them")
}

fn examine(
    rocq: &Rocq,
    workspace: &Workspace,
    module: &Module,
    built: &Built,
    output: &std::path::Path,
) -> Outcome<Vec<Entry>> {
    let compiled = |theorem: &Listed| {
        let result = built.get(&format!("{}/{}.v", module.name, theorem.file))?;
        result.as_ref()?.as_deref().ok()
    };
    let pairs = module
        .theorems
        .iter()
        .filter_map(|theorem| Some((theorem, compiled(theorem)?)));
    let (theorems, digests): (Vec<_>, Vec<_>) = pairs.unzip();
    let mut assumptions = audit::assumptions(rocq, workspace, &module.name, &theorems, &digests)
        .map_err(|rejection| {
            Failure::Error(format!(
                "cannot check the assumptions of {}: {rejection}",
                module.name
            ))
        })?
        .into_iter();
    let entry = |theorem| {
        let assumed = compiled(theorem).and_then(|_| assumptions.next());
        Entry::new(&module.name, theorem, assumed, output)
    };
    Ok(module.theorems.iter().map(entry).collect())
}
