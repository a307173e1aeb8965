//! For each family of terms, the potential with the least budgets that the observations allow.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::budget::{Budget, Growth};
use super::observations::Observation;
use super::terms::{Family, Kind, Term, Terms};
use crate::infer::fit::{self, Row};
use crate::infer::parallel;

/// The weight of a tick of budget. That of a term is its complexity.
const TICK: f64 = 1000.0;
/// What a growing term of a budget weighs, in ticks.
const LOGARITHM: f64 = 40.0;
const LINEAR: f64 = 120.0;
/// A potential with nothing to spare can be beyond the prover, so each is also fitted to costs that
/// are so many percent higher.
pub const MARGINS: [u64; 3] = [0, 25, 100];

#[derive(Clone)]
pub struct Proposal {
    pub kind: Kind,
pub margin: u64,
    pub potential: Vec<Term>,
    /// For each operation; that of one whose budget is given is 0.
    pub budgets: Vec<Budget>,
    pub weight: f64,
}

impl Proposal {
    /// How many of its budgets are not constant.
    pub fn growing(&self) -> usize {
        self.budgets.iter().filter(|budget| !budget.is_constant()).count()
    }
}

pub struct Proposer<'a> {
    pub terms: &'a Terms,
    pub growths: &'a [Option<Vec<Growth>>],
    pub observations: &'a [Observation],
}

/// What is asked of the budgets.
#[derive(Clone, Copy)]
enum Aim<'b> {
    /// Constants that cover the early observations.
    Early,
    /// To cover all observations with constants little above these, and with growth only if need be.
    All { early: &'b [Budget], has_logarithms: bool },
}

impl Proposer<'_> {
    /// The best first.
    pub fn proposals(&self) -> Vec<Proposal> {
        let families = &self.terms.families;
        let fits = parallel::map(MARGINS.len() * families.len(), |index| {
            let (margin, family) = (MARGINS[index / families.len()], &families[index % families.len()]);
            let early = &self.fit(family, margin, Aim::Early)?.budgets;
            let first = self.fit(family, margin, Aim::All { early, has_logarithms: true })?;
            let is_logarithmic = first.budgets.iter().zip(self.growths).any(|(budget, growths)| {
                budget.terms(growths.as_deref().unwrap_or_default()).any(|(growth, _)| growth.is_logarithm)
            });
            let second = is_logarithmic.then(|| self.fit(family, margin, Aim::All { early, has_logarithms: false }));
            Some([Some(first), second.flatten()])
        });
        best(fits.into_iter().flatten().flatten().flatten().collect())
    }

    /// The unknowns are a multiple of each term, the greatest constant, and then for each operation
    /// its constant and its multiples.
    fn fit(&self, family: &Family, margin: u64, aim: Aim) -> Option<Proposal> {
let terms = Vec::from_iter(family.members.iter().map(|member| &self.terms.all[*member]));
        let mut weights = Vec::from_iter(terms.iter().map(|term| term.amount.complexity() as f64));
        let greatest = weights.len();
        weights.push(TICK);
        let mut starts = Vec::new();
        for (operation, growths) in self.growths.iter().enumerate() {
            starts.push(weights.len());
            weights.push(if growths.is_some() { TICK } else { f64::INFINITY });
            if let Aim::All { has_logarithms, .. } = aim {
                weights.extend(growths.iter().flatten().enumerate().map(|(at, growth)| match growth.is_logarithm {
                    true if !has_logarithms => f64::INFINITY,
                    true => TICK * (LOGARITHM + self.spread(operation, at)),
                    false => TICK * (LINEAR + self.spread(operation, at)),
                }));
            }
        }
        starts.push(weights.len());
        let mut needs: IndexMap<Vec<i64>, i64, FxBuildHasher> = IndexMap::default();
        let mut row = vec![0; weights.len()];
        for observation in self.observations.iter().filter(|observation| observation.is_early || matches!(aim, Aim::All { .. })) {
            row.fill(0);
            row.iter_mut().zip(&family.members).for_each(|(entry, member)| *entry = observation.gained[*member].into());
            if let Some(operation) = observation.operation {
                let values = [1].iter().chain(&observation.growths);
                row[starts[operation]..starts[operation + 1]].iter_mut().zip(values).for_each(|(entry, value)| *entry = *value as i64);
            }
            let need = observation.need + (observation.cost * margin / 100) as i64;
            match needs.get_mut(&row) {
                Some(known) => *known = need.max(*known),
                None => _ = needs.insert(row.clone(), need),
            }
        }
        for (operation, start) in starts[..self.growths.len()].iter().enumerate() {
            row.fill(0);
            row[*start] = -1;
            if let Aim::All { early, .. } = aim {
                let early = early[operation].constant as i64;
                needs.insert(row.clone(), -early - early / 6);
            }
            row[greatest] = 1;
            needs.insert(row.clone(), 0);
        }
        let rows = Vec::from_iter(needs.into_iter().map(|(coefficients, need)| Row { coefficients, need }));
        let x = fit::least(&weights, &rows)?;
        let used = terms.iter().zip(&x).filter(|(_, times)| **times > 0);
        Some(Proposal {
            kind: family.kind, margin,
            potential: used.map(|(term, times)| Term { case: term.case, amount: term.amount.clone().times(*times) }).collect(),
            budgets: starts.windows(2).map(|own| Budget { constant: x[own[0]], multiples: x[own[0] + 1..own[1]].to_vec() }).collect(),
            weight: weights.iter().zip(&x).filter(|(_, times)| **times > 0).map(|(weight, times)| weight * *times as f64).sum(),
        })
    }

    /// Of two growths that will do, the one that stays smaller is better.
    fn spread(&self, operation: usize, growth: usize) -> f64 {
        let own = self.observations.iter().filter(|observation| observation.operation == Some(operation));
        let largest = own.map(|observation| observation.growths[growth]).max().unwrap_or(0);
        (largest as f64 + 1.0).ln() + growth as f64 / 100.0
    }
}

/// The best of each kind, margin and way of growing.
fn best(mut proposals: Vec<Proposal>) -> Vec<Proposal> {
    proposals.sort_by(|a, b| a.weight.total_cmp(&b.weight));
    let mut kept: Vec<Proposal> = Vec::new();
    for proposal in proposals {
        let is_new = kept.iter().all(|other| other.potential != proposal.potential || other.budgets != proposal.budgets);
        let class = |own: &Proposal| (own.kind, own.margin, own.budgets.iter().map(|budget| budget.multiples.iter().map(|times| *times > 0).collect()).collect::<Vec<Vec<bool>>>());
        if is_new && kept.iter().all(|other| class(other) != class(&proposal)) {
kept.push(proposal);
        }
    }
    kept
}
