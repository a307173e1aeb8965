//! Instances of the support library's lemmas on numbers.

use super::term::Term;

#[derive(Clone, Debug)]
pub enum Lemma {
    /// Of `rocq/NumberLaws.v`, with its module.
    Unary(&'static str),
    /// Of `rocq/BinaryLaws.v`.
    Binary(String),
}

/// A lemma, its arguments and what it then says.
pub type Law = (Lemma, Vec<Term>, Term);
