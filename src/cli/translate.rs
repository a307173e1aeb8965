//! `demandgen translate`: writes the output folder.

use super::source::SourceOptions;
use super::{Failure, Outcome, folder, terminal};
use crate::diagnostic::Sources;
use crate::project::{Project, Source, names};
use std::path::{Path, PathBuf};

pub const EXAMPLES: &str = "\
Examples:
  demandgen translate Sorts.v -o out
  demandgen translate Heap.v Queue.v -o out --namespace My.Costs
  demandgen translate theories/Lists.v -Q theories Mine --only rev,take -o out

Build the folder with `demandgen prove`, or with Rocq alone:
  cd out && coq_makefile -f _CoqProject -o Makefile && make";

#[derive(clap::Args)]
pub struct Args {
    /// Rocq files (.v), or programs of the explicit calculus (.lzy)
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder to write or update
    #[arg(short, long, value_name = "DIR")]
    pub output: PathBuf,
    /// The folder's logical name in Rocq [default: the one that it has, or else Gen]
    #[arg(long, value_name = "NAME", value_parser = namespace)]
    namespace: Option<String>,
    #[command(flatten)]
    pub source: SourceOptions,
}

fn namespace(text: &str) -> Result<String, String> {
    names::check_namespace(text).map(|()| text.to_owned())
}

/// An output folder that is up to date. Other runs wait for it while this value lives.
pub struct Written {
    pub project: Project,
    files: usize,
    _lock: Option<std::fs::File>,
}

pub fn execute(args: &Args) -> Outcome {
    let mut sources = Sources::default();
    let programs = args.read(&mut sources)?;
    let written = args.write(&programs, &sources)?;
    let modules: Vec<_> = written
        .project
        .modules
        .iter()
        .map(|module| module.name.as_str())
        .collect();
    let changes = match written.files {
        0 => "nothing changed".to_owned(),
        1 => "1 file written".to_owned(),
        files => format!("{files} files written"),
    };
    let (modules, output) = (modules.join(", "), args.output.display());
    // The process is about to end, which is quicker than dropping the trees.
    std::mem::forget(programs);
    terminal::out(format!("translated {modules} into {output}: {changes}\n"))
}

impl Args {
    /// Reads every file, so that one run shows the errors of all.
    pub fn read(&self, sources: &mut Sources) -> Outcome<Vec<Source>> {
        let mut paths: Vec<&Path> = Vec::new();
        for path in &self.files {
            if !paths.iter().any(|seen| is_same_file(seen, path)) {
                paths.push(path);
            }
        }
        let read = |path: &Path| {
            let loaded = self.source.load(path, sources)?;
            Source::new(path, loaded).map_err(|errors| terminal::refuse(&errors, sources))
        };
        paths
            .into_iter()
            .map(read)
            .collect::<Vec<_>>()
            .into_iter()
            .collect()
    }

    pub fn write(&self, programs: &[Source], sources: &Sources) -> Outcome<Written> {
        let lock = folder::lock(&self.output);
        let existing = folder::survey(
            &self.output,
            programs.iter().map(|source| source.module.as_str()),
        )?;
        let project = Project::new(programs, self.namespace.as_deref(), &existing)
            .map_err(|error| terminal::refuse(&[error.diagnostic()], sources))?;
        for file in project
            .files()
            .filter(|file| existing.contains_key(&file.path))
        {
            let path = self.output.join(&file.path);
            if self.files.iter().any(|source| is_same_file(source, &path)) {
                return Err(Failure::io("write", &path, "it is one of the sources"));
            }
        }
        terminal::show(&project.warnings, sources);
        std::fs::create_dir_all(&self.output)
            .map_err(|error| Failure::io("create", &self.output, error))?;
        let lock = lock.or_else(|| folder::lock(&self.output));
        let files = folder::update(&self.output, &project)?;
        Ok(Written {
            project,
            files,
            _lock: lock,
        })
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.file_name() == b.file_name()
        && matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
