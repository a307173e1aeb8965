//! Theorems that may stay open: each is tried automatically, and can be proved by hand in a stub.

use crate::diagnostic::Span;
use crate::gallina::tree::{Global, Piece, Script, Theorem, Unit};

/// One part of `Cost.v`.
#[derive(Clone, Debug)]
pub enum Step {
    /// Sentences that always compile.
    Unit(Unit),
    Obligation(Obligation),
}

#[derive(Clone, Debug)]
pub struct Obligation {
    /// Its statement needs only `Defs.v` and the library.
    pub theorem: Theorem,
    /// The source definition under which to report it.
    pub owner: (String, Span),
    pub doc: String,
    /// One tactic, run under a time limit with the binders introduced. It may fail.
    pub attempt: Vec<Piece>,
    /// How the proof in the stub begins. It must not fail.
    pub setup: Script,
    /// The earlier obligations that the stub has as hypotheses.
    pub uses: Vec<Global>,
}
