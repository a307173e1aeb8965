//! Reads sources, has Rocq confirm them, and under `--keep-going` leaves out what is in the way.

use super::outcome::{Failure, Outcome};
use super::source::SourceOptions;
use super::terminal;
use crate::diagnostic::{Diagnostic, Sources};
use crate::fault;
use crate::front::rocq::{self, Excluded};
use crate::project::{self, Source};
use crate::toolchain::Rocq;
use crate::toolchain::reading::{Reading, confirm};
use crate::typed::tree::Dialect;
use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::time::Duration;

/// The longest that Rocq may take on one file, in seconds, unless the command says otherwise.
pub const TIMEOUT: u32 = 900;

pub struct Reader<'a> {
    options: &'a SourceOptions,
    /// Set if Rocq is to be asked.
    timeout: Option<Duration>,
    rocq: Option<Rocq>,
    excluded: Vec<Excluded>,
    /// A source may be read several times, but nothing is said twice.
    shown: HashSet<String>,
    pub sources: Sources,
}

/// Whether a source is known to be what Rocq makes of it.
#[derive(Clone, Debug)]
pub enum Confirmation {
    Confirmed,
    Unconfirmed(String),
    /// Rocq was not asked, or the source is not Rocq's to read.
    NotAsked,
}

impl<'a> Reader<'a> {
    /// Asks Rocq only under `--link`.
    pub fn new(options: &'a SourceOptions) -> Reader<'a> {
        Reader {
            options,
            timeout: options.link.then_some(Duration::from_secs(TIMEOUT.into())),
            rocq: None,
            excluded: Vec::new(),
            shown: HashSet::new(),
            sources: Sources::default(),
        }
    }

    pub fn asking_rocq(options: &'a SourceOptions, timeout: Duration) -> Reader<'a> {
        Reader {
            timeout: Some(timeout),
            ..Reader::new(options)
        }
    }

    /// It is looked for only now, so that a mistake in the source is reported without it.
    pub fn rocq(&mut self) -> Outcome<(&Rocq, &Sources)> {
        let rocq = match self.rocq.take() {
            Some(rocq) => rocq,
            None => Rocq::find(self.timeout.unwrap_or_default(), terminal::err)?,
        };
        Ok((self.rocq.insert(rocq), &self.sources))
    }

    pub fn read(&mut self, path: &Path) -> Outcome<(Source, Confirmation)> {
        loop {
            let loaded = self.load(path)?;
            let remarks = project::remarks(&loaded);
            let elaborated = fault::guard(|| Source::new(path, loaded));
            let errors = match elaborated.unwrap_or_else(|fault| Err(vec![fault])) {
                Ok(source) => match self.ask(&source)? {
                    Ok(confirmation) => {
                        self.show(&remarks);
                        return Ok((source, confirmation));
                    }
                    Err(errors) => errors,
                },
                Err(errors) => errors,
            };
            if !self.exclude(&errors) {
                self.show(&remarks);
                return Err(self.refuse(&errors));
            }
        }
    }

    fn load(&mut self, path: &Path) -> Outcome<rocq::Loaded> {
        let options = rocq::Options {
            is_confirmed: self.timeout.is_some(),
            excluded: self.excluded.clone(),
            ..self.options.options()
        };
        let list = |directory: &Path| {
            // The directory of a bare file name is empty.
            let entries = fs::read_dir(Path::new(".").join(directory))
                .into_iter()
                .flatten()
                .flatten();
            entries
                .map(|entry| directory.join(entry.file_name()))
                .collect()
        };
        let sources = &mut self.sources;
        let loaded = fault::guard(|| {
            rocq::load_tree(path, &options, sources, &|path| fs::read(path), &list)
        });
        loaded
            .unwrap_or_else(|fault| Err(vec![fault]))
            .map_err(|errors| self.refuse(&errors))
    }

    /// The inner error has the definitions that Rocq reads differently.
    fn ask(&mut self, source: &Source) -> Outcome<Result<Confirmation, Vec<Diagnostic>>> {
        if self.timeout.is_none() {
            return Ok(Ok(Confirmation::NotAsked));
        }
        let is_linked = self.options.link;
        let (rocq, sources) = self.rocq()?;
        if source.loaded.program.dialect != Dialect::Rocq {
            return Ok(Ok(Confirmation::NotAsked));
        }
        let reading = fault::guard(|| confirm(rocq, source, sources, is_linked));
        Ok(
            match reading.unwrap_or_else(|fault| Reading::Differs(vec![fault])) {
                Reading::Confirmed => Ok(Confirmation::Confirmed),
                Reading::Differs(errors) => Err(errors),
                Reading::Unconfirmed(reason) if is_linked => {
                    let path = source.path.display();
                    let error = Diagnostic::error(format!(
                        "--link needs Rocq to compile {path}:\n{reason}"
                    ));
                    self.show(&project::remarks(&source.loaded));
                    return Err(self.refuse(&[
                        error.hint("give its load paths with `-Q`, `-R` or a `_CoqProject`")
                    ]));
                }
                Reading::Unconfirmed(reason) => Ok(Confirmation::Unconfirmed(reason)),
            },
        )
    }

    /// Under `--keep-going`, has the next reading leave out the definitions that `errors` are
    /// under. Gives whether that is worth trying.
    pub fn exclude(&mut self, errors: &[Diagnostic]) -> bool {
        let known = self.excluded.len();
        for reason in errors.iter().filter(|_| self.options.keep_going) {
            let Some(&(place, _)) = reason.labels.first() else {
                continue;
            };
            let position = self.sources.position(place);
            if self
                .excluded
                .iter()
                .all(|other| self.sources.position(other.place) != position)
            {
                let hint = reason
                    .hint
                    .clone()
                    .filter(|hint| !hint.contains("--keep-going"));
                self.excluded.push(Excluded {
                    place,
                    reason: Diagnostic {
                        hint,
                        ..reason.clone()
                    },
                });
            }
        }
        self.excluded.len() > known
    }

    /// Shows warnings or errors on standard error.
    pub fn show(&mut self, diagnostics: &[Diagnostic]) {
        for text in diagnostics
            .iter()
            .map(|diagnostic| diagnostic.render(&self.sources))
        {
            if self.shown.insert(text.clone()) {
                terminal::err(text);
            }
        }
    }

    /// Shows errors, and gives the failure with which to end the command.
    pub fn refuse(&mut self, errors: &[Diagnostic]) -> Failure {
        self.show(errors);
        Failure::Reported
    }
}

/// For a command that reads one file and writes nothing.
pub fn read_one(options: &SourceOptions, path: &Path) -> Outcome<(Source, Sources)> {
    let mut reader = Reader::new(options);
    let (source, _) = reader.read(path)?;
    Ok((source, reader.sources))
}
