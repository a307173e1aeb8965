//! How Rocq has a function or a type whose parameters are not just ours: it may also take
//! instances, bundles, decisions and proofs, which the typed tree has specialised away.

use crate::diagnostic::Span;
/// A term of Rocq's, with gaps for the parameters of what it belongs to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Quoted {
    /// By its full path.
    Constant(Vec<String>),
    Type(usize),
    Value(usize),
    /// An entry of the program's givens.
    Given(usize),
    /// A keyword, a sign, `_`, or a variable that the term binds itself.
    Word(String),
    Apply(Box<Quoted>, Vec<Quoted>),
    /// Written one after another, in brackets.
    Phrase(Vec<Quoted>),
}

#[derive(Clone, Debug, Default)]
pub struct Foreign {
    /// The constant, if its name and place do not tell.
    pub path: Option<Vec<String>>,
    /// All that `@f` takes, or for a constructor or projection, all that comes before its values.
    pub args: Vec<Quoted>,
    /// It returns a decision, which we read as a boolean.
    pub is_decision: bool,
    /// Set if it is read from the text, where we do not learn all that it takes. Rocq finds what comes
    /// before our last parameters.
    pub leading: Option<Leading>,
}

/// Our type parameters, and the first of the others.
#[derive(Clone, Debug, Default)]
pub struct Leading {
    pub types: Vec<Stand>,
    pub values: Vec<Stand>,
    /// For each of those, whether it may give a decision.
    pub decisions: Vec<bool>,
}

/// What one of our parameters is in the user's text.
#[derive(Clone, Debug)]
pub enum Stand {
    /// A variable.
    Named(String),
    /// A member of a bundle, or a `Parameter`.
    Constant(super::types::Name, Span),
}
