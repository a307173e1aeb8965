//! Whether the cost per operation of a recipe's probe keeps rising with the size.

use super::operation::Structure;
use super::recipe::Recipe;
use super::trial::{self, Trial, Yardstick};
use super::variation;
use crate::check::lab::{Deadline, Lab};

const SIZES: [usize; 9] = [4, 8, 16, 32, 64, 128, 256, 512, 1024];
/// A smaller rise in the cost per operation counts as none.
pub const LEAST_RISE: f64 = 0.3;

/// A recipe whose probe gets dearer with the size, and its trials at four sizes or more.
pub struct Growth {
    pub recipe: Recipe,
    pub trials: Vec<(usize, Trial)>,
}

/// Whether the last costs per operation, at sizes that each multiply the one before by the same
/// factor, rise as a logarithm does or faster. Towards a limit, each rise is at most about half the
/// one before.
fn keeps_rising(rates: &[f64]) -> bool {
    let rises = Vec::from_iter(rates.windows(2).map(|pair| pair[1] - pair[0]));
    matches!(rises[..], [.., a, b, c] if a.min(b).min(c) >= LEAST_RISE && c >= 0.7 * a.max(b))
}

impl Growth {
    /// That of the first recipe that has any.
    pub fn first<'r, 'p>(
        lab: &mut Lab<'p>,
        structure: &Structure<'p>,
        recipes: impl IntoIterator<Item = &'r Recipe>,
        deadline: Deadline,
    ) -> Option<Growth> {
        let mut recipes = recipes.into_iter();
        recipes.find_map(|recipe| Growth::of(lab, structure, recipe, deadline))
    }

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
            if matches!(&trials[..], [.., (_, old), _, _] if trial.rate() < old.rate() + LEAST_RISE)
            {
                return None;
            }
            trials.push((n, trial));
        }
        // A cost that explodes reaches the step limit early, and shows itself at small sizes.
        while let 2..4 = trials.len() {
            let n = trials[0].0 / 2;
            let trial = trial::run(lab, structure, recipe, n, Yardstick::Operations)?;
            trials.insert(0, (n, trial));
        }
        // Wider steps even out a cost that rises in jumps.
        let stride = if trials.len() >= 7 { 2 } else { 1 };
        let rates = trials.iter().rev().step_by(stride).rev();
        let rates = Vec::from_iter(rates.map(|(_, trial)| trial.rate()));
        let recipe = recipe.clone();
        keeps_rising(&rates).then_some(Growth { recipe, trials })
    }

    /// Drops what the growth does not depend on.
    pub fn simplified<'p>(
        mut self,
        lab: &mut Lab<'p>,
        structure: &Structure<'p>,
        deadline: Deadline,
    ) -> Growth {
        while let Some(simpler) =
            Growth::first(lab, structure, &variation::simpler(&self.recipe), deadline)
        {
            self = simpler;
        }
        self
    }

    pub fn describe(&self, structure: &Structure) -> String {
        let stops_early = self.trials.iter().any(|(_, trial)| trial.stops_early);
        self.recipe.describe(structure, stops_early)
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
