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
const LOGARITHM: f64 = 3.0;
const LINEAR: f64 = 12.0;
const LAST_RESORT: f64 = 30.0;
/// A proposal is dropped if one in which as many budgets grow weighs so many times less.
const OUTCLASSED: f64 = 3.0;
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
    /// The budgets, with `+` after the constant of one that grows.
    pub fn summary(&self) -> String {
        let budgets = self.budgets.iter().map(|budget| {
            format!(
                "{}{}",
                budget.constant,
                if budget.is_constant() { "" } else { "+" }
            )
        });
        Vec::from_iter(budgets).join(", ")
    }

    /// How many of its budgets are not constant.
    pub fn growing(&self) -> usize {
        self.budgets
            .iter()
            .filter(|budget| !budget.is_constant())
            .count()
    }
}

pub struct Proposer<'a> {
    terms: &'a Terms,
    growths: &'a [Option<Vec<Growth>>],
    observations: &'a [Observation],
    /// What is added to the weight of each growth: of two that will do, the smaller is better.
    spreads: Vec<Vec<f64>>,
}

/// What is asked of the budgets.
#[derive(Clone, Copy)]
enum Aim<'b> {
    /// Constants that cover the early observations.
    Early,
    /// To cover all observations with constants little above these, and with growth only if need be.
    Capped(&'b [Budget]),
    /// To cover all observations, with growth where these have it.
    Growing {
        like: &'b [Budget],
        has_logarithms: bool,
    },
}

impl<'a> Proposer<'a> {
    pub fn new(
        terms: &'a Terms,
        growths: &'a [Option<Vec<Growth>>],
        observations: &'a [Observation],
    ) -> Proposer<'a> {
        let spread = |operation: usize, growth: usize| {
            let own = observations
                .iter()
                .filter(|observation| observation.operation == Some(operation));
            let largest = own
                .map(|observation| observation.growths[growth])
                .max()
                .unwrap_or(0);
            (largest as f64 + 1.0).ln() / 4.0 + growth as f64 / 100.0
        };
        let spreads = growths.iter().enumerate().map(|(operation, own)| {
            (0..own.iter().flatten().count())
                .map(|at| spread(operation, at))
                .collect()
        });
        Proposer {
            terms,
            growths,
            observations,
            spreads: spreads.collect(),
        }
    }

    /// The best first.
    pub fn proposals(&self) -> Vec<Proposal> {
        let families = &self.terms.families;
        let fits = parallel::map(MARGINS.len() * families.len(), |index| {
            let (margin, family) = (
                MARGINS[index / families.len()],
                &families[index % families.len()],
            );
            let early = &self.fit(family, margin, Aim::Early)?.budgets;
            let capped = self.fit(family, margin, Aim::Capped(early))?;
            if capped.growing() == 0 {
                return Some([Some(capped), None]);
            }
            let growing = |has_logarithms| {
                self.fit(
                    family,
                    margin,
                    Aim::Growing {
                        like: &capped.budgets,
                        has_logarithms,
                    },
                )
            };
            let first = growing(true)?;
            let logarithms = Vec::from_iter(first.budgets.iter().zip(self.growths).map(
                |(budget, growths)| {
                    Vec::from_iter(
                        budget
                            .terms(growths.as_deref().unwrap_or_default())
                            .map(|(growth, _)| growth.is_logarithm),
                    )
                },
            ));
            let second = logarithms
                .iter()
                .flatten()
                .any(|is_logarithm| *is_logarithm)
                .then(|| growing(false));
            // A logarithm beside a linear term only makes up for a constant.
            let is_mixed = logarithms
                .iter()
                .any(|own| own.contains(&true) && own.contains(&false));
            Some([Some(first).filter(|_| !is_mixed), second.flatten()])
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
            weights.push(if growths.is_some() {
                TICK
            } else {
                f64::INFINITY
            });
            weights.extend(growths.iter().flatten().enumerate().map(|(at, growth)| {
                let ticks = if growth.is_logarithm {
                    LOGARITHM
                } else {
                    LINEAR
                } + self.spreads[operation][at];
                match aim {
                    Aim::Capped(_) => TICK * LAST_RESORT * ticks,
                    Aim::Growing {
                        like,
                        has_logarithms,
                    } if !like[operation].is_constant()
                        && (has_logarithms || !growth.is_logarithm) =>
                    {
                        TICK * ticks
                    }
                    Aim::Early | Aim::Growing { .. } => f64::INFINITY,
                }
            }));
        }
        starts.push(weights.len());
        let mut needs: IndexMap<Vec<i64>, i64, FxBuildHasher> = IndexMap::default();
        let mut row = vec![0; weights.len()];
        for observation in self
            .observations
            .iter()
            .filter(|observation| observation.is_early || !matches!(aim, Aim::Early))
        {
            row.fill(0);
            row.iter_mut()
                .zip(&family.members)
                .for_each(|(entry, member)| *entry = observation.gained[*member].into());
            if let Some(operation) = observation.operation {
                let values = [1].iter().chain(&observation.growths);
                row[starts[operation]..starts[operation + 1]]
                    .iter_mut()
                    .zip(values)
                    .for_each(|(entry, value)| *entry = *value as i64);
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
            let cap = match aim {
                Aim::Capped(early) => Some(early[operation].constant * 7 / 6),
                Aim::Growing { like, .. } if like[operation].is_constant() => {
                    Some(like[operation].constant)
                }
                Aim::Early | Aim::Growing { .. } => None,
            };
            needs.extend(cap.map(|cap| (row.clone(), -(cap as i64))));
            row[greatest] = 1;
            needs.insert(row.clone(), 0);
        }
        let rows = Vec::from_iter(
            needs
                .into_iter()
                .map(|(coefficients, need)| Row { coefficients, need }),
        );
        let x = fit::least(&weights, &rows)?;
        let used = terms.iter().zip(&x).filter(|(_, times)| **times > 0);
        Some(Proposal {
            kind: family.kind,
            margin,
            potential: used
                .map(|(term, times)| Term {
                    case: term.case,
                    amount: term.amount.clone().times(*times),
                })
                .collect(),
            budgets: starts
                .windows(2)
                .map(|own| Budget {
                    constant: x[own[0]],
                    multiples: x[own[0] + 1..own[1]].to_vec(),
                })
                .collect(),
            weight: weights
                .iter()
                .zip(&x)
                .filter(|(_, times)| **times > 0)
                .map(|(weight, times)| weight * *times as f64)
                .sum(),
        })
    }
}

/// The best of each kind, margin and way of growing.
fn best(mut proposals: Vec<Proposal>) -> Vec<Proposal> {
    proposals.sort_by(|a, b| {
        a.growing()
            .cmp(&b.growing())
            .then(a.weight.total_cmp(&b.weight))
    });
    let mut kept: Vec<Proposal> = Vec::new();
    for proposal in proposals {
        let is_new = kept.iter().all(|other| {
            other.potential != proposal.potential || other.budgets != proposal.budgets
        });
        let class = |own: &Proposal| {
            (
                own.kind,
                own.margin,
                own.budgets
                    .iter()
                    .map(|budget| budget.multiples.iter().map(|times| *times > 0).collect())
                    .collect::<Vec<Vec<bool>>>(),
            )
        };
        let is_outclassed = proposal.kind != Kind::Given
            && kept.iter().any(|other| {
                other.growing() == proposal.growing() && OUTCLASSED * other.weight < proposal.weight
            });
        if is_new && !is_outclassed && kept.iter().all(|other| class(other) != class(&proposal)) {
            kept.push(proposal);
        }
    }
    kept
}
