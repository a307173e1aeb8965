//! Attacks the budgets with recipes: finds a probe that costs more than its budget, and repeats it
//! until the whole trace does.

use super::climb::Climber;
use super::counterexample::Excess;
use super::growth::{Growth, LEAST_RISE};
use super::operation::Structure;
use super::recipe::Recipe;
use super::trial::{self, Trial, Yardstick};
use super::variation::Variations;
use crate::check::lab::Lab;
use crate::check::properties::Verdict;
use crate::check::tally::Tally;

/// The sizes at which recipes compete, each with its share of the work of a search.
const CLIMBS: [(usize, f64); 3] = [(12, 0.5), (40, 0.6), (160, 0.4)];
/// The share for taking the leaders to greater sizes, and the greatest at effort 1.
const PURSUIT: (f64, usize) = (2.0, 32_768);
/// From this size on, a pursuit goes straight to where it expects this share of the budget.
const SETTLED: usize = 2_560;
const TARGET: f64 = 1.04;
/// The share for finding a cost that keeps rising under constant budgets.
const SUSPICION: f64 = 0.5;

/// A trace that costs more than its budget. Without one, `tally` may get a doubt.
pub fn attack<'p>(
    lab: &mut Lab<'p>,
    structure: &Structure<'p>,
    tally: &mut Tally,
) -> Option<Excess> {
    let mut climber = Climber::new(lab, structure, Yardstick::Budgets)?;
    let mut record = |trial: &Trial| {
        let length = trial.build.len() + trial.probe.len();
        tally.record(Verdict::Truth(true), length as u64);
    };
    for (n, share) in CLIMBS {
        climber.climb(lab, n, lab.deadline(share), &mut record);
        let leaders = climber.leaders().into_iter();
        let excessive = leaders.filter(|leader| leader.trial.exceeds()).take(4);
        let found = excessive.filter_map(|leader| Excess::of(lab, structure, &leader.trial));
        if let Some(shortest) = found.min_by_key(|excess| excess.sample.length) {
            return Some(shortest);
        }
    }
    let leaders = climber.leaders();
    let recipes = Vec::from_iter(leaders.iter().map(|leader| &leader.recipe));
    if let Some(found) = pursue(lab, structure, &recipes, &mut record) {
        return Some(found);
    }
    // What leads at small sizes need not be what grows fastest.
    let growth = growth_under_constants(lab, structure, &recipes)?;
    let found = pursue(lab, structure, &[&growth.recipe], record);
    tally.doubt = found.is_none().then(|| doubt(structure, &growth));
    found
}

/// A recipe on its way to greater sizes.
struct Runner<'r> {
    recipe: &'r Recipe,
    /// The size to try next.
    n: usize,
    /// The size that was tried last, and the share of the budget that the probe used there.
    last: Option<(usize, f64)>,
    /// Its cost per operation there.
    rate: f64,
}

/// Takes recipes to greater sizes for as long as they are on course to exceed their budgets.
fn pursue<'p>(
    lab: &mut Lab<'p>,
    structure: &Structure<'p>,
    recipes: &[&Recipe],
    mut record: impl FnMut(&Trial),
) -> Option<Excess> {
    let (deadline, greatest) = (lab.deadline(PURSUIT.0), lab.reach(PURSUIT.1));
    let mut running = Vec::from_iter(recipes.iter().map(|recipe| Runner {
        recipe,
        n: CLIMBS[1].0,
        last: None,
        rate: 0.0,
    }));
    // The cheap trials come first. After them, the recipe that is nearest to its budget does.
    let urgency = |runner: &Runner| match runner.last {
        Some((_, share)) if runner.n > CLIMBS[2].0 => share,
        _ => f64::INFINITY,
    };
    while lab.before(deadline) {
        running.sort_by(|a, b| urgency(a).total_cmp(&urgency(b)));
        let Runner {
            recipe,
            n,
            last,
            rate,
        } = running.pop()?;
        let Some(trial) = trial::run(lab, structure, recipe, n, Yardstick::Budgets) else {
            continue;
        };
        record(&trial);
        if let Some(found) = Excess::of(lab, structure, &trial) {
            return Some(found);
        }
        let share = trial.cost as f64 / trial.allowed.max(1) as f64;
        if trial.complete && trial.rate() >= rate + LEAST_RISE {
            running.extend(next_size(last, (n, share), greatest).map(|next| Runner {
                recipe,
                n: next,
                last: Some((n, share)),
                rate: trial.rate(),
            }));
        }
    }
    None
}

/// Where to try a recipe next, going by its shares of the budget at two sizes. `None` if it would
/// not pass the budget by the size `greatest`.
fn next_size(
    last: Option<(usize, f64)>,
    (n, share): (usize, f64),
    greatest: usize,
) -> Option<usize> {
    let Some((m, before)) = last else {
        return Some(4 * n);
    };
    // Early on a cost is taken to grow as a power might, and later as a logarithm does.
    let intervals = match n < SETTLED {
        true => (TARGET / share).ln() / (share / before).ln(),
        false => (TARGET - share) / (share - before),
    };
    let needed = n as f64 * (n as f64 / m as f64).powf(intervals);
    let next = if n < SETTLED {
        4 * n
    } else {
        (needed as usize).max(2 * n)
    };
    (share > before && needed <= greatest as f64 && next <= greatest).then_some(next)
}

/// A probe whose cost keeps rising though its operations have constant budgets.
fn growth_under_constants<'p>(
    lab: &mut Lab<'p>,
    structure: &Structure<'p>,
    recipes: &[&Recipe],
) -> Option<Growth> {
    let is_constant = |recipe: &Recipe| {
        let mut moves = recipe.probe.iter().flat_map(|phase| &phase.motif);
        moves.all(|taken| {
            !structure.operations[taken.operation]
                .in_budget
                .contains(&true)
        })
    };
    let basic = Variations::new(lab, structure)?.basic();
    let all = basic.iter().chain(recipes.iter().copied());
    let constant = all.filter(|recipe| is_constant(recipe));
    let growth = Growth::first(lab, structure, constant, lab.deadline(SUSPICION))?;
    Some(growth.simplified(lab, structure, lab.deadline(1.0)))
}

/// The size at which such a cost passes its budget may be beyond any trace that can be run.
fn doubt(structure: &Structure, growth: &Growth) -> String {
    let rates = growth.trials.iter().step_by(growth.trials.len() / 4);
    let rates = rates.map(|(n, trial)| format!("{:.1} at n = {n}", trial.rate()));
    format!(
        "the budgets are constant, but the cost per operation keeps rising:\n{}\nfor {}",
        Vec::from_iter(rates).join(", "),
        growth.describe(structure)
    )
}
