//! Refutes a list of facts or finds values that meet them. It takes up a row, a product or a
//! disjunction only when the values at hand go against it.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::certificate::{Bound, Products, Question, Refutation};
use super::polynomial::{Fact, Monomial, Polynomial};
use super::simplex::{Tableau, Verdict};

/// How many times on one branch the values may be cut off for not being whole or consistent.
const DECISIONS: usize = 7;
/// A product is made consistent by cases only on a factor up to this.
const SMALL_FACTOR: f64 = 2.0;
const PRODUCTS_AT_ONCE: usize = 12;

/// Values for the monomials, which need not be the products of their factors' values.
#[derive(Clone, Default)]
pub struct Model(FxHashMap<Monomial, f64>);

impl Model {
    pub fn value(&self, monomial: Monomial) -> f64 {
        self.0.get(&monomial).copied().unwrap_or(0.0)
    }

    pub fn satisfies(&self, fact: &Fact) -> bool {
        fact.holds(&|monomial| self.value(monomial))
    }

    fn is_consistent(&self, monomial: Monomial) -> bool {
        let product: f64 = monomial
            .factors()
            .map(|x| self.value(Monomial::of(x)))
            .product();
        (product - self.value(monomial)).abs() < 1e-6
    }
}

pub enum Stop {
    Model(Model),
    /// Out of work, or a number overflowed.
    Undecided,
}

pub struct Solver {
    /// The first are the signs of the unknowns, in order.
    facts: Vec<Rc<Fact>>,
    pub products: Products,
    /// The unknowns that are quotients, which are the likeliest not to be whole.
    quotients: Vec<usize>,
    /// The monomials of the given facts that are not linear.
    pub nonlinear: BTreeSet<Monomial>,
    pub work: u64,
    limit: u64,
}

#[derive(Clone, Default)]
struct Branch {
    tableau: Tableau,
    /// The rows that are assumed, and those of them that the tableau lacks.
    rows: Vec<usize>,
    waiting: Vec<usize>,
    disjunctions: Vec<usize>,
    multiplied: FxHashSet<(usize, usize)>,
    decided: Vec<Bound>,
}

impl Solver {
    /// None of the facts is a conjunction.
    pub fn new(facts: Vec<Rc<Fact>>, quotients: Vec<usize>, limit: u64) -> Solver {
        let mut nonlinear = BTreeSet::new();
        for fact in &facts {
            fact.each_row(&mut |row| {
                let monomials = row.terms().iter().map(|(monomial, _)| *monomial);
                nonlinear.extend(monomials.filter(|monomial| monomial.degree() > 1));
            });
        }
        Solver {
            work: facts.len() as u64,
            facts,
            products: Products::default(),
            quotients,
            nonlinear,
            limit,
        }
    }

    pub fn refute(&mut self) -> Result<Refutation, Stop> {
        let mut branch = Branch::default();
        self.assume(&mut branch, 0..self.facts.len());
        self.search(branch)
    }

    fn assume(&self, branch: &mut Branch, facts: Range<usize>) {
        for number in facts {
            if let Fact::Row(_) = *self.facts[number] {
                branch.rows.push(number);
                branch.waiting.push(number);
            } else {
                branch.disjunctions.push(number);
            }
        }
    }

    fn row(&self, number: usize) -> &Polynomial {
        match &*self.facts[number] {
            Fact::Row(row) => row,
            _ => unreachable!("only rows are listed as such"),
        }
    }

    fn search(&mut self, mut branch: Branch) -> Result<Refutation, Stop> {
        let model = loop {
            let model = match branch.tableau.solve(&mut self.work, self.limit) {
                None => return Err(Stop::Undecided),
                Some(Verdict::Infeasible(sum)) => return Ok(Refutation::Sum(sum)),
                Some(Verdict::Feasible(values)) => Model(values),
            };
            self.work += 8 + branch.waiting.len() as u64;
            let is_broken = |number: &mut usize| !model.satisfies(&self.facts[*number]);
            let mut broken = Vec::from_iter(branch.waiting.extract_if(.., is_broken));
            if broken.is_empty() {
                broken = self.broken_products(&mut branch, &model);
            }
            if broken.is_empty() {
                break model;
            }
            for number in broken {
                branch
                    .tableau
                    .assume(number, self.row(number))
                    .ok_or(Stop::Undecided)?;
            }
        };
        self.work += 2 * branch.disjunctions.len() as u64;
        let is_broken = |number: &usize| !model.satisfies(&self.facts[*number]);
        if let Some(place) = branch.disjunctions.iter().rposition(is_broken) {
            let number = branch.disjunctions.remove(place);
            let Fact::Either(sides) = &*self.facts[number].clone() else {
                unreachable!("conjunctions are taken apart")
            };
            return self.branch(branch, Question::Cases(number), sides);
        }
        let bound = self
            .fraction(&model)
            .or_else(|| self.inconsistency(&branch, &model));
        let Some(bound) = bound.filter(|_| branch.decided.len() < DECISIONS) else {
            return Err(Stop::Model(model));
        };
        branch.decided.push(bound);
        let other = bound.other.map(Polynomial::unknown).unwrap_or_default();
        let limit = other.plus(1, &Polynomial::constant(bound.by as i64));
        let side =
            |truth| Fact::at_most(truth, &Polynomial::unknown(bound.unknown), limit.as_ref()?);
        let sides = side(true).zip(side(false)).ok_or(Stop::Undecided)?;
        self.branch(branch, Question::Decide(bound), &sides.into())
    }

