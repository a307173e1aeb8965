//! Has Rocq confirm that each function and type, as we have read it, is the user's.

use super::answers::Answers;
use super::cache;
use super::rocq::Rocq;
use super::scratch::fingerprint;
use super::scratch::{Copy, Form, compiled_already};
use crate::diagnostic::{Diagnostic, Sources};
use crate::front::Development;
use crate::project::Source;
use crate::project::reading::{Check, Script, script};
use crate::project::stamp::digest;
use std::path::Path;
use std::sync::Arc;

/// How much of Rocq's own account of a difference is shown.
const MOST_LINES: usize = 20;

const DIFFERS: &str = "Rocq reads";

#[derive(Debug)]
pub enum Reading {
    Confirmed,
    /// Rocq could not be asked, for this reason.
    Unconfirmed(String),
    /// An error under each definition that Rocq has otherwise.
    Differs(Vec<Diagnostic>),
}

/// A check that failed, with what Rocq said.
type Failed<'c> = (&'c Check, String);

/// What Rocq is asked about one source. Unlike the source, it can go to another thread.
pub struct Question<'a> {
    path: &'a Path,
    development: &'a Development,
    script: Script,
    answers: Option<&'a Answers>,
}

impl<'a> Question<'a> {
    pub fn about(source: &'a Source, answers: Option<&'a Answers>) -> Question<'a> {
        Question {
            answers,
            path: &source.path,
            development: &source.loaded.development,
            script: script(source),
        }
    }
}

/// With `is_linked`, the output will see the source as any other file does, seals and all.
pub fn confirm(rocq: &Rocq, question: &Question, sources: &Sources, is_linked: bool) -> Reading {
    let (development, script) = (question.development, &question.script);
    let libraries = question.answers.and_then(Answers::libraries);
    let checks = Vec::from_iter(script.checks.iter().map(|check| &check.text));
    let key = digest(format!(
        "{:?}",
        (
            fingerprint(rocq, development, sources),
            is_linked,
            &libraries,
            &script.header,
            checks
        )
    ));
    // We would not know of a change to a library that we have not read.
    let path = std::path::absolute(question.path)
        .ok()
        .filter(|_| !development.has_unread || libraries.is_some());
    let entry = path.and_then(|path| cache::Entry::lock(&digest(format!("reading {path:?}"))));
    if entry
        .as_ref()
        .and_then(cache::Entry::read)
        .is_some_and(|known| known == key.as_bytes())
    {
        return Reading::Confirmed;
    }

    (rocq.progress)(format!(
        "confirming the reading of {}\n",
        question.path.display()
    ));
    let asker = Asker {
        rocq,
        development,
        sources,
        script,
        is_linked,
        copy: question.answers.and_then(Answers::copy),
    };
    let mut outcome = asker.differences(Form::Quick);
    if !outcome.as_ref().is_ok_and(Vec::is_empty) && compiled_already(development) > 0 {
        outcome = asker.differences(Form::Whole);
    }
    match outcome {
        Err(reason) => Reading::Unconfirmed(reason),
        Ok(differences) if differences.is_empty() => {
            if let Some(entry) = entry {
                entry.write(key.as_bytes());
            }
            Reading::Confirmed
        }
        Ok(differences) => Reading::Differs(differences),
    }
}

struct Asker<'a> {
    rocq: &'a Rocq,
    development: &'a Development,
    sources: &'a Sources,
    script: &'a Script,
    is_linked: bool,
    /// The source, if it has been compiled already.
    copy: Option<Arc<Copy>>,
}

impl Asker<'_> {
    fn differences(&self, form: Form) -> Result<Vec<Diagnostic>, String> {
        let Script {
            header,
            unsealed_header,
            checks,
        } = self.script;
        let copy = match self.copy.clone().filter(|_| form == Form::Quick) {
            Some(copy) => copy,
            None => Arc::new(Copy::new(self.rocq, self.development, self.sources, form)?),
        };
        let (sealed, open): (Vec<_>, Vec<_>) = checks.iter().partition(|check| check.is_sealed);
        let mut failed = failures(&copy, header, &open, |check| &check.text)?;
        if self.development.seals.is_empty() || sealed.is_empty() && failed.is_empty() {
            return Ok(failed.iter().map(difference).collect());
        }

        // A seal hides bodies and what types stand for. Without it, no name changes its meaning
        // except to one that the seal hid, so a reading that uses none of those can be checked there.
        let doubtful = Vec::from_iter(failed.drain(..).map(|(check, _)| check));
        failed = failures(&copy, header, &doubtful, |check| &check.visibility)?;
        let is_left = |check: &&Check| failed.iter().all(|(other, _)| other.owner != check.owner);
        let left = Vec::from_iter(
            sealed
                .into_iter()
                .chain(doubtful.iter().copied().filter(is_left)),
        );
        let unsealed = Copy::new(self.rocq, self.development, self.sources, Form::Unsealed)?;
        failed.extend(failures(&unsealed, unsealed_header, &left, |check| {
            &check.text
        })?);
        let mut errors = Vec::from_iter(failed.iter().map(difference));
        let is_hidden = |check: &&&Check| {
            self.is_linked && failed.iter().all(|(other, _)| other.owner != check.owner)
        };
        errors.extend(left.iter().filter(is_hidden).map(|check| hidden(check)));
        Ok(errors)
    }
}

/// Rocq stops at its first error, so it is run again on the checks after each.
fn failures<'c>(
    copy: &Copy,
    header: &str,
    mut checks: &[&'c Check],
    text: fn(&Check) -> &String,
) -> Result<Vec<Failed<'c>>, String> {
    let mut failed = Vec::new();
    while !checks.is_empty() {
        let whole: String = [header]
            .into_iter()
            .chain(checks.iter().map(|check| text(check).as_str()))
            .collect();
        let Err(rejection) = copy.check(&whole) else {
            break;
        };
        let error = rejection
            .located()
            .filter(|error| error.line > header.lines().count());
        let mut end = header.lines().count();
        let position = checks.iter().position(|check| {
            end += text(check).lines().count();
            error.as_ref().is_some_and(|error| error.line <= end)
        });
        let (Some(error), Some(position)) = (error, position) else {
            // A difference that has been found stands, whatever stopped Rocq later.
            return if failed.is_empty() {
                Err(rejection.to_string())
            } else {
                Ok(failed)
            };
        };
        failed.push((checks[position], error.message.to_owned()));
        checks = &checks[position + 1..];
    }
    Ok(failed)
}

/// Whether an error says that Rocq has a definition otherwise, and not that it hides it.
pub fn is_difference(error: &Diagnostic) -> bool {
    error.title.starts_with(DIFFERS)
}

fn difference((check, message): &Failed) -> Diagnostic {
    let (name, span) = &check.owner;
    let message = message
        .trim_start_matches("Error:")
        .trim_start()
        .trim_start_matches("Tactic failure: ");
    let message = Vec::from_iter(message.lines().take(MOST_LINES)).join("\n");
    Diagnostic::error(format!(
        "{DIFFERS} `{name}` differently from demandgen:\n{message}"
    ))
    .label(*span, "no theorem would be about this definition")
    .hint(
        "a library, scope or notation gives something in it another meaning; `demandgen core` \
             shows our reading. Qualify the names, have Rocq read it with --link, or leave it out with --keep-going",
    )
}

fn hidden(check: &Check) -> Diagnostic {
    let (name, span) = &check.owner;
    Diagnostic::error(format!(
        "a sealed module hides what `{name}` is from every other file"
    ))
    .label(*span, "it cannot be linked")
    .hint("write `<:` for `:` before the module's signature, or leave out --link")
}
