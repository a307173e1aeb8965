//! The terms of which the fitted facts about a topic are sums.

use super::measures::{Measures, Tier};
use super::topic::{Subject, Topic};
use crate::reason::fit::separate::Inequality;
use crate::reason::logic::term::{Term, Terms};
use crate::typed::tree::Prim;

const MOST_FEATURES: usize = 26;
/// How many measures of the inputs are multiplied or compared with each other.
const MOST_INPUTS: usize = 5;

pub struct Features {
    /// What a call yields comes last.
    pub terms: Vec<Term>,
    /// How much each counts against the simplicity of a fact.
    pub weights: Vec<f64>,
    /// The usual measures of the variables.
    pub inputs: Vec<Term>,
}

impl Features {
    pub fn new(terms: &Terms, measures: &Measures, topic: &Topic, tier: Tier) -> Features {
        let all = |parts: &[Term], tier| Vec::from_iter(parts.iter().flat_map(|part| measures.of(*part, tier)));
        // A flat demand is the result over again.
        let is_result = |var: &Term| topic.fits.iter().any(|fit| fit.0 == *var) && !terms.sort(*var).is_demand();
        let mut given = Vec::from_iter(topic.vars.iter().copied().filter(|var| !is_result(var)));
        let mut yielded = Vec::from_iter(topic.outputs.iter().rev().copied());
        match topic.subject {
            Subject::Join(..) => yielded.push(terms.lub(given[1], given[2])),
            Subject::Call(_) | Subject::Both(..) => yielded.extend(&topic.calls),
            _ => {}
        }
        if let Subject::Join(..) = topic.subject {
            given.remove(0);
        }
        let mut inputs = all(&given, Tier::Usual);
        // Numbers that are only elements come last, since they seldom matter.
        inputs.sort_by_key(|input| terms.is_variable(*input) && topic.decreasing.is_none_or(|at| topic.vars[at] != *input));
        inputs.truncate(MOST_INPUTS);

        let own = if tier == Tier::Products { Tier::Usual } else { tier };
        let usual = [all(&given, Tier::Usual), all(&yielded, Tier::Usual)].concat();
        let weigh = |feature: Term| (feature, if usual.contains(&feature) { 1.0 } else { 1.2 });
        let mut features = Vec::from_iter(all(&given, own).into_iter().map(weigh));
        if topic.run.is_some() {
            features.extend(all(&topic.calls, own).into_iter().map(|feature| (feature, 1.4)));
        }
        if let [a, b] = given[..]
            && let Subject::Join(..) = topic.subject
        {
            let pairs = measures.of(a, own).into_iter().zip(measures.of(b, own));
            features.extend(pairs.map(|(a, b)| (terms.prim(Prim::Max, [a, b]), 1.1)));
        }
        features.extend(derived(terms, measures, &inputs, tier).into_iter().map(|feature| (feature, 1.5)));
        let yielded = all(&yielded, own);
        features.truncate(MOST_FEATURES.saturating_sub(yielded.len()).max(MOST_FEATURES / 2));
        features.extend(yielded.into_iter().rev().take(MOST_FEATURES / 2).rev().map(weigh));
        let mut seen = Vec::new();
        features.retain(|(feature, _)| !seen.contains(feature) && (seen.push(*feature), true).1);
        let (terms, weights) = features.into_iter().unzip();
        Features { terms, weights, inputs }
    }

    /// The inequality with no negative coefficient, and with what is yielded on the left.
    pub fn statement(&self, terms: &Terms, inequality: &Inequality) -> Term {
        let side = |sign: i64| {
            let scaled = self.terms.iter().zip(&inequality.coefficients).rev();
            let scaled = scaled.filter_map(|(feature, coefficient)| match coefficient * sign {
                ..=0 => None,
                1 => Some(*feature),
                times => Some(terms.mul(terms.nat(times as u64), *feature)),
            });
            let constant = u64::try_from(-inequality.bound * sign).ok().filter(|constant| *constant > 0);
            terms.sum(scaled.chain(constant.map(|constant| terms.nat(constant))))
        };
        let last = inequality.coefficients.iter().rfind(|coefficient| **coefficient != 0);
        match (inequality.is_equation, last.map_or(1, |last| last.signum())) {
            (true, sign) => terms.equal(side(sign), side(-sign)),
            (false, _) => terms.le(side(1), side(-1)),
        }
    }
}

/// The features of a tier that are no measure of one variable.
fn derived(terms: &Terms, measures: &Measures, inputs: &[Term], tier: Tier) -> Vec<Term> {
    let mut found = Vec::new();
    let has = |prim: Prim| measures.operations.contains(&prim);
    let log = |input: &Term| terms.prim(Prim::Log2, [*input]);
    if tier == Tier::Rare && has(Prim::Log2) {
        found.extend(inputs.iter().take(3).flat_map(|input| [log(input), log(&terms.add(*input, terms.nat(1)))]));
    }
    if tier == Tier::Rare && has(Prim::Pow) {
        found.extend(inputs.iter().take(3).map(|input| terms.prim(Prim::Pow, [terms.nat(2), *input])));
    }
    if tier == Tier::Products {
        for (place, first) in inputs.iter().enumerate() {
            found.extend(inputs[place..].iter().map(|second| terms.mul(*first, *second)));
        }
    }
    found
}
