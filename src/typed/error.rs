//! The mistakes that can be found in a typed tree, whatever its source language.

use crate::diagnostic::{Diagnostic, Span};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug)]
pub struct Error {
    pub span: Span,
    pub problem: Problem,
}

#[derive(Clone, Debug)]
pub enum Problem {
    Missing(String),
    Redundant,
    NotSmaller {
        parameter: Option<String>,
    },
    NoCandidate,
    ChangedFunction,
    /// What cannot be translated of a recursion with a measure.
    Measure(&'static str),
    NoFallback,
    NotPositive(&'static str),
    Structure(StructureProblem),
    Limit(&'static str, usize),
}

/// Why the amortized operations of a file do not make up one data structure.
#[derive(Clone, Debug)]
pub enum StructureProblem {
    NoStructure,
    TwoStructures(String, String),
    NoVersion(String),
    HiddenVersion(String),
    MixedVersions(String),
    OtherElements(String),
}

impl Problem {
    pub fn at(self, span: Span) -> Error {
        Error {
            span,
            problem: self,
        }
    }
}

pub fn over_limit(what: &'static str, limit: usize, span: Span) -> Error {
    Problem::Limit(what, limit).at(span)
}

fn message(title: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
    Diagnostic::error(title).label(span, label)
}

impl Error {
    pub fn diagnostic(&self) -> Diagnostic {
        let span = self.span;
        match &self.problem {
            Problem::Missing(case) => message(
                format!("this match has no case for `{case}`"),
                span,
                "not exhaustive",
            )
            .hint(format!("add `| {case} => ...`")),
            Problem::Redundant => message("this pattern is redundant", span, "never reached").hint(
                "remove it or move it up; a misspelt constructor above it matches everything",
            ),
            Problem::NotSmaller { parameter } => {
                let label = match parameter {
                    Some(name) => format!("the argument for `{name}` is not a smaller part of it"),
                    None => "no argument gets smaller".to_owned(),
                };
                message("this recursion is not structural", span, label).hint(
                    "recurse on a variable that a `match` took out of the parameter, \
                     or add a `nat` of fuel",
                )
            }
            Problem::NoCandidate => message(
                "this function has no parameter to recurse on",
                span,
                "not structural",
            )
            .hint("it needs a parameter of an inductive type, under at most one `T`"),
            Problem::NotPositive(place) => message(
                "this type is not strictly positive",
                span,
                format!("it occurs {place}"),
            )
            .hint("declare a container for this type alone, joined to it by `with`"),
            Problem::ChangedFunction => message(
                "a recursive call that changes its function argument cannot be translated",
                span,
                "not supported",
            )
            .hint("pass the function on unchanged, and accumulate data instead"),
            Problem::Measure(what) => message(
                format!("{what} cannot be translated"),
                span,
                "not supported",
            )
            .hint("recurse on a `nat` of fuel instead"),
            Problem::NoFallback => message(
                "a function with a measure needs some value of its result type",
                span,
                "its parameters give none",
            )
            .hint("add a parameter of that type, or return an `option`"),
            Problem::Structure(problem) => problem.diagnostic(span),
            Problem::Limit(what, limit) => message(
                format!("over the limit of {limit} {what}"),
                span,
                "too large",
            )
            .hint("split it into smaller parts"),
        }
    }
}

impl StructureProblem {
    pub fn at(self, span: Span) -> Error {
        Problem::Structure(self).at(span)
    }

    fn diagnostic(&self, span: Span) -> Diagnostic {
        let (title, hint) = match self {
            StructureProblem::NoStructure => (
                "the amortized operations share no data structure".to_owned(),
                "each must take or return the same data type; name it with a `potential` pragma",
            ),
            StructureProblem::TwoStructures(first, second) => (
                format!("the data structure could be `{first}` or `{second}`"),
                "name the same one in the `potential` and `invariant` pragmas; a file has one structure",
            ),
            StructureProblem::NoVersion(structure) => (
                format!("this operation neither takes nor returns a `{structure}`"),
                "give it a `cost` claim instead; a file has one amortized structure",
            ),
            StructureProblem::HiddenVersion(structure) => (
                format!("this operation has a `{structure}` inside another type"),
                "take each version as a parameter, and return versions in pairs and options only",
            ),
            StructureProblem::OtherElements(structure) => (
                format!(
                    "this is about `{structure}` at other element types than the potential or the invariant"
                ),
                "give all of them the same type, or state the pragmas for any elements",
            ),
            StructureProblem::MixedVersions(structure) => (
                format!("this operation uses `{structure}` at different element types"),
                "all versions in a trace have one type",
            ),
        };
        message(title, span, "here").hint(hint)
    }
}
