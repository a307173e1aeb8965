//! What can go wrong before names and types matter.

use crate::diagnostic::{Diagnostic, Span};
use crate::typed::error as typed;

#[derive(Clone, Debug)]
pub struct Error {
    pub span: Span,
    pub problem: Problem,
}

#[derive(Clone, Debug)]
pub enum Problem {
    OpenComment,
    OpenString,
    NoFullStop,
    NotUtf8,
    DefinedField,
    /// `opener` is still open where the text stops making sense.
    Unclosed {
        found: Option<String>,
        opener: Span,
        closer: &'static str,
    },
    Unexpected {
        found: Option<String>,
        expected: Option<&'static str>,
    },
    UnknownCommand {
        word: String,
        similar: Option<&'static str>,
    },
    BuriedDefinition,
    UnknownPragma {
        word: String,
        similar: Option<&'static str>,
    },
    MalformedPragma(&'static str),
    Limit(&'static str, usize),
}

impl Problem {
    pub fn at(self, span: Span) -> Error {
        Error {
            span,
            problem: self,
        }
    }
}

impl Error {
    pub fn diagnostic(&self) -> Diagnostic {
        let error = |title: &str, label: &str| Diagnostic::error(title).label(self.span, label);
        match &self.problem {
            Problem::OpenComment => error("this comment is never closed", "opened here")
                .hint("close it with `*)`; comments nest, and a `\"` inside one starts a string"),
            Problem::OpenString => error("this string is never closed", "opened here")
                .hint("close it with `\"`, even inside a comment"),
            Problem::NoFullStop => {
                error("the last sentence has no full stop", "it ends here").hint("end it with `.`")
            }
            Problem::NotUtf8 => error("the file is not in UTF-8", "a byte of another encoding")
                .hint("save the file as UTF-8; Latin-1 and the like are read only in comments"),
            Problem::DefinedField => error(
                "a record's field with a definition cannot be translated",
                "not supported",
            )
            .hint("make it a function of the record"),
            Problem::Unclosed {
                found,
                opener,
                closer,
            } => error(&unexpected(found), &format!("expected `{closer}`"))
                .label(*opener, "to go with this")
                .hint(format!(
                    "add the `{closer}`, or write out a notation that is not a standard one"
                )),
            Problem::Unexpected { found, expected } => {
                let title = unexpected(found);
                let label =
                    expected.map_or("unexpected".to_owned(), |what| format!("expected {what}"));
                error(&title, &label).hint(
                    "look for a missing `:=`, `=>` or full stop; \
                     notations other than the standard ones must be written out",
                )
            }
            Problem::UnknownCommand { word, similar } => {
                error(&format!("unknown command `{word}`"), "not a command").hint(match similar {
                    Some(command) => format!("did you mean `{command}`?"),
                    None => "start with `Definition`, `Fixpoint`, `Inductive` or `Record`".into(),
                })
            }
            Problem::BuriedDefinition => error(
                "a definition starts inside another sentence",
                "this starts a sentence",
            )
            .hint("end the sentence before it with a full stop and a space"),
            Problem::UnknownPragma { word, similar } => {
                error(&format!("unknown pragma `{word}`"), "not a pragma").hint(match similar {
                    Some(pragma) => format!("did you mean `{pragma}`?"),
                    None => "the pragmas are `cost`, `requires`, `ensures`, `amortized`, `free`, \
                             `potential` and `invariant`; start a plain comment with `(* @`"
                        .into(),
                })
            }
            Problem::MalformedPragma(form) => error("malformed pragma", "not of the expected form")
                .hint(format!("write `(*@ {form} *)`, one pragma to a comment")),
            Problem::Limit(what, limit) => typed::Problem::Limit(what, *limit)
                .at(self.span)
                .diagnostic(),
        }
    }
}

fn unexpected(found: &Option<String>) -> String {
    match found {
        Some(token) => format!("syntax error at `{token}`"),
        None => "syntax error: the text ends too early".to_owned(),
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub(super) fn similar(word: &str, candidates: &[&'static str]) -> Option<&'static str> {
    let word = word.to_lowercase();
    candidates.iter().copied().find(|candidate| {
        word.len().abs_diff(candidate.len()) <= 2
            && strsim::osa_distance(&word, &candidate.to_lowercase()) <= candidate.len().div_ceil(5)
    })
}
