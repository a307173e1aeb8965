//! For each family of terms, the potential with the least budgets that the observations allow.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::budget::{Budget, Growth};
use super::observations::Observation;
use super::terms::{Family, Kind, Term, Terms};
use crate::infer::fit::{self, Row};

/// A budget is constant if it suffices that it does on arguments of at most this many parts.
const SMALL: usize = 90;
/// The weight of a tick of budget. That of a term is its complexity.
const TICK: f64 = 1000.0;
/// How many proposals of one kind are kept.
const PER_KIND: usize = 2;

#[derive(Clone)]
pub struct Proposal {
    pub kind: Kind,
    pub potential: Vec<Term>,
    /// For each operation; that of one whose budget is given is 0.
    pub budgets: Vec<Budget>,
    pub weight: f64,
}

impl Proposal {
    pub fn is_constant(&self) -> bool {
        self.budgets.iter().all(Budget::is_constant)
    }
}

pub struct Proposer<'a> {
    pub terms: &'a Terms,
    pub growths: &'a [Option<Vec<Growth>>],
    pub observations: &'a [Observation],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Allowed {
    Constants,
    Sizes,
    Logarithms,
}

impl Proposer<'_> {
    /// The best first. Budgets grow only after all those that are constant.
    pub fn proposals(&self) -> Vec<Proposal> {
        let constant = |family: &Family| {
            let (all, small) = (self.fit(family, Allowed::Constants, usize::MAX)?, self.fit(family, Allowed::Constants, SMALL)?);
            let most = |proposal: &Proposal| proposal.budgets.iter().map(|budget| budget.constant).max().unwrap_or(0);
            (most(&all) <= most(&small) + most(&small) / 8).then_some(all)
        };
        let constants = best(self.terms.families.iter().filter_map(constant).collect());
        let is_promising = |family: &&Family| family.kind <= Kind::DemandedDigits || constants.is_empty() && family.members.len() > 1;
        let growing = self.terms.families.iter().filter(is_promising).flat_map(|family| {
            [Allowed::Logarithms, Allowed::Sizes].map(|allowed| self.fit(family, allowed, usize::MAX))
        });
        let growing = best(growing.flatten().filter(|proposal| !proposal.is_constant()).collect());
        [constants, growing].concat()
    }

    /// The unknowns are a multiple of each term, the greatest constant, and then for each operation
    /// its constant and its multiples.
    fn fit(&self, family: &Family, allowed: Allowed, largest: usize) -> Option<Proposal> {
        let terms = Vec::from_iter(family.members.iter().map(|member| &self.terms.all[*member]));
        let mut weights = Vec::from_iter(terms.iter().map(|term| term.amount.complexity() as f64));
        let greatest = weights.len();
        weights.push(TICK);
        let mut starts = Vec::new();
        for (operation, growths) in self.growths.iter().enumerate() {
            starts.push(weights.len());
            weights.push(if growths.is_some() { TICK } else { f64::INFINITY });
            for (at, growth) in growths.iter().flatten().enumerate().filter(|_| allowed != Allowed::Constants) {
                let is_allowed = allowed == Allowed::Logarithms || !growth.is_logarithm;
                weights.push(if is_allowed { TICK * self.typical(operation, at) } else { f64::INFINITY });
            }
        }
        starts.push(weights.len());
        let mut needs: IndexMap<Vec<i64>, i64, FxBuildHasher> = IndexMap::default();
        let mut row = vec![0; weights.len()];
        for observation in self.observations.iter().filter(|observation| observation.scale <= largest) {
            row.fill(0);
            row.iter_mut().zip(&family.members).for_each(|(entry, member)| *entry = observation.gained[*member].into());
            if let Some(operation) = observation.operation {
                let values = [1].iter().chain(&observation.growths);
                row[starts[operation]..starts[operation + 1]].iter_mut().zip(values).for_each(|(entry, value)| *entry = *value as i64);
            }
            match needs.get_mut(&row) {
                Some(need) => *need = observation.need.max(*need),
                None => _ = needs.insert(row.clone(), observation.need),
            }
        }
        for start in &starts[..self.growths.len()] {
            row.fill(0);
            (row[greatest], row[*start]) = (1, -1);
            needs.insert(row.clone(), 0);
        }
        let rows = Vec::from_iter(needs.into_iter().map(|(coefficients, need)| Row { coefficients, need }));
        let x = fit::least(&weights, &rows)?;
        let used = terms.iter().zip(&x).filter(|(_, times)| **times > 0);
        Some(Proposal {
            kind: family.kind,
            potential: used.map(|(term, times)| Term { case: term.case, amount: term.amount.clone().times(*times) }).collect(),
            budgets: starts.windows(2).map(|own| Budget { constant: x[own[0]], multiples: x[own[0] + 1..own[1]].to_vec() }).collect(),
            weight: weights.iter().zip(&x).filter(|(_, times)| **times > 0).map(|(weight, times)| weight * *times as f64).sum(),
        })
    }

    /// What a growth is worth in ticks. It is less than its largest value, or a constant would do.
    fn typical(&self, operation: usize, growth: usize) -> f64 {
        let own = self.observations.iter().filter(|observation| observation.operation == Some(operation));
        let largest = own.map(|observation| observation.growths[growth]).max().unwrap_or(0);
        1.5 * (largest as f64 + 1.0).sqrt() + growth as f64 / 100.0
    }
}

fn best(mut proposals: Vec<Proposal>) -> Vec<Proposal> {
    proposals.sort_by(|a, b| a.weight.total_cmp(&b.weight));
    let mut kept: Vec<Proposal> = Vec::new();
    for proposal in proposals {
        let is_new = kept.iter().all(|other| other.potential != proposal.potential || other.budgets != proposal.budgets);
        if is_new && kept.iter().filter(|other| other.kind == proposal.kind).count() < PER_KIND {
            kept.push(proposal);
        }
    }
    kept
}