    fn branch(
        &mut self,
        branch: Branch,
        question: Question,
        sides: &[Fact; 2],
    ) -> Result<Refutation, Stop> {
        let mut refuted = Vec::new();
        for side in sides {
            let start = self.facts.len();
            self.facts
                .extend(side.conjuncts().into_iter().cloned().map(Rc::new));
            let (added, mut branch) = (start..self.facts.len(), branch.clone());
            self.work += 10 + branch.rows.len() as u64;
            self.assume(&mut branch, added.clone());
            let refutation = self.search(branch)?;
            let mut matters = false;
            refutation.each_fact(&self.products, &mut |fact| matters |= added.contains(&fact));
            if !matters {
                return Ok(refutation);
            }
            refuted.push((added, refutation));
        }
        let sides = refuted.try_into().map_err(|_| Stop::Undecided)?;
        Ok(Refutation::Branch(question, Box::<[_; 2]>::new(sides)))
    }

    /// New products of a row with a short row on the factors of the nonlinear monomials.
    fn broken_products(&mut self, branch: &mut Branch, model: &Model) -> Vec<usize> {
        let Some(degree) = self.nonlinear.last().map(|monomial| monomial.degree()) else {
            return Vec::new();
        };
        let factors = BTreeSet::from_iter(self.nonlinear.iter().flat_map(|m| m.factors()));
        let is_multiplier = |number: &usize| {
            let row = self.row(*number);
            let mut unknowns = row
                .terms()
                .iter()
                .flat_map(|(monomial, _)| monomial.factors());
            row.degree() == 1 && row.terms().len() <= 3 && unknowns.all(|x| factors.contains(&x))
        };
        let mut multipliers = Vec::from_iter(branch.rows.iter().copied().filter(is_multiplier));
        if degree > 2 {
            for (first, second) in self.nonlinear.clone().iter().flat_map(|m| pairs(*m)) {
                multipliers.extend(
                    self.product(first, second)
                        .filter(|new| !multipliers.contains(new)),
                );
            }
        }
        let mut broken = Vec::new();
        for &multiplier in &multipliers {
            let by = self.row(multiplier).clone();
            for &number in &branch.rows {
                let row = self.row(number);
                if row.degree() + by.degree() > degree {
                    continue;
                }
                let times =
                    |m: Monomial| by.value(|n| m.times(n).map_or(0.0, |both| model.value(both)));
                if row.value(times) < -1e-7 && !branch.multiplied.contains(&(number, multiplier)) {
                    broken.push((by.terms().len(), number, multiplier));
                }
            }
            self.work += branch.rows.len() as u64;
        }
        broken.sort_unstable();
        broken.truncate(PRODUCTS_AT_ONCE);
        branch
            .multiplied
            .extend(broken.iter().map(|(_, row, by)| (*row, *by)));
        broken
            .into_iter()
            .filter_map(|(_, row, by)| self.product(row, by))
            .collect()
    }

    fn product(&mut self, left: usize, right: usize) -> Option<usize> {
        let same = self
            .products
            .iter()
            .filter(|(_, factors)| **factors == (left, right));
        if let Some(number) = same.map(|(number, _)| *number).min() {
            return Some(number);
        }
        let product = self.row(left).times(self.row(right))?;
        self.facts.push(Rc::new(Fact::Row(product)));
        self.products.insert(self.facts.len() - 1, (left, right));
        Some(self.facts.len() - 1)
    }

    /// A bound that the values meet on neither side.
    fn fraction(&self, model: &Model) -> Option<Bound> {
        let value = |unknown: usize| model.value(Monomial::of(unknown));
        let cut = |unknown: usize, other: Option<usize>| {
            let gap = value(unknown) - other.map_or(0.0, value);
            let by = gap.floor() as u64;
            (gap > 0.0 && (gap - gap.round()).abs() > 1e-6).then_some(Bound { unknown, other, by })
        };
        let linear = model.0.keys().filter(|monomial| monomial.degree() == 1);
        let unknowns = BTreeSet::from_iter(linear.flat_map(|monomial| monomial.factors()));
        let quotients = || self.quotients.iter().copied();
        let mut pairs = quotients().flat_map(|a| quotients().map(move |b| (a, b)));
        pairs.find_map(|(a, b)| cut(a, Some(b))).or_else(|| {
            quotients()
                .chain(unknowns)
                .find_map(|unknown| cut(unknown, None))
        })
    }

    /// A bound that pins a small factor of a product whose value is wrong.
    fn inconsistency(&self, branch: &Branch, model: &Model) -> Option<Bound> {
        let wrong = self
            .nonlinear
            .iter()
            .filter(|monomial| !model.is_consistent(**monomial));
        let bounds = wrong
            .flat_map(|monomial| monomial.factors())
            .flat_map(|unknown| {
                let value = model.value(Monomial::of(unknown));
                let limits = [value, value - 1.0].into_iter();
                let limits = limits.filter(move |by| *by >= 0.0 && value <= SMALL_FACTOR);
                limits.map(move |by| Bound {
                    unknown,
                    other: None,
                    by: by as u64,
                })
            });
        bounds
            .filter(|bound| !branch.decided.contains(bound))
            .min_by_key(|bound| bound.by)
    }
}

/// Each two factors of a monomial that has more.
fn pairs(monomial: Monomial) -> Vec<(usize, usize)> {
    let factors = Vec::from_iter(monomial.factors().filter(|_| monomial.degree() > 2));
    let after = |place: usize| {
        Vec::from_iter(
            factors[..place]
                .iter()
                .map(|first| (*first, factors[place])),
        )
    };
    (0..factors.len()).flat_map(after).collect()
}
