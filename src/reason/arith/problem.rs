//! Reads propositions as formulas over unknowns, exactly as `rocq/Linear.v` gives them meaning.

use std::rc::Rc;

use super::certificate::Certificate;
use super::polynomial::{Fact, MOST_UNKNOWNS, Monomial, Polynomial};
use super::solver::{Model, Solver, Stop};
use crate::eval::{Scalar, apply};
use crate::reason::logic::build::TermSet;
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{Node, Symbol, Term, Terms};
use crate::typed::tree::{Logic, Prim};
use crate::typed::types::CtorId;

/// The work that one call of the solver may do.
const WORK_PER_PROBLEM: u64 = 1_500_000;

/// The outermost form of a number.
pub enum Number {
    Literal(u64),
    Succ(Term),
    Add(Term, Term),
    Mul(Term, Term),
    /// An unknown of which the checker knows the operation's law.
    Result(Prim, Term, Term),
    Unknown,
}

/// The outermost form of a proposition, up to conversion.
pub enum Formula {
    Le(Term, Term),
    Eq(Term, Term),
    /// A boolean has this value.
    Flag(Term, bool),
    Constant(bool),
    And(Term, Term),
    Or(Term, Term),
    Implies(Term, Term),
    Opaque,
}

impl Terms<'_> {
    pub fn as_number(&self, term: Term) -> Number {
        use Prim::{Add, Div, Max, Min, Mod, Mul, Sub};
        match &*self.node(term) {
            Node::Nat(number) => Number::Literal(*number),
            Node::App(Symbol::Con(CtorId::SUCC), _, args) => Number::Succ(args[0]),
            Node::App(Symbol::Prim(Add), _, args) => Number::Add(args[0], args[1]),
            Node::App(Symbol::Prim(Mul), _, args) => Number::Mul(args[0], args[1]),
            Node::App(Symbol::Prim(op @ (Sub | Min | Max | Div | Mod)), _, args) => {
                Number::Result(*op, args[0], args[1])
            }
            _ => Number::Unknown,
        }
    }

    pub fn as_formula(&self, term: Term) -> Formula {
        let Node::App(Symbol::Logic(logic), _, args) = &*self.node(term) else {
            return Formula::Opaque;
        };
        let absurd = || self.logic(Logic::False, []);
        match (logic, &args[..]) {
            (Logic::True, _) => Formula::Constant(true),
            (Logic::False, _) => Formula::Constant(false),
            (Logic::Not, &[a]) => Formula::Implies(a, absurd()),
            (Logic::Ne, &[a, b]) => Formula::Implies(self.equal(a, b), absurd()),
            (Logic::And, &[a, b]) => Formula::And(a, b),
            (Logic::Or, &[a, b]) => Formula::Or(a, b),
            (Logic::Implies, &[a, b]) => Formula::Implies(a, b),
            (Logic::Iff, &[a, b]) => Formula::And(self.implies(&[a], b), self.implies(&[b], a)),
            (Logic::Le, &[a, b]) | (Logic::Ge, &[b, a]) => Formula::Le(a, b),
            (Logic::Lt, &[a, b]) | (Logic::Gt, &[b, a]) => Formula::Le(self.succ(a), b),
            (Logic::Eq, &[a, b]) if *self.sort(a) == Sort::NAT => Formula::Eq(a, b),
            (Logic::Eq, &[a, b]) if b == self.bool(true) => Formula::Flag(a, true),
            (Logic::Eq, &[a, b]) if b == self.bool(false) => Formula::Flag(a, false),
            _ => Formula::Opaque,
        }
    }

    /// The unknowns of a number or a proposition, and those in the operands of its operations.
    pub fn arithmetic_parts(&self, term: Term) -> Vec<Term> {
        let (mut found, mut waiting) = (Vec::new(), vec![term]);
        while let Some(term) = waiting.pop() {
            match self.symbol(term) {
                Some(Symbol::Prim(_) | Symbol::Logic(_) | Symbol::Con(CtorId::SUCC)) => {
                    waiting.extend(self.args(term))
                }
                _ => found.extend(self.number(term).is_none().then_some(term)),
            }
        }
        found
    }

    /// Whether refuting its negation proves it.
    pub fn is_stable(&self, term: Term) -> bool {
        match self.as_formula(term) {
            Formula::Implies(_, conclusion) => self.is_stable(conclusion),
            _ => self.is_decidable(term),
        }
    }

    fn is_decidable(&self, term: Term) -> bool {
        match self.as_formula(term) {
            Formula::Opaque => false,
            Formula::And(a, b) | Formula::Or(a, b) | Formula::Implies(a, b) => {
                self.is_decidable(a) && self.is_decidable(b)
            }
            _ => true,
        }
    }
}

