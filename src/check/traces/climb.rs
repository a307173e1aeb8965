//! Hill climbing on recipes, towards probes that cost the most for what they are allowed.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::operation::Structure;
use super::recipe::{Proportions, Recipe};
use super::trial::{self, Trial, Yardstick};
use super::variation::Variations;
use crate::check::lab::{Deadline, Lab};
use crate::check::tally::compare_shares;

/// The dearest and the last operation of a probe, and the recipe's proportions. Each kind keeps its
/// own best recipe, or an operation with a tight budget would crowd out one whose cost still grows.
type Kind = (usize, usize, Proportions);

pub struct Leader {
    pub recipe: Recipe,
    pub trial: Trial,
}

pub struct Climber<'s, 'p> {
    structure: &'s Structure<'p>,
    variations: Variations<'s, 'p>,
    yardstick: Yardstick,
    leaders: BTreeMap<Kind, Leader>,
}

impl<'s, 'p> Climber<'s, 'p> {
    /// `None` if no operation makes a first version.
    pub fn new(lab: &Lab, structure: &'s Structure<'p>, yardstick: Yardstick) -> Option<Self> {
        Some(Climber {
            structure,
            variations: Variations::new(lab, structure)?,
            yardstick,
            leaders: BTreeMap::new(),
        })
    }

    /// The best recipe of each kind, the dearest first.
    pub fn leaders(&self) -> Vec<&Leader> {
        let mut leaders = Vec::from_iter(self.leaders.values());
        leaders.sort_by(|a, b| compare_shares(b.trial.share(), a.trial.share()));
        leaders
    }

    /// Tries at size `n` the leaders so far, then the basic recipes, then changes to the leaders.
    /// `observe` sees every trial.
    pub fn climb(
        &mut self,
        lab: &mut Lab<'p>,
        n: usize,
        deadline: Deadline,
        mut observe: impl FnMut(&Trial),
    ) {
        let earlier = Vec::from_iter(self.leaders().iter().map(|leader| leader.recipe.clone()));
        let mut waiting = earlier.into_iter().chain(self.variations.basic());
        let mut tried = FxHashSet::default();
        while lab.before(deadline) {
            lab.count(30);
            let recipe = waiting.next().unwrap_or_else(|| self.candidate(lab));
            if tried.insert(recipe.clone())
                && let Some(trial) = trial::run(lab, self.structure, &recipe, n, self.yardstick)
            {
                observe(&trial);
                self.consider(Leader { recipe, trial });
            }
        }
    }

    fn candidate(&self, lab: &mut Lab) -> Recipe {
        let leaders = self.leaders();
        if leaders.is_empty() || lab.chance(15) {
            return self.variations.random(lab);
        }
        let rank = lab.scale(leaders.len()) - 1;
        let recipe = &leaders[rank].recipe;
        if !lab.chance(25) {
            return self.variations.changed(lab, recipe);
        }
        // A build that makes one operation dear is a good place to try any other.
        let probe = match lab.chance(50) {
            true => leaders[lab.rng.usize(..leaders.len())].recipe.probe.clone(),
            false => self.variations.random(lab).probe,
        };
        Recipe {
            probe,
            ..recipe.clone()
        }
    }

    fn consider(&mut self, new: Leader) {
        let probe = &new.trial.probe;
        let last = probe[probe.len() - 1].operation;
        let kind = (new.trial.dearest, last, new.recipe.proportions());
        let loses = |old: &Leader| {
            let by_share = compare_shares(new.trial.share(), old.trial.share());
            let by_simplicity = old.recipe.complexity().cmp(&new.recipe.complexity());
            by_share.then(by_simplicity).is_ge()
        };
        if self.leaders.get(&kind).is_none_or(loses) {
            self.leaders.insert(kind, new);
        }
    }
}
