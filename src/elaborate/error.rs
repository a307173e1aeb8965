//! Why a well-typed program can still have no core, and the limits behind that.

use crate::diagnostic::{Diagnostic, Span};
use crate::typed::tree::Function;

/// Specialisations and inlined function arguments for one definition.
pub const MAX_SPECIALISATIONS: usize = 20_000;
/// Subterms that specialising and inlining copy, in the whole program.
pub const MAX_COPIED: usize = 500_000;
/// Type constructors in the types of one specialisation.
pub const MAX_SPECIALISED_TYPES: usize = 10_000;
/// Paths through one `match`.
pub const MAX_MATCH_PATHS: usize = 20_000;
/// Patterns looked at while finding those paths.
pub const MAX_MATCH_WORK: usize = 10_000_000;

const OWN_DEFINITIONS: &str =
    "give some of the function arguments first-order definitions of their own";

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub enum Error {
    TypesTooLarge(Span),
    TooManySpecialisations(Span),
    TooMuchCopied(Span),
    NestedPolymorphism(Span),
    UnknownFunction(Span),
    MatchTooLarge(Span),
    MissingCase(Span),
    ClaimInCode(Span),
}

impl Error {
    pub fn into_diagnostic(self, definition: &Function) -> Diagnostic {
        let diagnostic = match self {
            Error::TypesTooLarge(span) => {
                Diagnostic::error("a specialisation has too large a type")
                    .label(
                        span,
                        format!("the limit is {MAX_SPECIALISED_TYPES} type constructors"),
                    )
                    .hint("declare a record or an inductive type for the part that repeats")
            }
            Error::TooManySpecialisations(span) => Diagnostic::error(format!(
                "one definition needs more than {MAX_SPECIALISATIONS} specialisations"
            ))
            .label(span, "the limit is reached at this call")
            .hint(OWN_DEFINITIONS),
            Error::TooMuchCopied(span) => Diagnostic::error(format!(
                "specialisation copies more than {MAX_COPIED} subterms"
            ))
            .label(span, "the limit is reached at this call")
            .hint(OWN_DEFINITIONS),
            Error::NestedPolymorphism(span) => Diagnostic::error(
                "polymorphic recursion inside another recursion cannot be translated",
            )
            .label(
                span,
                "this function recurses at other types, and also calls back into its caller",
            )
            .hint("write the call as a definition of its own, without the function argument"),
            Error::UnknownFunction(span) => {
                Diagnostic::error("this function is only known at run time")
                    .label(span, "not a name or a `fun`")
                    .hint("move the choice inside the function: `fun x => if b then f x else g x`")
            }
            Error::MatchTooLarge(span) => Diagnostic::error("this `match` has too many paths")
                .label(span, format!("the limit is {MAX_MATCH_PATHS}"))
                .hint("split it into several matches, and compare large numbers with `=?`"),
            Error::MissingCase(span) => Diagnostic::error("this `match` misses a case")
                .label(span, "some value fits no row")
                .hint("add a row, even for a constructor that has a field of an empty type"),
            Error::ClaimInCode(span) => Diagnostic::error("only a claim can say this")
                .label(span, "a proposition or a measure of demands"),
        };
        let name = &definition.name.base;
        diagnostic.label(definition.span, format!("while translating `{name}`"))
    }
}
