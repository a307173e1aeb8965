//! Why a Haskell definition is not translated.

use crate::diagnostic::{Diagnostic, Span};
use crate::typed;

pub type Result<T> = std::result::Result<T, Box<Error>>;

#[derive(Clone, Debug)]
pub struct Error {
    pub span: Span,
    pub problem: Problem,
}

#[derive(Clone, Debug)]
pub enum Problem {
    Syntax(&'static str),
    Unclosed,
    Construct(Construct),
    /// An extension under which the same text means something else.
    Extension(String),
    Unknown {
        name: String,
        similar: Option<String>,
        unread: Vec<String>,
    },
    /// A name of Haskell's libraries, and what it is part of.
    Library(String, Construct),
    Ambiguous(String),
    Duplicate(String),
    Cycle(String),
    Fixity(String, String),
    Mismatch {
        expected: String,
        found: String,
    },
    /// What was given another number of parts than it takes.
    Arity {
        name: String,
        expected: usize,
        found: usize,
    },
    Expected(&'static str),
    NoInstance(String),
    /// A method is used at a type variable, and no one instance is meant.
    OpenClass(String),
    Claim(&'static str, &'static str),
    Typed(typed::error::Problem),
    /// By a later stage, in an earlier reading.
    Found(Diagnostic),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Construct {
    Io,
    Monad,
    Text,
    OtherClass,
    Fraction,
    StoredFunction,
    RecursiveValue,
    HigherKind,
    UnevenTypes,
    WideCharacter,
    Preprocessor,
    GrowingInstances,
    /// By the name of its node in the syntax tree.
    Other(String),
}

impl Problem {
    pub fn at(self, span: Span) -> Box<Error> {
        Box::new(Error {
            span,
            problem: self,
        })
    }
}

impl Construct {
    pub fn at(self, span: Span) -> Box<Error> {
        Problem::Construct(self).at(span)
    }

    /// What it is, and what to do instead.
    fn describe(&self) -> (String, &'static str) {
        let (what, way) = match self {
            Construct::Io => ("`IO`", "keep the data structure in pure functions"),
            Construct::Monad => ("a monad", "write it with `case` and the list functions"),
            Construct::Text => (
                "`Show` or `Read`",
                "it may stand in the argument of `error`, which is not read",
            ),
            Construct::OtherClass => (
                "an instance of this class",
                "give the method a name of its own; docs/haskell.md lists the classes that are known",
            ),
            Construct::Fraction => ("a fractional number", "use `Int` or `Integer`"),
            Construct::StoredFunction => (
                "a stored function",
                "store data that says which function is meant",
            ),
            Construct::RecursiveValue => (
                "a value that is defined in terms of itself",
                "make it a function, as in `from n = n : from (n + 1)`",
            ),
            Construct::HigherKind => (
                "a type variable that takes arguments",
                "add a definition that uses this one at a particular type",
            ),
            Construct::UnevenTypes => (
                "types that hold each other and have different parameters",
                "give them the same parameters",
            ),
            Construct::WideCharacter => ("a character above 255", "use its code, as an `Int`"),
            Construct::Preprocessor => {
                ("a preprocessor directive", "keep the branch that you mean")
            }
            Construct::GrowingInstances => (
                "a recursion that needs a class at ever larger types, or methods that only call each other",
                "define the method, or pass a function",
            ),
            Construct::Other(kind) => {
                return (
                    format!("this syntax ({})", kind.replace('_', " ")),
                    "docs/haskell.md lists what is read",
                );
            }
        };
        (what.to_owned(), way)
    }
}

impl From<typed::error::Error> for Box<Error> {
    fn from(error: typed::error::Error) -> Box<Error> {
        Problem::Typed(error.problem).at(error.span)
    }
}

pub fn over_limit(what: &'static str, limit: usize, span: Span) -> Box<Error> {
    typed::error::over_limit(what, limit, span).into()
}

impl Error {
    /// Whether the definition is none that has a cost of its own, so that leaving it out is no error.
    pub fn is_skipped(&self) -> bool {
        use Construct::{HigherKind, Io, Monad, OtherClass, Text};
        matches!(
            self.problem,
            Problem::OpenClass(_)
                | Problem::Construct(HigherKind | Io | Monad | Text | OtherClass)
                | Problem::Library(_, Io | Monad | Text)
        )
    }

    pub fn diagnostic(&self) -> Diagnostic {
        let message = |title: String, label: &str| Diagnostic::error(title).label(self.span, label);
        match &self.problem {
            Problem::Syntax(hint) => message("syntax error".to_owned(), "this cannot be read").hint(*hint),
            Problem::Unclosed => message("this bracket has no partner".to_owned(), "here").hint("close it before the next declaration"),
            Problem::Construct(construct) => {
                let (what, way) = construct.describe();
                message(format!("{what} cannot be translated"), "not supported").hint(way)
            }
            Problem::Library(name, construct) => {
                let (what, way) = construct.describe();
                let title = match what.contains(&format!("`{name}`")) {
                    true => format!("`{name}` cannot be translated"),
                    false => format!("`{name}` needs {what}, which cannot be translated"),
                };
                message(title, "not supported").hint(way)
            }
            Problem::Extension(name) => message(format!("the extension `{name}` changes what the code means"), "not supported").hint("write the file without it"),
            Problem::Unknown { name, similar, unread } => message(format!("`{name}` is not in scope"), "unknown name").hint(match (similar, &unread[..]) {
                (Some(similar), []) => format!("did you mean `{similar}`?"),
                (None, []) => "define it or import it; docs/haskell.md lists the library functions that are known".to_owned(),
                _ => format!("it may be from {}, which is not among your files and so is not read", unread.join(" or ")),
            }),
            Problem::Ambiguous(name) => message(format!("`{name}` has several meanings"), "ambiguous").hint("qualify it, or hide one in its import"),
            Problem::Duplicate(name) => message(format!("`{name}` is defined twice"), "again here").hint("keep the equations of a function together"),
            Problem::Cycle(name) => message(format!("`{name}` depends on itself"), "here"),
            Problem::Fixity(left, right) => message(format!("`{left}` and `{right}` cannot stand side by side"), "their fixities do not say which binds first").hint("add parentheses"),
            Problem::Mismatch { expected, found } => message("type mismatch".to_owned(), &format!("expected `{expected}`, found `{found}`")),
            Problem::Arity { name, expected, found } => message(format!("wrong number of arguments for `{name}`"), &format!("it takes {expected}, and has {found} here")),
            Problem::Expected(what) => message(format!("expected {what}"), "this is not one"),
            Problem::NoInstance(instance) => message(format!("there is no instance `{instance}`"), "needed here").hint("write the instance, or derive it"),
            Problem::OpenClass(class) => message(format!("it is not known which instance of `{class}` is meant"), "needed here").hint("add a definition that uses this one at a particular type"),
            Problem::Claim(title, hint) => message((*title).to_owned(), "here").hint(*hint),
            Problem::Found(reason) => reason.clone(),
            Problem::Typed(problem) => problem.clone().at(self.span).diagnostic(),
        }
    }
}
