//! Equations and inequalities among the sizes of a node's fields that every reached version meets.

use std::collections::BTreeSet;

use super::amount::{Amount, Operation};
use super::layout::{Layout, measure};
use crate::check::lab::Lab;
use crate::eval::Value;

const LARGEST_FACTOR: u64 = 5;
const LARGEST_OFFSET: u64 = 4;
/// An inequality is believed if it is met with equality at so many different sizes.
const TIGHT_PLACES: usize = 3;

/// `left = factor * (sum of right) + offset`, or the same with `<=`, in the sizes of one case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub case: usize,
    pub left: usize,
    pub is_equation: bool,
    pub factor: u64,
    pub right: Vec<usize>,
    pub offset: u64,
}

impl Fact {
    pub fn limit(&self) -> Amount {
        let sizes = self
            .right
            .iter()
            .map(|size| Amount::Size(*size).times(self.factor));
        let terms = sizes.chain(Some(Amount::Number(self.offset)).filter(|_| self.offset > 0));
        terms
            .reduce(|sum, term| sum.with(Operation::Plus, term))
            .unwrap_or(Amount::Number(0))
    }

    pub fn limit_at(&self, sizes: &[u64]) -> u64 {
        self.factor * self.right.iter().map(|size| sizes[*size]).sum::<u64>() + self.offset
    }

    pub fn holds(&self, sizes: &[u64]) -> bool {
        let (left, limit) = (sizes[self.left], self.limit_at(sizes));
        left == limit || left < limit && !self.is_equation
    }

    /// Whether it only gives a size another name.
    pub fn is_alias(&self) -> bool {
        self.is_equation && self.right.len() <= 1
    }
}

/// Which of the facts a version breaks.
pub fn broken(lab: &mut Lab, layout: &Layout, facts: &[Fact], version: &Value) -> BTreeSet<usize> {
    let mut broken = BTreeSet::new();
    if !facts.is_empty() {
        layout.walk(version, None, |case, fields, _| {
            let sizes = measure(lab, &layout.cases[case].sizes, fields);
            broken.extend(
                (0..facts.len()).filter(|at| facts[*at].case == case && !facts[*at].holds(&sizes)),
            );
        });
    }
    broken
}

/// Aliases come first, then other equations, then inequalities.
pub fn guess(lab: &mut Lab, layout: &Layout, reached: &[Value]) -> Vec<Fact> {
    let mut points = vec![BTreeSet::new(); layout.cases.len()];
    for version in reached {
        layout.walk(version, None, |case, fields, _| {
            points[case].insert(measure(lab, &layout.cases[case].sizes, fields));
        });
    }
    let cases = points
        .iter()
        .enumerate()
        .filter(|(_, points)| points.len() >= 2 * TIGHT_PLACES);
    cases
        .flat_map(|(case, points)| of_case(layout, case, points))
        .collect()
}

fn of_case(layout: &Layout, case: usize, points: &BTreeSet<Vec<u64>>) -> Vec<Fact> {
    let tightest = |left: usize, is_equation: bool, factor: u64, right: &[usize]| {
        let mut fact = Fact {
            case,
            left,
            is_equation,
            factor,
            right: right.to_vec(),
            offset: 0,
        };
        fact.offset = points
            .iter()
            .map(|point| point[left].saturating_sub(fact.limit_at(point)))
            .max()?;
        let tight = points
            .iter()
            .filter(|point| point[left] == fact.limit_at(point));
        let is_met = BTreeSet::from_iter(tight.map(|point| point[left])).len() >= TIGHT_PLACES
            || right.is_empty();
        (fact.offset <= LARGEST_OFFSET && is_met && points.iter().all(|point| fact.holds(point)))
            .then_some(fact)
    };
    let sizes = &layout.cases[case].sizes;
    let mut free = Vec::from_iter(0..sizes.len());
    let mut facts = Vec::new();
    // A count is an alias of what it counts, and a measure of the user's is one of `length`.
    let mut order = free.clone();
    order.sort_by_key(|size| (!sizes[*size].gauge.is_count(), std::cmp::Reverse(*size)));
    for left in order {
        let mut others = free.iter().filter(|other| **other != left);
        let alias = tightest(left, true, 1, &[])
            .or_else(|| others.find_map(|other| tightest(left, true, 1, &[*other])));
        if let Some(alias) = alias {
            free.retain(|size| *size != left);
            facts.extend(Some(alias).filter(|alias| {
                alias
                    .right
                    .iter()
                    .all(|other| sizes[*other].path != sizes[left].path)
            }));
        }
    }
    facts.sort_by_key(|fact| fact.left);
    let mut independent = free.clone();
    for &left in &free {
        let pairs = independent
            .iter()
            .flat_map(|a| independent.iter().map(move |b| [*a, *b]));
        let mut pairs = pairs.filter(|[a, b]| a < b && *a != left && *b != left);
        if let Some(sum) = pairs.find_map(|pair| tightest(left, true, 1, &pair)) {
            independent.retain(|size| *size != left);
            facts.push(sum);
        }
    }
    for &left in &independent {
        facts.extend(tightest(left, false, 1, &[]));
        for right in independent
            .iter()
            .filter(|right| sizes[**right].path != sizes[left].path)
        {
            facts.extend(
                (1..=LARGEST_FACTOR).find_map(|factor| tightest(left, false, factor, &[*right])),
            );
        }
    }
    facts
}