/// The unknowns of some propositions: numbers, booleans and propositions that are not arithmetic.
#[derive(Clone, Default)]
pub struct Problem {
    /// Each after those in its operands.
    pub unknowns: TermSet,
    /// What the checker assumes of each result of an operation.
    laws: Vec<Rc<Fact>>,
}

/// The conjuncts of one proposition.
pub type Conjuncts = Rc<[Rc<Fact>]>;

pub struct Solved {
    /// The positions of the propositions that the refutation uses.
    pub used: Vec<usize>,
    /// `None` if Rocq could not read it.
    pub certificate: Option<Certificate>,
}

impl Problem {
    /// A proposition or its negation; `None` if it has too large a number or degree.
    pub fn read(&mut self, terms: &Terms, term: Term, truth: bool) -> Option<Conjuncts> {
        let fact = self.fact(terms, term, truth)?;
        Some(fact.conjuncts().into_iter().cloned().map(Rc::new).collect())
    }

    pub fn fact(&mut self, terms: &Terms, term: Term, truth: bool) -> Option<Fact> {
        terms.spend(5);
        let join = |is_conjunction: bool, left: Fact, right: Fact| match is_conjunction == truth {
            true => Fact::Both(Box::new([left, right])),
            false => Fact::Either(Box::new([left, right])),
        };
        let one = Polynomial::constant(1);
        match terms.as_formula(term) {
            Formula::Le(a, b) => {
                Fact::at_most(truth, &self.number(terms, a)?, &self.number(terms, b)?)
            }
            Formula::Eq(a, b) => {
                let (a, b) = (self.number(terms, a)?, self.number(terms, b)?);
                Some(join(
                    true,
                    Fact::at_most(truth, &a, &b)?,
                    Fact::at_most(truth, &b, &a)?,
                ))
            }
            Formula::Flag(flag, value) => Fact::at_most(truth == value, &one, &self.unknown(flag)?),
            Formula::Opaque => Fact::at_most(truth, &one, &self.unknown(term)?),
            Formula::Constant(value) => {
                Some(Fact::Row(Polynomial::constant(-i64::from(value != truth))))
            }
            Formula::And(a, b) => Some(join(
                true,
                self.fact(terms, a, truth)?,
                self.fact(terms, b, truth)?,
            )),
            Formula::Or(a, b) => Some(join(
                false,
                self.fact(terms, a, truth)?,
                self.fact(terms, b, truth)?,
            )),
            Formula::Implies(a, b) => Some(join(
                false,
                self.fact(terms, a, !truth)?,
                self.fact(terms, b, truth)?,
            )),
        }
    }

    fn unknown(&mut self, term: Term) -> Option<Polynomial> {
        let index = self.unknowns.insert_full(term).0;
        (index < MOST_UNKNOWNS).then(|| Polynomial::unknown(index))
    }

    pub fn number(&mut self, terms: &Terms, term: Term) -> Option<Polynomial> {
        terms.spend(3);
        if self.unknowns.contains(&term) {
            return self.unknown(term);
        }
        match terms.as_number(term) {
            Number::Literal(number) => Some(Polynomial::constant(number.try_into().ok()?)),
            Number::Succ(a) => self.number(terms, a)?.plus(1, &Polynomial::constant(1)),
            Number::Add(a, b) => self.number(terms, a)?.plus(1, &self.number(terms, b)?),
            Number::Mul(a, b) => self.number(terms, a)?.times(&self.number(terms, b)?),
            Number::Unknown => self.unknown(term),
            Number::Result(op, a, b) => {
                self.number(terms, a)?;
                self.number(terms, b)?;
                let result = self.unknown(term)?;
                let law = self.read(terms, law(terms, op, term, a, b), true)?;
                self.laws.extend(law.iter().cloned());
                Some(result)
            }
        }
    }

