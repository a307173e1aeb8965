//! `demandgen translate`: writes the output folder.

use super::outcome::{Failure, Outcome};
use super::reader::{Confirmation, Reader};
use super::source::SourceOptions;
use super::{folder, terminal};
use crate::fault;
use crate::front::rocq::{Development, LoadPath};
use crate::project::{Project, Source, library, names};
use crate::typed::tree::Dialect;
use std::path::{Path, PathBuf};

pub const EXAMPLES: &str = "\
Examples:
  demandgen translate Sorts.v -o out
  demandgen translate Heap.v Queue.v -o out --namespace My.Costs
  demandgen translate --link -Q theories Mine theories/Trees.v -o out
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
    /// One for each module of the project.
    pub programs: Vec<Source>,
    pub confirmations: Vec<Confirmation>,
    files: usize,
    _lock: Option<std::fs::File>,
}

pub fn execute(args: &Args) -> Outcome {
    let written = args.write(&mut Reader::new(&args.source))?;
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
    std::mem::forget(written.programs);
    terminal::out(format!("translated {modules} into {output}: {changes}\n"))
}

impl Args {
    /// Reads every file, so that one run shows the errors of all.
    fn read(&self, reader: &mut Reader) -> Outcome<(Vec<Source>, Vec<Confirmation>)> {
        let mut paths: Vec<&Path> = Vec::new();
        for path in &self.files {
            if !paths.iter().any(|seen| is_same_file(seen, path)) {
                paths.push(path);
            }
        }
        let outcomes = Vec::from_iter(paths.into_iter().map(|path| reader.read(path)));
        outcomes.into_iter().collect()
    }

    pub fn write(&self, reader: &mut Reader) -> Outcome<Written> {
        loop {
            let (mut programs, confirmations) = self.read(reader)?;
            // Before the survey, so that two runs on a new folder each see what the other wrote.
            let is_new = !self.output.exists();
            folder::create(&self.output)?;
            let lock = folder::lock(&self.output);
            match self.project(&mut programs, reader) {
                Ok(Some(project)) => {
                    reader.show(&project.warnings);
                    let files = folder::update(&self.output, &project)?;
                    return Ok(Written {
                        project,
                        programs,
                        confirmations,
                        files,
                        _lock: lock,
                    });
                }
                Ok(None) => {}
                Err(failure) => {
                    if is_new {
                        // This fails unless the folder is still empty.
                        std::fs::remove_dir(&self.output).ok();
                    }
                    return Err(failure);
                }
            }
        }
    }

    /// `None` if a definition has been excluded, and the sources must be read again.
    fn project(&self, programs: &mut [Source], reader: &mut Reader) -> Outcome<Option<Project>> {
        let is_linked = |source: &&mut Source| {
            self.source.link && source.loaded.program.dialect == Dialect::Rocq
        };
        for source in programs.iter_mut().filter(is_linked) {
            let load_paths = self.seen_from_output(&source.loaded.development)?;
            source.link(load_paths, &reader.sources);
        }
        let existing = folder::survey(
            &self.output,
            programs.iter().map(|source| source.module.as_str()),
        )?;
        let project =
            match fault::guard(|| Project::new(programs, self.namespace.as_deref(), &existing)) {
                Ok(project) => project.map_err(|error| reader.refuse(&[error.diagnostic()]))?,
                Err(fault) if reader.exclude(std::slice::from_ref(&fault)) => return Ok(None),
                Err(fault) => return Err(reader.refuse(&[fault])),
            };
        for path in project.files().map(|file| self.output.join(&file.path)) {
            if self.files.iter().any(|source| is_same_file(source, &path)) {
                return Err(Failure::io("write", &path, "it is one of the sources"));
            }
        }
        Ok(Some(project))
    }

    /// Relative, so that the folder can move together with the development.
    fn seen_from_output(&self, development: &Development) -> Outcome<Vec<LoadPath>> {
        let root = self
            .output
            .canonicalize()
            .map_err(|error| Failure::io("find", &self.output, error))?;
        let mut paths = Vec::new();
        for (position, path) in development.load_paths.iter().enumerate() {
            let Ok(directory) = Path::new(".").join(&path.directory).canonicalize() else {
                continue;
            };
            let Some(name) = directory
                .to_str()
                .filter(|name| !name.contains(['"', '\n']))
            else {
                return Err(Failure::io(
                    "link to",
                    &directory,
                    "a _CoqProject cannot hold its name",
                ));
            };
            let is_used = development
                .files
                .iter()
                .any(|file| file.load_path == Some(position));
            if directory == root && is_used {
                return Err(Failure::io(
                    "write to",
                    &self.output,
                    "it is a load path of the source",
                ));
            }
            // The user's `_CoqProject` may already map what we write.
            if directory != root && directory != root.join(library::DIRECTORY) {
                let directory =
                    pathdiff::diff_paths(&directory, &root).unwrap_or_else(|| name.into());
                paths.push(LoadPath {
                    directory,
                    ..path.clone()
                });
            }
        }
        Ok(paths)
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.file_name() == b.file_name()
        && matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
