//! What is known at one point of a proof. Every term in it is normal and up to date.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::proof::{Invocation, Proof};
use crate::reason::logic::build::TermMap;
use crate::reason::logic::code::Code;
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{DefId, Term, Terms};

/// Which calls are replaced by their bodies. The others are known by their facts.
pub type Unfolds<'a> = &'a dyn Fn(DefId) -> bool;

#[derive(Clone)]
pub struct State<'a> {
    pub terms: &'a Terms<'a>,
    pub code: &'a Code,
    pub unfolds: Unfolds<'a>,
    /// What has become of the variables that were taken apart.
    assigned: TermMap,
    resolved: Rc<RefCell<TermMap>>,
    pub conditions: Vec<(Proof, Term)>,
    /// Terms with the values to which they are rewritten.
    pub known: Vec<(Term, Term, Proof)>,
    /// Demands with the values that they approximate. These proofs mention hypotheses only.
    pub fits: Vec<(Term, Term, Proof)>,
    pub calls: Vec<Called>,
    /// The pure calls that are unfolded whatever their function.
    pub opened: Vec<Term>,
    pub lineage: FxHashMap<Term, Lineage>,
    pub(super) bodies: Bodies,
}

/// The body that each call is replaced by, if any. A copy of a state is about to change, so it
/// starts with none.
#[derive(Default)]
pub(super) struct Bodies(pub RefCell<FxHashMap<Term, Option<Term>>>);

impl Clone for Bodies {
    fn clone(&self) -> Bodies {
        Bodies::default()
    }
}

/// A call of a demand function, whose results have names.
#[derive(Clone)]
pub struct Called {
    pub invocation: Invocation,
    /// The cost, and then the demands on the arguments.
    pub outputs: Vec<Term>,
    pub equation: Term,
    /// The hypothesis that the demand approximates the result.
    pub fits: Option<Term>,
}

/// Where a variable comes from.
#[derive(Clone, Copy)]
pub struct Lineage {
    pub origin: Term,
    /// How many constructors lie between.
    pub depth: usize,
    pub place: Place,
    /// It is never replaced, so that Rocq's guard checker still knows it when it is recursed on.
    pub is_rigid: bool,
}

/// How the guard checker sees a part of the variable that a recursion is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// No recursion is on its origin.
    Unrelated,
    /// It is of the origin's type, or of one declared with that.
    Spine,
    /// It is in a container that the origin's type is nested in.
    Container,
    /// It is in an element.
    Element,
}

impl<'a> State<'a> {
    pub fn new(terms: &'a Terms<'a>, code: &'a Code, unfolds: Unfolds<'a>) -> State<'a> {
        State {
            terms,
            code,
            unfolds,
            assigned: TermMap::default(),
            resolved: Rc::default(),
            conditions: Vec::new(),
            known: Vec::new(),
            fits: Vec::new(),
            calls: Vec::new(),
            opened: Vec::new(),
            lineage: FxHashMap::default(),
            bodies: Bodies::default(),
        }
    }

    pub fn hypothesis(&self, name: &str) -> Term {
        self.terms.variable(name, Sort::Prop)
    }

    /// A term from earlier on the path, as it is now.
    pub fn resolve(&self, term: Term) -> Term {
        let current = self
            .terms
            .substitute(term, &mut self.resolved.borrow_mut(), None);
        self.terms.normal(current)
    }

    pub fn assign(&mut self, variable: Term, value: Term) {
        let terms = self.terms;
        let mut step = TermMap::from_iter([(variable, value)]);
        let mut update =
            |term: &mut Term| *term = terms.normal(terms.substitute(*term, &mut step, None));
        // In a fixed order, since the order in which terms are made shows in the proofs.
        let mut assigned = Vec::from_iter(&mut self.assigned);
        assigned.sort_unstable();
        assigned.into_iter().for_each(|(_, value)| update(value));
        self.conditions
            .iter_mut()
            .for_each(|(_, condition)| update(condition));
        for (left, right, _) in self.known.iter_mut().chain(&mut self.fits) {
            update(left);
            update(right);
        }
        for call in &mut self.calls {
            call.invocation
                .args
                .iter_mut()
                .chain(&mut call.outputs)
                .for_each(&mut update);
        }
        self.opened.iter_mut().for_each(update);
        self.assigned.insert(variable, value);
        self.resolved = Rc::new(RefCell::new(self.assigned.clone()));
        terms.spend(20 + 4 * self.assigned.len() as u64);
    }

    /// A flat demand is its value.
    pub fn add_fit(&mut self, demand: Term, value: Term, proof: Proof) {
        if [Sort::NAT, Sort::BOOL].contains(&self.terms.sort(demand)) {
            self.conditions
                .push((proof.clone(), self.terms.equal(demand, value)));
        }
        self.fits.push((demand, value, proof));
    }

    pub fn lineage(&self, variable: Term) -> Lineage {
        let own = Lineage {
            origin: variable,
            depth: 0,
            place: Place::Unrelated,
            is_rigid: false,
        };
        self.lineage.get(&variable).copied().unwrap_or(own)
    }

    /// The pure call that a demand function is about.
    pub fn pure_call(&self, invocation: &Invocation) -> Term {
        let args = &invocation.args[..invocation.args.len() - 1];
        self.terms.normal(
            self.terms
                .call(invocation.function, &invocation.types, args),
        )
    }
}
