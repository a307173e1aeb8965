//! `demandgen infer`: the search for claims that a file could make.

use std::fs;
use std::path::{Path, PathBuf};

use super::outcome::{Failure, Outcome};
use super::reader::{read_instead, read_linked};
use super::source::SourceOptions;
use super::terminal;
use crate::diagnostic::Sources;
use crate::front::splice;
use crate::infer::{self, Job, Reading, Refusal};
use crate::project::Source;
use crate::toolchain::files::replace_atomically;

pub const EXAMPLES: &str = "\
Examples:
  demandgen infer Sorts.v
  demandgen infer Sorts.v --only insertion_sort --json
  demandgen infer Queue.v --operations empty,push,pop --write

It prints pragmas that `prove` will close, and apart from them bounds that were only tested.";

#[derive(clap::Args)]
pub struct Args {
    /// The source, a `.v`, `.hs`, `.lhs` or `.lzy` file
    file: PathBuf,
    /// Find amortized bounds for the data structure that has these operations
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    operations: Vec<String>,
    /// Put the provable pragmas into the source
    #[arg(long)]
    write: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceOptions,
}

fn reading((source, sources): (Source, Sources)) -> Reading {
    Reading {
        typed: source.loaded.program,
        development: source.loaded.development,
        core: source.core,
        sources,
    }
}

pub fn execute(args: &Args) -> Outcome {
    let restricted = |only: &[String]| SourceOptions {
        only: only.to_vec(),
        ..args.source.clone()
    };
    let mut only = args.source.only.clone();
    only.extend(
        args.operations
            .iter()
            .filter(|_| !args.source.only.is_empty())
            .cloned(),
    );
    let (original, link) = read_linked(&restricted(&only), &args.file)?;
    let mut original = reading(original);
    // `prove` may be given the whole file, so new claims have to close among all its others.
    if !only.is_empty()
        && let Ok(whole) = read_instead(&restricted(&[]), &args.file, &link, original.text())
    {
        (original, only) = (reading(whole), Vec::new());
    }
    let job = Job {
        only: &args.source.only,
        operations: &args.operations,
        reread: &|text, names| {
            let options = restricted(if names.is_empty() { &only } else { names });
            read_instead(&options, &args.file, &link, text)
                .map(reading)
                .map_err(Refusal)
        },
        progress: &|line| terminal::err(format!("{line}\n")),
    };
    let inference = infer::infer(&job, &original).map_err(|Refusal(errors)| {
        terminal::err(errors);
        Failure::Reported
    })?;
    terminal::out(match args.json {
        true => {
            serde_json::to_string_pretty(&inference.report).expect("a report is plain data") + "\n"
        }
        false => inference.report.to_string(),
    })?;
    if args.write {
        write(&args.file, original.text(), &inference.insertions)?;
    }
    Ok(())
}

fn write(path: &Path, text: &str, insertions: &[(usize, String)]) -> Outcome {
    if !insertions.is_empty() {
        let bytes = fs::read(path).map_err(|error| Failure::io("read", path, error))?;
        let spliced = splice(&bytes, text, insertions);
        let spliced = spliced
            .ok_or_else(|| Failure::io("write", path, "it has changed since it was read"))?;
        replace_atomically(path, &spliced).map_err(|error| Failure::io("write", path, error))?;
    }
    terminal::err(match insertions.len() {
        0 => format!("{} is unchanged\n", path.display()),
        1 => format!("wrote 1 pragma into {}\n", path.display()),
        count => format!("wrote {count} pragmas into {}\n", path.display()),
    });
    Ok(())
}