    /// Refutes the propositions, which are in the order in which Rocq assumes them. Also gives the
    /// solver, for what it knows of the problem.
    pub fn solve(
        &self,
        terms: &Terms,
        propositions: &[&Conjuncts],
    ) -> (Result<Solved, Stop>, Solver) {
        let signs =
            (0..self.unknowns.len()).map(|index| Rc::new(Fact::Row(Polynomial::unknown(index))));
        let mut facts = Vec::from_iter(signs.chain(self.laws.iter().cloned()));
        let mut owners = vec![None; facts.len()];
        for (position, conjuncts) in propositions.iter().enumerate() {
            facts.extend(conjuncts.iter().cloned());
            owners.resize(facts.len(), Some(position));
        }
        let is_quotient =
            |index: &usize| terms.symbol(self.unknowns[*index]) == Some(Symbol::Prim(Prim::Div));
        let quotients = (0..self.unknowns.len()).filter(is_quotient).collect();
        let mut solver = Solver::new(facts, quotients, WORK_PER_PROBLEM);
        let outcome = solver.refute().map(|refutation| {
            let mut used = Vec::new();
            refutation.each_fact(&solver.products, &mut |fact| {
                used.extend(owners.get(fact).into_iter().flatten())
            });
            used.sort_unstable();
            used.dedup();
            let certificate = refutation.certificate(&solver.products, (0..owners.len()).collect());
            Solved { used, certificate }
        });
        terms.spend(solver.work);
        (outcome, solver)
    }

    /// The value of a number, in which an unknown that is new to the model counts as 0, and
    /// multiplied by the unknown `by` if there is one.
    pub fn value(
        &self,
        terms: &Terms,
        model: &Model,
        term: Term,
        by: Option<usize>,
    ) -> Option<f64> {
        let by = by.map_or(Monomial::ONE, Monomial::of);
        let polynomial = self.known(terms, model, term)?;
        Some(polynomial.value(|monomial| monomial.times(by).map_or(0.0, |both| model.value(both))))
    }

    fn known(&self, terms: &Terms, model: &Model, term: Term) -> Option<Polynomial> {
        if let Some(index) = self.unknowns.get_index_of(&term) {
            return Some(Polynomial::unknown(index));
        }
        let known = |part: Term| self.known(terms, model, part);
        match terms.as_number(term) {
            Number::Literal(number) => Some(Polynomial::constant(number.try_into().ok()?)),
            Number::Succ(a) => known(a)?.plus(1, &Polynomial::constant(1)),
            Number::Add(a, b) => known(a)?.plus(1, &known(b)?),
            Number::Mul(a, b) => known(a)?.times(&known(b)?),
            Number::Result(..) | Number::Unknown => {
                let part = |part: Term| {
                    let index = self.unknowns.get_index_of(&part)?;
                    Some(model.value(Monomial::of(index)).round() as i128)
                };
                if let Some(above) = terms.part_above(term, &part) {
                    return Some(Polynomial::constant(above.try_into().ok()?));
                }
                let Some(Symbol::Prim(prim)) = terms.symbol(term) else {
                    return Some(Polynomial::default());
                };
                let value = |arg: &Term| Some(self.value(terms, model, *arg, None)?.round() as u64);
                let args = terms.args(term);
                match apply(prim, value(args.first()?)?, value(args.last()?)?)? {
                    Scalar::Nat(number) => Some(Polynomial::constant(number.try_into().ok()?)),
                    Scalar::Bool(_) => None,
                }
            }
        }
    }
}

/// `Lin.law`
fn law(terms: &Terms, op: Prim, r: Term, a: Term, b: Term) -> Term {
    let (le, zero) = (|x, y| terms.le(x, y), terms.nat(0));
    let (always, first, second) = match op {
        Prim::Sub => (le(a, terms.add(r, b)), le(terms.add(r, b), a), le(r, zero)),
        Prim::Min => (terms.all(&[le(r, a), le(r, b)]), le(a, r), le(b, r)),
        Prim::Max => (terms.all(&[le(a, r), le(b, r)]), le(r, a), le(r, b)),
        Prim::Div => {
            let above = le(terms.succ(a), terms.mul(b, terms.succ(r)));
            (le(terms.mul(b, r), a), above, le(terms.add(b, r), zero))
        }
        _ => (le(r, a), le(terms.succ(r), b), le(b, zero)),
    };
    terms.all(&[always, terms.logic(Logic::Or, [first, second])])
}
