//! The terms of which the fitted facts about a topic are sums.

use super::measures::{Measures, Tier};
use super::topic::{Subject, Topic};
use crate::reason::fit::separate::{FORBIDDEN, Inequality, Weights};
use crate::reason::logic::term::Definition;
use crate::reason::logic::term::{Origin, Term, Terms};
use crate::typed::tree::Prim;
use rustc_hash::FxHashSet;

const MOST_OF_ONE_PART: usize = 10;
/// How many measures of the inputs are multiplied or compared with each other.
const MOST_INPUTS: usize = 5;
/// How many of them have their logarithm, power or quotient taken.
const MOST_SCALED: usize = 3;

#[derive(Clone, Copy)]
pub struct Feature {
    pub term: Term,
    /// How much it counts against the simplicity of a fact.
    pub weight: f64,
    pub role: Role,
    /// It is a number that is passed or stored. Most are elements, and do not matter.
    pub is_number: bool,
    pub is_usual: bool,
    pub is_of_demand: bool,
}

impl Feature {
    fn derived(term: Term, weight: f64, is_usual: bool) -> Feature {
        Feature {
            term,
            weight,
            role: Role::Other,
            is_number: false,
            is_usual,
            is_of_demand: false,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A measure of a variable.
    Input,
    /// Anything else that is given, and a measure of the result of a run.
    Other,
    /// A measure of the result of a pure call, or of a join.
    Result,
    /// The cost, or a measure of the demand on an argument.
    Spent,
}

/// What a call yields comes last.
#[derive(Clone)]
pub struct Features(pub Vec<Feature>);

impl Features {
    pub fn new(terms: &Terms, measures: &Measures, topic: &Topic, tier: Tier) -> Features {
        let own = if tier == Tier::Products {
            Tier::Usual
        } else {
            tier
        };
        let recursed = topic.recursed(terms);
        let mut features: Vec<Feature> = Vec::new();
        let of = |part: Term, tier: Tier| match topic.value_of(terms, part) {
            Some(value) => measures.of_demand(part, value, tier),
            None => measures.of(part, tier),
        };
        let mut add = |parts: &[Term], weight: f64, role: Role| {
            for part in parts {
                let usual = of(*part, Tier::Usual);
                for term in of(*part, own).into_iter().take(MOST_OF_ONE_PART) {
                    let is_exempt =
                        recursed.contains(&term) || topic.outputs.first() == Some(&term);
                    let (is_usual, is_of_demand) =
                        (usual.contains(&term), terms.sort(*part).is_demand());
                    features.push(Feature {
                        term,
                        weight,
                        role,
                        is_number: !is_exempt && measures.is_pick(term),
                        is_usual,
                        is_of_demand,
                    });
                }
            }
        };
        // A flat demand is the result over again.
        let is_result = |var: &Term| {
            topic.fits.iter().any(|fit| fit.0 == *var) && !terms.sort(*var).is_demand()
        };
        let given = Vec::from_iter(topic.vars.iter().copied().filter(|var| !is_result(var)));
        match (&topic.subject, &given[..]) {
            (Subject::Join(..), &[_, a, b]) => {
                add(&[a, b], 1.0, Role::Input);
                add(&[terms.lub(a, b)], 1.0, Role::Result);
                let pairs = of(a, own).into_iter().zip(of(b, own));
                let larger = |(a, b)| Feature::derived(terms.prim(Prim::Max, [a, b]), 1.1, true);
                features.splice(..0, pairs.map(larger));
            }
            _ if topic.run.is_some() => {
                add(&given, 1.0, Role::Input);
                add(&topic.calls, 1.4, Role::Other);
                add(
                    &Vec::from_iter(topic.outputs.iter().rev().copied()),
                    1.0,
                    Role::Spent,
                );
            }
            _ => {
                add(&given, 1.0, Role::Input);
                add(&topic.calls, 1.0, Role::Result);
            }
        }
        // The distance between two numbers, as in a range, is no sum of their measures.
        let distance = topic.descent.filter(|_| {
            recursed.len() > 1 && recursed.iter().all(|var| terms.sort(*var).ty().is_strict())
        });
        let distance = distance.map(|descent| Feature {
            role: Role::Input,
            ..Feature::derived(terms.normal(descent.measure), 1.0, true)
        });
        features.splice(..0, distance);
        let mut seen = FxHashSet::default();
        features.retain(|feature| seen.insert(feature.term));
        Features(features)
    }

    pub fn terms(&self) -> Vec<Term> {
        self.0.iter().map(|feature| feature.term).collect()
    }

    pub fn those(&self, keeps: impl FnMut(&Feature) -> bool) -> Features {
        Features(self.0.iter().copied().filter(keeps).collect())
    }

    pub fn inputs(&self) -> Vec<Term> {
        let inputs = self
            .0
            .iter()
            .filter(|feature| feature.role == Role::Input && feature.is_usual);
        inputs
            .map(|feature| feature.term)
            .take(MOST_INPUTS)
            .collect()
    }

    /// Adds the features of a tier that are no measure of one part. Among the products, a logarithm,
    /// a power or a quotient has to be one that `is_present`.
    pub fn derive(
        &mut self,
        terms: &Terms,
        measures: &Measures,
        tier: Tier,
        is_present: &dyn Fn(Term) -> bool,
    ) {
        let (inputs, mut found) = (self.inputs(), Vec::new());
        let log = |input: Term| terms.prim(Prim::Log2, [input]);
        for input in inputs.iter().copied().take(MOST_SCALED) {
            if measures.operations.contains(&Prim::Log2) {
                found.extend([log(input), log(terms.add(input, terms.nat(1)))]);
            }
            if measures.operations.contains(&Prim::Pow) {
                found.push(terms.prim(Prim::Pow, [terms.nat(2), input]));
            }
            let divisors = measures.divisors.iter().filter(|_| tier == Tier::Products);
            found.extend(divisors.map(|by| terms.prim(Prim::Div, [input, *by])));
        }
        found.retain(|term| tier == Tier::Rare || tier == Tier::Products && is_present(*term));
        let factors = [&inputs[..], &found].concat();
        for (place, first) in inputs.iter().enumerate().filter(|_| tier == Tier::Products) {
            let others = factors[place..].iter();
            found.extend(others.map(|second| terms.mul(*first, *second)));
        }
        found.retain(|term| self.0.iter().all(|feature| feature.term != *term));
        self.0.splice(
            ..0,
            found
                .into_iter()
                .map(|term| Feature::derived(term, 1.5, false)),
        );
    }

    /// The measures of the arguments, and last the amortized cost of a run that has to do with the
    /// potential.
    pub fn amortized(&self, terms: &Terms) -> Option<Features> {
        let is_potential = |feature: &&Feature| {
            let is_own = |called: &Definition| {
                matches!(called.origin, Origin::Potential | Origin::Helper(_))
            };
            let mut parts = terms
                .reachable(&[feature.term], |called| !is_own(called))
                .into_iter();
            parts.any(|part| {
                terms
                    .called(part)
                    .is_some_and(|(_, called)| is_own(&called))
            })
        };
        let potentials = self
            .0
            .iter()
            .filter(|feature| feature.is_of_demand)
            .filter(is_potential);
        let (passed, earned): (Vec<&Feature>, Vec<_>) =
            potentials.partition(|feature| feature.role == Role::Spent);
        let cost = self.0.last().filter(|_| passed.len() + earned.len() > 0)?;
        let [spent, earned] = [[vec![cost], passed].concat(), earned]
            .map(|all| terms.sum(all.iter().map(|feature| feature.term)));
        let mut features =
            self.those(|feature| feature.role == Role::Input && !feature.is_of_demand);
        features.0.push(Feature {
            term: terms.prim(Prim::Sub, [spent, earned]),
            ..*cost
        });
        Some(features)
    }

    /// If `is_upper`, what a run spends is bounded from above only.
    pub fn weights(&self, is_upper: bool) -> Vec<Weights> {
        let larger = |feature: &Feature| {
            if is_upper && feature.role == Role::Spent {
                FORBIDDEN
            } else {
                feature.weight
            }
        };
        self.0
            .iter()
            .map(|feature| [feature.weight, larger(feature)])
            .collect()
    }

    /// The inequality with no negative coefficient, and with what is yielded on the left.
    pub fn statement(&self, terms: &Terms, inequality: &Inequality) -> Term {
        let side = |sign: i64| {
            let scaled = self.terms().into_iter().zip(&inequality.coefficients).rev();
            let scaled = scaled.filter_map(|(feature, coefficient)| match coefficient * sign {
                ..=0 => None,
                1 => Some(feature),
                times => Some(terms.mul(terms.nat(times as u64), feature)),
            });
            let constant = u64::try_from(-inequality.bound * sign)
                .ok()
                .filter(|constant| *constant > 0);
            terms.sum(scaled.chain(constant.map(|constant| terms.nat(constant))))
        };
        let last = inequality
            .coefficients
            .iter()
            .rfind(|coefficient| **coefficient != 0);
        match (inequality.is_equation, last.map_or(1, |last| last.signum())) {
            (true, sign) => terms.equal(side(sign), side(-sign)),
            (false, _) => terms.le(side(1), side(-1)),
        }
    }
}
