//! What a script knows of the proof's context.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::tree::{Value, VarId};
use crate::gallina::tree::{Local, Term};
use crate::translate::demand::body::Body;
use crate::translate::demand::derivation::Bind;
use crate::translate::shape::{Branch, Op};
use crate::translate::subject::{Links, Subject};

pub struct Prover<'a> {
    pub(super) subject: &'a Subject<'a>,
    pub(super) links: &'a Links,
    /// Writes pure values and demands over the names in the proof's context.
    pub(super) terms: Body<'a>,
    /// The variables whose value the demand function computes.
    pub(super) computed: FxHashSet<VarId>,
    /// The hypotheses that every scope may need.
    pub(super) ambient: Vec<Term>,
    /// For each variable that is not flat: its approximation, and the proof that it is one.
    pub(super) approximations: FxHashMap<VarId, (Term, Term)>,
    /// The equation that defines the pure value of each variable.
    pub(super) definitions: FxHashMap<VarId, Term>,
}

/// What the script has passed on its way to a leaf.
#[derive(Clone)]
pub enum Event<'p> {
    Op(&'p Op),
    /// With the equation between the scrutinee and its pattern.
    Case(&'p Value, &'p Branch, Local),
}

/// For each run of a path, its bind and the equation that names what it returns.
pub type Results<'l> = FxHashMap<VarId, (&'l Bind<'l>, Local)>;

impl<'a> Prover<'a> {
    pub fn new(
        subject: &'a Subject<'a>,
        links: &'a Links,
        terms: Body<'a>,
        computed: FxHashSet<VarId>,
        ambient: Vec<Term>,
    ) -> Prover<'a> {
        Prover {
            subject,
            links,
            terms,
            computed,
            ambient,
            approximations: FxHashMap::default(),
            definitions: FxHashMap::default(),
        }
    }

    pub(super) fn hint(&self, before: &str, var: VarId, after: &str) -> Local {
        Local::new([before, self.subject.shape.name(var), after].concat())
    }

    /// Names the approximation of a variable and the hypothesis that it is one.
    pub fn approximate(&mut self, var: VarId) -> (Local, Local) {
        let (name, proof) = (self.hint("", var, "A"), self.hint("H", var, ""));
        self.approximations
            .insert(var, (Term::from(&name), Term::from(&proof)));
        (name, proof)
    }
}
