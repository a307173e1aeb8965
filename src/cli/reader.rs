//! Reads sources, has Rocq confirm them, and under `--keep-going` leaves out what is in the way.

use super::outcome::{Failure, Outcome};
use super::source::SourceOptions;
use super::terminal;
use crate::diagnostic::Span;
use crate::diagnostic::{Diagnostic, Sources};
use crate::fault;
use crate::front::{self, Excluded};
use crate::project::{self, Source};
use crate::toolchain::Rocq;
use crate::toolchain::answers::Answers;
use crate::toolchain::reading::is_difference;
use crate::toolchain::reading::{Question, Reading, confirm};
use crate::translate::judge::Measures;
use crate::typed::tree::Dialect;
use crate::typed::types::{Name, Origin};
use std::collections::HashMap;
use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::path::PathBuf;
use std::sync::Arc;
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
    links: HashMap<PathBuf, Link>,
    /// A source may be read several times, but nothing is said twice.
    shown: HashSet<String>,
    /// What is read in place of the source's own bytes.
    substitute: Option<&'a str>,
    pub sources: Sources,
}

/// What has been learnt of a source from Rocq, under `--link`, and from the prover.
#[derive(Clone, Default)]
pub struct Link {
    answers: Option<Arc<Answers>>,
    misread: Vec<Name>,
    measures: Arc<Measures>,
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
            links: HashMap::new(),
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
            let (mut readings, lessons) = (readings.into_iter(), self.lessons());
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
            if self.lessons() == lessons {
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

    /// Grows with everything that makes another reading worth trying.
    fn lessons(&self) -> usize {
        self.excluded.len()
            + self
                .links
                .values()
                .map(|link| link.misread.len())
                .sum::<usize>()
    }

    fn load(&mut self, path: &Path) -> Result<front::Loaded, Vec<Diagnostic>> {
        let substitute = self.substitute;
        let read = |file: &Path| match substitute {
            Some(text) if file == path => Ok(text.into()),
            _ => fs::read(file),
        };
        let mut link = self.links.entry(path.to_owned()).or_default().clone();
        let mut options = front::Options {
            is_confirmed: self.timeout.is_some(),
            excluded: self.excluded.clone(),
            is_linked: self.options.link && Dialect::of(path) == Dialect::Rocq,
            judge: Some(link.measures.clone()),
            misread: link.misread.clone(),
            ..self.options.options()
        };
        if options.is_linked && link.answers.is_none() && substitute.is_none() {
            let mut sources = Sources::default();
            let development =
                fault::guard(|| front::rocq::survey(path, &options, &mut sources, &read, &list))
                    .ok()
                    .flatten();
            if let Some(development) = development.filter(|development| development.has_questions)
                && let Ok((rocq, _)) = self.rocq()
            {
                link.answers = Some(Arc::new(Answers::new(rocq, path, development, sources)));
                self.links.insert(path.to_owned(), link.clone());
            }
        }
        options.oracle = link
            .answers
            .clone()
            .map(|answers| answers as Arc<dyn front::Oracle>);
        let sources = &mut self.sources;
        let loaded = fault::guard(|| front::load_tree(path, &options, sources, &read, &list));
        link.answers.iter().for_each(|answers| answers.save());
        let failure = link
            .answers
            .and_then(|answers| answers.failure())
            .map(|reason| uncompiled(path, &reason));
        failure.map_or_else(
            || loaded.unwrap_or_else(|fault| Err(vec![fault])),
            |failure| Err(vec![failure]),
        )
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
        let links = self.links.clone();
        let (rocq, sources) = self.rocq()?;
        let questions = Vec::from_iter(programs.iter().map(|source| {
            let is_rocq = source.loaded.program.dialect == Dialect::Rocq;
            let answers = links
                .get(&source.path)
                .and_then(|link| link.answers.as_deref());
            is_rocq.then(|| fault::guard(|| Question::about(source, answers)))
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
            Some(Reading::Differs(errors))
                if self.ask_instead(source, &errors) || self.exclude(&errors) =>
            {
                return None;
            }
            Some(Reading::Differs(errors)) => Err(errors),
            Some(Reading::Unconfirmed(reason)) if self.options.link => {
                Err(vec![uncompiled(&source.path, &reason)])
            }
            Some(Reading::Unconfirmed(reason)) => Ok(Confirmation::Unconfirmed(reason)),
        };
        self.show(&project::remarks(&source.loaded));
        settled.map_err(|errors| self.show(&errors)).ok()
    }

    /// Under `--link`, has the next reading take from Rocq what we have misread. Gives whether there
    /// is any such definition.
    fn ask_instead(&mut self, source: &Source, errors: &[Diagnostic]) -> bool {
        let (program, known) = (&source.loaded.program, self.lessons());
        let is_wrong = |span: Span| {
            errors.iter().any(|error| {
                is_difference(error)
                    && error
                        .labels
                        .first()
                        .is_some_and(|(place, _)| *place == span)
            })
        };
        let functions = program
            .functions
            .iter()
            .map(|function| (&function.name, function.span));
        let declared = functions.chain(program.data.iter().map(|data| (&data.name, data.span)));
        let misread = &mut self.links.entry(source.path.clone()).or_default().misread;
        for (name, span) in
            declared.filter(|(name, _)| self.options.link && name.origin == Origin::User)
        {
            if is_wrong(span) && !program.foreign.contains_key(name) && !misread.contains(name) {
                misread.push(name.clone());
            }
        }
        self.lessons() > known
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

fn list(directory: &Path) -> Vec<PathBuf> {
    // The directory of a bare file name is empty.
    let entries = fs::read_dir(Path::new(".").join(directory))
        .into_iter()
        .flatten()
        .flatten();
    entries
        .map(|entry| directory.join(entry.file_name()))
        .collect()
}

fn uncompiled(path: &Path, reason: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "--link needs Rocq to compile {}:\n{reason}",
        path.display()
    ))
    .hint("give its load paths with `-Q`, `-R` or a `_CoqProject`")
}

/// For a command that reads one file and writes nothing.
pub fn read_one(options: &SourceOptions, path: &Path) -> Outcome<(Source, Sources)> {
    Ok(read_linked(options, path)?.0)
}

/// The same with what [`read_instead`] needs.
pub fn read_linked(options: &SourceOptions, path: &Path) -> Outcome<((Source, Sources), Link)> {
    let mut reader = Reader::new(options);
    let mut read = reader.read(&[path], |_| None::<()>)?;
    Ok((
        (read.programs.remove(0), reader.sources),
        reader.links.remove(path).unwrap_or_default(),
    ))
}

/// Reads `text` as if the source held it, from which it may differ only in comments. The reading is
/// not confirmed, and errors are given instead of shown.
pub fn read_instead(
    options: &SourceOptions,
    path: &Path,
    link: &Link,
    text: &str,
) -> Result<(Source, Sources), String> {
    let mut reader = Reader {
        substitute: Some(text),
        links: HashMap::from([(path.to_owned(), link.clone())]),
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
