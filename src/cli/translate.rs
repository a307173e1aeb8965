//! `demandgen translate`: writes the output folder.

use super::outcome::{Failure, Outcome};
use super::reader::{Confirmation, Pending, Read, Reader};
use super::source::SourceOptions;
use super::{folder, terminal};
use crate::fault;
use crate::front::{Development, LoadPath};
use crate::project::{Action, Existing, File, Project, Source, is_traces, library, names};
use crate::toolchain::stage::Stage;
use crate::typed::tree::Dialect;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;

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
    /// Rocq files (.v), Haskell files (.hs, .lhs), or programs of the explicit calculus (.lzy)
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
    /// How many files had to be written.
    pub files: usize,
    pub stage: Option<Stage>,
    _lock: Option<std::fs::File>,
}

/// What is done while Rocq confirms the reading.
struct Early {
    /// The folder as it was then, which another run may have changed since.
    existing: Existing,
    project: Project,
    stage: Option<Stage>,
}

pub fn execute(args: &Args) -> Outcome {
    let written = args.write(&mut Reader::new(&args.source), 1)?;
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
    fn paths(&self) -> Vec<&Path> {
        let mut paths: Vec<&Path> = Vec::new();
        for path in &self.files {
            if !paths.iter().any(|seen| is_same_file(seen, path)) {
                paths.push(path);
            }
        }
        paths
    }

    fn survey(&self, programs: &[Source]) -> Outcome<Existing> {
        let modules = programs.iter().map(|source| source.module.as_str());
        folder::survey(&self.output, modules)
    }

    /// Translates, and with a job to spare compiles the definitions elsewhere. It only reads the
    /// output folder, and leaves every error to be found again once the reading is confirmed.
    fn early(&self, pending: Pending, jobs: usize) -> Option<Early> {
        // Linking needs the folder to exist.
        if self.source.link {
            return None;
        }
        let existing = self.survey(pending.programs).ok()?;
        let (sender, definitions) = mpsc::channel::<(String, File)>();
        let is_translated = AtomicBool::new(false);
        let (project, stage) = thread::scope(|scope| {
            let staging = scope.spawn(|| {
                let is_idle = || is_translated.load(Ordering::Relaxed) && (pending.is_answered)();
                let mut stage = None;
                for (namespace, file) in definitions.into_iter().take_while(|_| !is_idle()) {
                    stage = stage.or_else(|| Stage::new(&namespace));
                    stage.as_ref()?.compile(pending.rocq, &file, jobs - 1);
                }
                stage
            });
            let existing = &existing;
            let offer = move |namespace: &str, file: &File| {
                let old = existing.get(&file.path).map(Vec::as_slice);
                if jobs > 1 && file.action(old) != Action::Keep {
                    sender.send((namespace.to_owned(), file.clone())).ok();
                }
            };
            let project = fault::guard(|| {
                Project::new(
                    pending.programs,
                    self.namespace.as_deref(),
                    existing,
                    &offer,
                )
            });
            // These need only the definitions, and fill the time until Rocq has answered.
            if let Ok(Ok(project)) = &project {
                for file in project.files().filter(|file| is_traces(&file.path)) {
                    offer(&project.namespace, file);
                }
            }
            is_translated.store(true, Ordering::Relaxed);
            drop(offer);
            (project, staging.join().ok().flatten())
        });
        Some(Early {
            existing,
            project: project.ok()?.ok()?,
            stage,
        })
    }

    /// Rocq may run `jobs` times at once.
    pub fn write(&self, reader: &mut Reader, jobs: usize) -> Outcome<Written> {
        loop {
            let Read {
                mut programs,
                confirmations,
                mut early,
            } = reader.read(&self.paths(), |pending| self.early(pending, jobs))?;
            let stage = early.as_mut().and_then(|early| early.stage.take());
            // Before the survey, so that two runs on a new folder each see what the other wrote.
            let is_new = !self.output.exists();
            folder::create(&self.output)?;
            let lock = folder::lock(&self.output);
            match self.project(&mut programs, early, reader) {
                Ok(Some(project)) => {
                    reader.show(&project.warnings);
                    let files = folder::update(&self.output, &project)?;
                    return Ok(Written {
                        project,
                        programs,
                        confirmations,
                        files,
                        stage,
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
    fn project(
        &self,
        programs: &mut [Source],
        early: Option<Early>,
        reader: &mut Reader,
    ) -> Outcome<Option<Project>> {
        let is_linked = |source: &&mut Source| {
            self.source.link
                && source.loaded.program.dialect == Dialect::Rocq
                && !source.loaded.program.is_rearranged()
        };
        for source in programs.iter_mut().filter(is_linked) {
            let load_paths = self.seen_from_output(&source.loaded.development)?;
            source.link(load_paths, &reader.sources);
        }
        let existing = self.survey(programs)?;
        let made = match early.filter(|early| early.existing == existing) {
            Some(early) => Ok(Ok(early.project)),
            None => fault::guard(|| {
                Project::new(programs, self.namespace.as_deref(), &existing, &|_, _| {})
            }),
        };
        let project = match made {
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
