//! Reads sources, has Rocq confirm them, and under `--keep-going` leaves out what is in the way.

use super::outcome::{Failure, Outcome};
use super::source::SourceOptions;
use super::terminal;
use crate::diagnostic::{Diagnostic, Sources};
use crate::fault;
use crate::front::rocq::{self, Excluded};
use crate::project::{self, Source};
use crate::toolchain::Rocq;
use crate::toolchain::reading::{Question, Reading, confirm};
use crate::typed::tree::Dialect;
use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::thread;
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
    /// What is read in place of the source's own bytes.
    substitute: Option<&'a str>,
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

/// Sources that have passed every check, and what was done with them while Rocq was being asked.
pub struct Read<R> {
    pub programs: Vec<Source>,
    pub confirmations: Vec<Confirmation>,
    pub early: Option<R>,
}

/// Sources about which Rocq has been asked. They may yet turn out to be misread.
pub struct Pending<'a> {
    pub programs: &'a [Source],
    pub rocq: &'a Rocq,
    pub is_answered: &'a (dyn Fn() -> bool + Sync),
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
            substitute: None,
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

    /// Reads every file, so that one run shows the errors of all. If Rocq is asked, `meanwhile` runs
    /// while it works, and must change nothing that a difference would have to undo.
    pub fn read<R>(
        &mut self,
        paths: &[&Path],
        meanwhile: impl Fn(Pending) -> Option<R>,
    ) -> Outcome<Read<R>> {
        loop {
            let mut programs = Vec::new();
            let drafts = paths.iter().map(|path| self.draft(path));
            let drafts =
                Vec::from_iter(drafts.map(|draft| draft.map(|source| programs.push(source))));
            let is_whole = programs.len() == paths.len();
            let asked = self.ask(&programs, |pending| is_whole.then(|| meanwhile(pending))?);
            let (readings, early) = match asked {
                // A mistake in a source is reported without Rocq.
                Err(_) if !is_whole => (Vec::new(), None),
                asked => asked?,
            };
            let (mut readings, excluded) = (readings.into_iter(), self.excluded.len());
            let (mut drafted, mut confirmations) = (programs.iter(), Vec::new());
            for draft in drafts {
                if let Err(diagnostics) = draft {
                    self.show(&diagnostics);
                } else if let Some(source) = drafted.next() {
                    confirmations.extend(self.settle(source, readings.next().flatten()));
                }
            }
            if confirmations.len() == paths.len() {
                return Ok(Read {
                    programs,
                    confirmations,
                    early,
                });
            }
            if self.excluded.len() == excluded {
                return Err(Failure::Reported);
            }
        }
    }

    /// A source as we read it, or the warnings and errors with which we refuse it.
    fn draft(&mut self, path: &Path) -> Result<Source, Vec<Diagnostic>> {
        loop {
            let loaded = self.load(path)?;
            let remarks = project::remarks(&loaded);
            let elaborated = fault::guard(|| Source::new(path, loaded));
            match elaborated.unwrap_or_else(|fault| Err(vec![fault])) {
                Err(errors) if self.exclude(&errors) => {}
                elaborated => return elaborated.map_err(|errors| [remarks, errors].concat()),
            }
        }
    }

    fn load(&mut self, path: &Path) -> Result<rocq::Loaded, Vec<Diagnostic>> {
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
        let read = |file: &Path| match self.substitute {
            Some(text) if file == path => Ok(text.into()),
            _ => fs::read(file),
        };
        let sources = &mut self.sources;
        let loaded = fault::guard(|| rocq::load_tree(path, &options, sources, &read, &list));
        loaded.unwrap_or_else(|fault| Err(vec![fault]))
    }

    /// What Rocq makes of each source that it is asked about, and the result of `meanwhile`.
    fn ask<R>(
        &mut self,
        programs: &[Source],
        meanwhile: impl FnOnce(Pending) -> Option<R>,
    ) -> Outcome<(Vec<Option<Reading>>, Option<R>)> {
        if self.timeout.is_none() || programs.is_empty() {
            return Ok((Vec::new(), None));
        }
        let is_linked = self.options.link;
        let (rocq, sources) = self.rocq()?;
        let questions = Vec::from_iter(programs.iter().map(|source| {
            let is_rocq = source.loaded.program.dialect == Dialect::Rocq;
            is_rocq.then(|| fault::guard(|| Question::about(source)))
        }));
        let answer = |question: Result<Question, Diagnostic>| {
            question
                .and_then(|question| fault::guard(|| confirm(rocq, &question, sources, is_linked)))
                .unwrap_or_else(|fault| Reading::Differs(vec![fault]))
        };
        Ok(thread::scope(|scope| {
            let asking = scope.spawn(|| {
                Vec::from_iter(questions.into_iter().map(|question| question.map(answer)))
            });
            let early = meanwhile(Pending {
                programs,
                rocq,
                is_answered: &|| asking.is_finished(),
            });
            (asking.join().expect("a panic in it is guarded"), early)
        }))
    }

    /// Shows what there is to say of a source. `None` if it is refused, or has to be read again.
    fn settle(&mut self, source: &Source, reading: Option<Reading>) -> Option<Confirmation> {
        let settled = match reading {
            None => Ok(Confirmation::NotAsked),
            Some(Reading::Confirmed) => Ok(Confirmation::Confirmed),
            Some(Reading::Differs(errors)) if self.exclude(&errors) => return None,
            Some(Reading::Differs(errors)) => Err(errors),
            Some(Reading::Unconfirmed(reason)) if self.options.link => {
                let path = source.path.display();
                let error =
                    Diagnostic::error(format!("--link needs Rocq to compile {path}:\n{reason}"));
                Err(vec![error.hint(
                    "give its load paths with `-Q`, `-R` or a `_CoqProject`",
                )])
            }
            Some(Reading::Unconfirmed(reason)) => Ok(Confirmation::Unconfirmed(reason)),
        };
        self.show(&project::remarks(&source.loaded));
        settled.map_err(|errors| self.show(&errors)).ok()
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
    let mut read = reader.read(&[path], |_| None::<()>)?;
    Ok((read.programs.remove(0), reader.sources))
}

/// Reads `text` as if the source held it. Rocq is not asked, and errors are given instead of shown.
pub fn read_instead(
    options: &SourceOptions,
    path: &Path,
    text: &str,
) -> Result<(Source, Sources), String> {
    let mut reader = Reader {
        substitute: Some(text),
        ..Reader::new(options)
    };
    let source = reader.draft(path);
    match source {
        Ok(source) => Ok((source, reader.sources)),
        Err(errors) => Err(errors
            .iter()
            .map(|error| error.render(&reader.sources))
            .collect()),
    }
}
