//! Families of traces whose cost per operation keeps growing, so that no constant budget holds.

use serde::Serialize;

use super::climb::Climber;
use super::operation::Structure;
use super::recipe::Recipe;
use super::session::Session;
use super::trial::{self, Trial, Yardstick};
use super::{text, variation};
use crate::check::lab::{Deadline, Lab, Settings};
use crate::check::subject::Subject;
use crate::eval::Shape;

/// The sizes at which recipes compete, each with its share of the work of a search.
const CLIMBS: [(usize, f64); 2] = [(16, 0.3), (64, 0.4)];
const SIZES: [usize; 9] = [4, 8, 16, 32, 64, 128, 256, 512, 1024];
/// A member with more operations is not written out.
const MAX_PRINTED: usize = 80;
/// Measuring a member repeats its probe, which a trial does not.
const STEPS_PER_MEMBER: u64 = 3_000_000;

/// Traces of one pattern and growing size. The growth is measured, and not proved to go on.
#[derive(Clone, Debug, Serialize)]
pub struct Family {
    /// The pattern in words, in terms of `n`.
    pub description: String,
    /// At least three, by rising `n` and rising cost per operation.
    pub members: Vec<Member>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Member {
    pub n: usize,
    pub operations: usize,
    pub cost: u64,
    /// What `replay` reads, as in `q0 := empty; q1 := push q0 5`. Empty for a long trace, unless
    /// it is the first of its family.
    pub trace: String,
}

/// Looks for a family that no constant budgets can pay for. The file's budgets only say which
/// functions are operations. It needs [`crate::stack::on_large_stack`].
pub fn defeating_family(subject: Subject) -> Option<Family> {
    let lab = &mut Lab::new(subject, Settings::default());
    let structure = &Structure::new(lab, Shape::NAT)?;
    let mut climber = Climber::new(lab, structure, Yardstick::Operations)?;
    for (n, share) in CLIMBS {
        climber.climb(lab, n, lab.deadline(share), |_| {});
    }
    let deadline = lab.deadline(1.5);
    climber.leaders().iter().find_map(|leader| {
        let growth = Growth::of(lab, structure, &leader.recipe, deadline)?;
        growth.simplified(lab, structure).family(lab, structure)
    })
}

/// A recipe whose probe gets dearer with the size, and its trial at each size.
struct Growth {
    recipe: Recipe,
    trials: Vec<(usize, Trial)>,
}

fn rate(trial: &Trial) -> f64 {
    trial.cost as f64 / trial.allowed as f64
}

/// Whether the last costs per operation, at sizes that each multiply the one before by the same
/// factor, rise as a logarithm does or faster. Towards a limit, each rise is at most about half the
/// one before.
fn keeps_rising(rates: &[f64]) -> bool {
    let rises = Vec::from_iter(rates.windows(2).map(|pair| pair[1] - pair[0]));
    matches!(rises[..], [.., a, b, c] if a.min(b).min(c) >= 0.3 && c >= 0.7 * a.max(b))
}

impl Growth {
    fn of<'p>(
        lab: &mut Lab<'p>,
        structure: &Structure<'p>,
        recipe: &Recipe,
        deadline: Deadline,
    ) -> Option<Growth> {
        let mut trials: Vec<(usize, Trial)> = Vec::new();
        for n in SIZES {
            lab.before(deadline).then_some(())?;
            let trial = trial::run(lab, structure, recipe, n, Yardstick::Operations);
            let Some(trial) = trial.filter(|trial| trial.complete) else {
                break;
            };
            if matches!(&trials[..], [.., (_, old), _, _] if rate(&trial) <= rate(old)) {
                return None;
            }
            trials.push((n, trial));
        }
        // Wider steps even out a cost that rises in jumps.
        let stride = if trials.len() >= 7 { 2 } else { 1 };
        let rates = trials.iter().rev().step_by(stride).rev();
        let rates = Vec::from_iter(rates.map(|(_, trial)| rate(trial)));
        let recipe = recipe.clone();
        keeps_rising(&rates).then_some(Growth { recipe, trials })
    }

    /// Drops what the growth does not depend on.
    fn simplified<'p>(mut self, lab: &mut Lab<'p>, structure: &Structure<'p>) -> Growth {
        let deadline = lab.deadline(1.0);
        let (n, trial) = &self.trials[3];
        let (n, enough) = (*n, rate(trial) / 4.0);
        while let Some(simpler) = variation::simpler(&self.recipe).iter().find_map(|recipe| {
            lab.before(deadline).then_some(())?;
            let trial = trial::run(lab, structure, recipe, n, Yardstick::Operations)?;
            (rate(&trial) >= enough).then(|| Growth::of(lab, structure, recipe, deadline))?
        }) {
            self = simpler;
        }
        self
    }

    fn family<'p>(&self, lab: &mut Lab<'p>, structure: &Structure<'p>) -> Option<Family> {
        let mut members: Vec<Member> = Vec::new();
        let mut stops_early = false;
        for (n, trial) in &self.trials {
            // As many steps of probes as of the build, which then only halves the rate.
            let steps = trial.steps(((trial.build.len() - 1) / trial.probe.len()).max(2));
            let operations = steps.len();
            let trace = match members.is_empty() || operations <= MAX_PRINTED {
                true => text::statements(lab.subject.printer(), structure, &steps).join("; "),
                false => String::new(),
            };
            let Some(cost) = lab.limited(STEPS_PER_MEMBER, |lab| {
                Session::of(lab, structure, steps)?.cost(operations).ok()
            }) else {
                break;
            };
            let is_below =
                |last: &Member| last.cost * (operations as u64) < cost * last.operations as u64;
            if members.last().is_none_or(is_below) {
                stops_early |= trial.stops_early;
                members.push(Member {
                    n: *n,
                    operations,
                    cost,
                    trace,
                });
            }
        }
        (members.len() >= 3).then(|| Family {
            description: self.recipe.describe(structure, stops_early),
            members,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::keeps_rising;

    #[test]
    fn a_logarithm_keeps_rising_and_a_cost_with_a_limit_does_not() {
        assert!(keeps_rising(&[3.0, 4.0, 5.0, 6.0]));
        assert!(keeps_rising(&[4.0, 8.0, 16.0, 32.0]));
        assert!(!keeps_rising(&[4.0, 12.0, 16.0, 18.0]));
        assert!(!keeps_rising(&[3.0, 3.0, 3.0, 9.0]));
        assert!(!keeps_rising(&[4.0, 8.0, 16.0]));
    }
}
