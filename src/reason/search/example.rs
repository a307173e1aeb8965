//! Values that go against a goal, and what may be learnt from them.

use std::rc::Rc;

use super::gather::Gathered;
use super::measures::Tier;
use super::occurrence::Occurrence;
use super::topic::Topic;
use crate::reason::arith::polynomial::Monomial;
use crate::reason::arith::problem::Formula;
use crate::reason::arith::solver::Model;
use crate::reason::logic::term::{Symbol, Term};
use crate::reason::path::state::State;
use crate::typed::tree::Prim;
use crate::typed::types::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lesson {
    /// A claim holds of the function that its own has lifted out, or an invariant is kept.
    Transfer,
    /// The claim holds with room to spare.
    Slack,
    /// The bound on a cost or a result that is least on average, if the claim is not linear.
    Tight,
    /// The same for the cost and the change of potential together.
    Amortized,
    /// An inequality over the usual measures.
    Linear,
    /// The same with a lower bound on what a run spends.
    Lower,
    /// The same about two calls together.
    Joint,
    /// The same if an argument is demanded or if it is not, or for one kind of result.
    ByOutcome,
    /// The same if an argument is empty, or is the larger of two.
    ByInput,
    Products,
    /// A bound in a measure that has not been used so far.
    Rare,
    /// The same about the evaluated parts of a demand.
    Shape,
}

impl Lesson {
    pub fn is_tight(self) -> bool {
        matches!(self, Lesson::Tight | Lesson::Amortized)
    }

    pub fn tier(self) -> Tier {
        match self {
            Lesson::Products | Lesson::Tight => Tier::Products,
            Lesson::Rare | Lesson::Shape => Tier::Rare,
            _ => Tier::Usual,
        }
    }
}

/// Values that meet all that is known and not the goal.
pub struct Counterexample<'c> {
    pub state: &'c State<'c>,
    pub goal: Term,
    pub gathered: &'c Gathered,
    pub model: &'c Model,
    /// The unknowns by which others are multiplied.
    pub multipliers: Vec<usize>,
}

/// A topic at one of its occurrences.
pub struct Place<'c> {
    pub example: &'c Counterexample<'c>,
    pub at: &'c Occurrence,
    pub topic: Rc<Topic>,
    pub types: Vec<Type>,
}

impl Counterexample<'_> {
    pub fn value(&self, term: Term, by: Option<usize>) -> Option<f64> {
        // An unknown that is new may still evaluate to those that are not.
        let terms = self.state.terms;
        let is_new =
            !self.gathered.problem.unknowns.contains(&term) && terms.called(term).is_some();
        let term = if is_new {
            self.state.head(term).term
        } else {
            term
        };
        self.gathered.problem.value(terms, self.model, term, by)
    }

    pub fn is_in_goal(&self, term: Term) -> bool {
        let mut parts = self.state.terms.arithmetic_parts(term).into_iter();
        parts.any(|part| {
            self.gathered
                .numbers
                .get_index_of(&part)
                .is_some_and(|index| index < self.gathered.in_goal)
        })
    }

    pub fn is_about_demand(&self) -> bool {
        let terms = self.state.terms;
        let parts = terms.parts([self.goal]);
        parts
            .iter()
            .any(|part| terms.is_variable(*part) && terms.sort(*part).is_demand())
    }

    /// Whether the problem already has all the unknowns of a number.
    pub fn mentions(&self, term: Term) -> bool {
        let parts = self.state.terms.arithmetic_parts(term);
        parts
            .iter()
            .all(|part| self.gathered.problem.unknowns.contains(part))
    }

    /// Whether the problem has a logarithm, a power or a quotient, or what that evaluates to.
    pub fn has_operation(&self, term: Term) -> bool {
        let terms = self.state.terms;
        let is_scaled = |part: &Term| {
            matches!(
                terms.symbol(*part),
                Some(Symbol::Prim(Prim::Log2 | Prim::Pow | Prim::Div))
            )
        };
        let outermost = terms.parts([term]).into_iter().rfind(is_scaled);
        let evaluated = |part: Term| {
            Vec::from_iter(
                terms
                    .args(part)
                    .into_iter()
                    .map(|arg| self.state.head(arg).term),
            )
        };
        let mut unknowns = self.gathered.problem.unknowns.iter();
        outermost.is_some_and(|part| {
            unknowns.any(|other| {
                terms.symbol(*other) == terms.symbol(part) && evaluated(*other) == evaluated(part)
            })
        })
    }

    pub fn holds(&self, proposition: Term) -> bool {
        let unknown = |term: Term| self.gathered.problem.unknowns.get_index_of(&term);
        let is_set = |term: Term| {
            unknown(term).is_some_and(|index| self.model.value(Monomial::of(index)) > 0.5)
        };
        match self.state.terms.as_formula(proposition) {
            Formula::Le(a, b) => self.value(a, None) <= self.value(b, None),
            Formula::Eq(a, b) => self.value(a, None) == self.value(b, None),
            Formula::Flag(flag, value) => is_set(flag) == value,
            Formula::Constant(truth) => truth,
            Formula::And(a, b) => self.holds(a) && self.holds(b),
            Formula::Or(a, b) => self.holds(a) || self.holds(b),
            Formula::Implies(a, b) => !self.holds(a) || self.holds(b),
            Formula::Opaque => is_set(proposition),
        }
    }
}

impl Place<'_> {
    pub fn here(&self, term: Term) -> Term {
        self.at
            .instance(self.example.state, &self.topic, &self.types, term)
    }

    pub fn holds(&self, proposition: Term) -> bool {
        self.example.holds(self.here(proposition))
    }
}
