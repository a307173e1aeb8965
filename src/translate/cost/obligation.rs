//! Theorems that may stay open: each is tried automatically, and can be proved by hand in a stub.

use crate::check::Claim;
use crate::diagnostic::Span;
use crate::gallina::tree::{Binder, BinderKind, Global, Script, Term, Theorem, Unit};
use crate::translate::context::APPROXIMATION_BINDERS;

/// One part of `Cost.v`.
#[derive(Clone, Debug)]
pub enum Step {
    /// Sentences that always compile.
    Unit(Unit),
    /// Definitions that need only `Defs.v`, and that a reader can skip.
    Aside(Unit),
    Obligation(Obligation),
}

impl Step {
    pub fn obligation(&self) -> Option<&Obligation> {
        match self {
            Step::Obligation(obligation) => Some(obligation),
            Step::Unit(_) | Step::Aside(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Obligation {
    /// Its statement needs only `Defs.v` and the library.
    pub theorem: Theorem,
    /// The source definition under which to report it.
    pub owner: (String, Span),
    pub doc: String,
    /// What it says; `None` if that holds by computation.
    pub claim: Option<Claim>,
    /// How the proof in the stub begins. It must not fail.
    pub setup: Script,
    /// The earlier obligations that the stub has as hypotheses.
    pub uses: Vec<Global>,
}

/// How many arguments a binder stands for.
pub fn width(binder: &Binder) -> usize {
    let approximation = Term::lib("Approx", "Approximation");
    match (binder.kind, &binder.ty) {
        (BinderKind::Instance, Some(Term::App(class, _))) if **class == approximation => {
            APPROXIMATION_BINDERS
        }
        _ => 1,
    }
}

/// The theorem's own variables, for a proof of the same statement.
pub fn arguments(theorem: &Theorem) -> Vec<Term> {
    let own =
        |binder: &Binder| vec![binder.name.as_ref().map_or(Term::Hole, Term::from); width(binder)];
    theorem.binders.iter().flat_map(own).collect()
}
