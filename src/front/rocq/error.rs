//! The mistakes that this stage finds, and their messages.

use super::construct::{Construct, describe_opaque};
use super::scope::library::Library;
use super::syntax::tree::{Foreign, Refused};
use crate::diagnostic::{Diagnostic, Span};
use crate::front::rocq::syntax;
use crate::front::rocq::syntax::tree::Opaque;
use crate::typed::error as typed;
use crate::typed::limits;

pub type Result<T> = std::result::Result<T, Box<Error>>;

#[derive(Clone, Debug)]
pub struct Error {
    pub span: Span,
    pub problem: Problem,
}

#[derive(Clone, Debug)]
pub enum Problem {
    Syntax(syntax::Problem),
    Unsupported(Construct),
    Name(NameProblem),
    Type(TypeProblem),
    Match(MatchProblem),
    Claim(ClaimProblem),
    Typed(typed::Problem),
    /// In another definition, of this name, which Rocq has printed.
    Within(String, Box<Problem>),
    /// A reason that was found elsewhere.
    Given(Diagnostic),
}

#[derive(Clone, Debug)]
pub enum NameProblem {
    Unknown {
        name: String,
        similar: Option<String>,
    },
    Opaque(String, Opaque),
    /// A use of something that failed; `root` indexes the failure that is to blame.
    Failed {
        name: String,
        root: usize,
        cause: Diagnostic,
    },
    /// A library that was imported at this place has the name too, or may have it.
    Hidden {
        name: String,
        library: Library,
    },
    Duplicate(String),
    Reserved(String),
    Notation {
        text: String,
        declared: Span,
    },
    UnmatchedEnd(String),
    Shadowed(String),
    NeverEnded(String),
    RequireCycle(String),
    NeedsKeyword {
        name: String,
        keyword: &'static str,
    },
    NotA(&'static str),
}

#[derive(Clone, Debug)]
pub enum TypeProblem {
    Mismatch {
        expected: String,
        found: String,
        hint: Option<&'static str>,
    },
    Arity {
        name: String,
        expected: usize,
        found: usize,
    },
    MissingTypeArgument {
        name: String,
        parameter: String,
    },
    Undetermined,
    Field {
        name: String,
        is_missing: bool,
    },
    DifferentParameters,
}

#[derive(Clone, Debug)]
pub enum MatchProblem {
    Thunk,
    LargeNumeral,
    Width { expected: usize, found: usize },
    UnevenAlternatives(String),
    Constructors { ty: String, expected: usize },
}

#[derive(Clone, Debug)]
pub enum ClaimProblem {
    Dangling,
    Repeated(&'static str),
    HigherOrder,
    HelperParameter,
    StructureInHelper,
    NotInScope(String),
    Strict(String),
    InBudget(String),
    StructureParameter(&'static str),
}

/// Anything that becomes an error once it has a place.
pub trait At: Sized {
    fn problem(self) -> Problem;

    fn at(self, span: Span) -> Box<Error> {
        Box::new(Error {
            span,
            problem: self.problem(),
        })
    }
}

macro_rules! problems {
    ($($variant:ident($kind:ty)),*) => {$(
        impl At for $kind {
            fn problem(self) -> Problem {
                Problem::$variant(self)
            }
        }
    )*};
}

problems!(
    Unsupported(Construct),
    Name(NameProblem),
    Type(TypeProblem),
    Match(MatchProblem),
    Claim(ClaimProblem)
);

impl From<syntax::Error> for Box<Error> {
    fn from(error: syntax::Error) -> Box<Error> {
        Box::new(Error {
            span: error.span,
            problem: Problem::Syntax(error.problem),
        })
    }
}

impl From<typed::Error> for Box<Error> {
    fn from(error: typed::Error) -> Box<Error> {
        Box::new(Error {
            span: error.span,
            problem: Problem::Typed(error.problem),
        })
    }
}

pub fn over_limit(what: &'static str, limit: usize, span: Span) -> Box<Error> {
    typed::Problem::Limit(what, limit).at(span).into()
}

impl Error {
    /// Whether it comes of how the source is written, and so may be gone from what Rocq prints.
    /// `is_extended` says that there are notations or libraries that we do not read.
    pub fn is_of_the_text(&self, is_extended: bool) -> bool {
        use {Construct as C, Opaque as O};
        match &self.problem {
            Problem::Syntax(
                syntax::Problem::Unexpected { .. } | syntax::Problem::Unclosed { .. },
            )
            | Problem::Name(NameProblem::Unknown { .. }) => is_extended,
            Problem::Name(NameProblem::Opaque(_, opaque)) => {
                !matches!(opaque, O::Axiom | O::Signature | O::Proposition)
            }
            Problem::Name(problem) => matches!(
                problem,
                NameProblem::Hidden { .. }
                    | NameProblem::Notation { .. }
                    | NameProblem::Shadowed(_)
            ),
            Problem::Unsupported(C::Foreign(foreign)) => matches!(
                foreign,
                Foreign::Operator(_) | Foreign::Reduction | Foreign::Tactic
            ),
            Problem::Unsupported(C::Refused(refused)) => *refused != Refused::Coinduction,
            Problem::Unsupported(construct) => matches!(
                construct,
                C::Coercion(..)
                    | C::ForeignScope(_)
                    | C::OwnNumerals(_)
                    | C::ImplicitValue
                    | C::Instance(_)
                    | C::PolymorphicLocal
                    | C::HigherOrderLocal
            ),
            _ => false,
        }
    }

    pub fn diagnostic(&self) -> Diagnostic {
        let span = self.span;
        match &self.problem {
            Problem::Syntax(problem) => problem.clone().at(span).diagnostic(),
            Problem::Unsupported(construct) => {
                let (name, way) = construct.describe();
                message(
                    format!("{name} cannot be translated"),
                    span,
                    "not supported",
                )
                .hint(way)
            }
            Problem::Given(reason) => reason.clone(),
            Problem::Within(name, problem) => {
                let cause = Error {
                    span,
                    problem: (**problem).clone(),
                }
                .diagnostic();
                Diagnostic {
                    title: format!("`{name}` is needed here, but {}", cause.title),
                    ..cause
                }
            }
            Problem::Name(problem) => problem.diagnostic(span),
            Problem::Type(problem) => problem.diagnostic(span),
            Problem::Match(problem) => problem.diagnostic(span),
            Problem::Typed(problem) => problem.clone().at(span).diagnostic(),
            Problem::Claim(problem) => problem.diagnostic(span),
        }
    }
}

fn message(title: impl Into<String>, span: Span, label: impl Into<String>) -> Diagnostic {
    Diagnostic::error(title).label(span, label)
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

impl NameProblem {
    fn diagnostic(&self, span: Span) -> Diagnostic {
        match self {
            NameProblem::Unknown { name, similar } => {
                message(format!("unknown name `{name}`"), span, "not in scope").hint(
                    match similar {
                        Some(similar) => format!("did you mean `{similar}`?"),
                        None => "define it above, or in a file that this one requires; of Rocq's \
                             library, only the common list, number and option functions are known"
                            .to_owned(),
                    },
                )
            }
            NameProblem::Opaque(name, opaque) => {
                let (what, way) = describe_opaque(*opaque);
                message(
                    format!("`{name}` is {what}"),
                    span,
                    "it cannot be translated",
                )
                .hint(way)
            }
            NameProblem::Failed { name, cause, .. } => {
                let title = format!("`{name}` is needed here, but {}", cause.title);
                let mut diagnostic = message(title, span, "it cannot be translated");
                diagnostic.labels.extend(cause.labels.iter().cloned());
                Diagnostic {
                    hint: cause.hint.clone(),
                    ..diagnostic
                }
            }
            NameProblem::Hidden { name, library } => {
                let from = &library.name;
                let (title, hint) = match library.contents {
                    Some(_) => (
                        format!("`{name}` is here the one of `{from}`, which is not translated"),
                        "qualify the name, or move the import above what it hides",
                    ),
                    None => (
                        format!("`{name}` may be redefined by `{from}`, which is not read"),
                        "qualify the name, as in `List.rev`; say where the library's source is with \
                         `-Q` or `-R`; or have Rocq confirm the reading with `--link`",
                    ),
                };
                message(title, span, "used here")
                    .label(library.span, "after this import")
                    .hint(hint)
            }
            NameProblem::Duplicate(name) => message(
                format!("`{name}` is defined twice"),
                span,
                "the second time",
            )
            .hint("rename one"),
            NameProblem::Reserved(name) => message(
                format!("`{name}` is built into `.lzy` files"),
                span,
                "reserved",
            )
            .hint("choose another name"),
            NameProblem::Notation { text, declared } => message(
                format!("the notation \"{text}\" cannot be translated"),
                span,
                "used here",
            )
            .label(*declared, "declared here")
            .hint("write the function or constructor that it stands for"),
            NameProblem::Shadowed(name) => message(
                format!(
                    "this stands for a term with `{name}` in it, which means something else here"
                ),
                span,
                "used here",
            )
            .hint(format!("write the term out, or rename the later `{name}`")),
            NameProblem::UnmatchedEnd(name) => message(
                format!("`End {name}` closes nothing"),
                span,
                "not the innermost open block",
            )
            .hint("end sections and modules in the reverse order of opening"),
            NameProblem::NeverEnded(name) => {
                message(format!("`{name}` is never closed"), span, "opened here")
                    .hint(format!("add `End {name}.`"))
            }
            NameProblem::RequireCycle(name) => message(
                format!("`{name}` requires itself"),
                span,
                "directly or through other files",
            )
            .hint("move what the files share into one that both require"),
            NameProblem::NeedsKeyword { name, keyword } => message(
                format!("`{name}` refers to itself"),
                span,
                "used in its own definition",
            )
            .hint(format!("declare it with `{keyword}`")),
            NameProblem::NotA(what) => message(format!("expected {what}"), span, "this is not one")
                .hint("check the spelling, the brackets and the order of the arguments"),
        }
    }
}

impl TypeProblem {
    fn diagnostic(&self, span: Span) -> Diagnostic {
        match self {
            TypeProblem::Mismatch {
                expected,
                found,
                hint,
            } => message(
                format!("type mismatch: expected `{expected}`, found `{found}`"),
                span,
                format!("this has type `{found}`"),
            )
            .hint(hint.unwrap_or("change this term, or the type that is declared for it")),
            TypeProblem::Arity {
                name,
                expected,
                found,
            } => message(
                format!("`{name}` takes {}", count(*expected, "argument")),
                span,
                format!("given {found}"),
            )
            .hint("put brackets around each compound argument; an explicit type counts as one"),
            TypeProblem::MissingTypeArgument { name, parameter } => message(
                format!("`{name}` needs its type argument `{parameter}`"),
                span,
                "a type or `_` is missing",
            )
            .hint(format!(
                "write `{name} _`, or declare `Arguments {name} {{{parameter}}}.`"
            )),
            TypeProblem::Undetermined => {
                message("cannot infer this type", span, "nothing determines it")
                    .hint("write the type, as in `(x : list nat)`")
            }
            TypeProblem::Field { name, is_missing } => {
                let wrong = if *is_missing {
                    "is missing"
                } else {
                    "does not belong here"
                };
                message(
                    format!("the field `{name}` {wrong}"),
                    span,
                    "in this record",
                )
                .hint("give each field of one record type once")
            }
            TypeProblem::DifferentParameters => message(
                "mutual types must have the same parameters",
                span,
                "these differ",
            )
            .hint("repeat the parameters of the first type"),
        }
    }
}

impl MatchProblem {
    fn diagnostic(&self, span: Span) -> Diagnostic {
        match self {
            MatchProblem::Thunk => message(
                "a pattern cannot look inside a thunk",
                span,
                "this is a `T _`",
            )
            .hint("bind the thunk to a variable, and match on `force` of it"),
            MatchProblem::LargeNumeral => {
                let limit = limits::PATTERN_NUMERAL;
                message(
                    format!("over the limit of {limit} for a numeral in a pattern"),
                    span,
                    "too large",
                )
                .hint("compare with `=?` instead")
            }
            MatchProblem::Width { expected, found } => message(
                format!("expected {} in this row", count(*expected, "pattern")),
                span,
                format!("found {found}"),
            )
            .hint("give one pattern for each matched term, with commas between them"),
            MatchProblem::UnevenAlternatives(name) => message(
                format!("`{name}` is not bound in every alternative"),
                span,
                "this one differs",
            )
            .hint("bind the same variables on both sides of `|`"),
            MatchProblem::Constructors { ty, expected } => message(
                format!("expected a type with {}", count(*expected, "constructor")),
                span,
                format!("this has type `{ty}`"),
            )
            .hint("use `match`, with a row for each constructor"),
        }
    }
}

impl ClaimProblem {
    fn diagnostic(&self, span: Span) -> Diagnostic {
        let (title, hint) = match self {
            ClaimProblem::Dangling => (
                "this pragma is attached to no function".to_owned(),
                "put it directly above a `Definition` or `Fixpoint` of a function",
            ),
            ClaimProblem::Repeated(word) => (format!("a second `{word}` pragma"), "keep one"),
            ClaimProblem::HigherOrder => (
                "a function that takes a function cannot have claims".to_owned(),
                "only a comparison may be left open; state the claim on a definition that calls it with a known function",
            ),
            ClaimProblem::HelperParameter => (
                "a function in a pragma takes only values and demands".to_owned(),
                "define it once for each function or proposition that it is to be given",
            ),
            ClaimProblem::StructureInHelper => (
                "a function in a pragma cannot use the potential or the invariant".to_owned(),
                "they may call it, so they are defined after it",
            ),
            ClaimProblem::NotInScope(name) => (
                format!("this claim cannot speak of `{name}`"),
                "a claim may use only the section variables that its function uses",
            ),
            ClaimProblem::Strict(name) => (
                format!("there is no demand on `{name}`"),
                "a `nat` or `bool` parameter is always evaluated in full",
            ),
            ClaimProblem::InBudget(name) => (
                format!("a budget cannot depend on `{name}`"),
                "write it in terms of the operation's parameters",
            ),
            ClaimProblem::StructureParameter(form) => (
                "this pragma's parameters do not suit a structure".to_owned(),
                *form,
            ),
        };
        message(title, span, "here").hint(hint)
    }
}
