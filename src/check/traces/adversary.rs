//! Attacks the budgets with recipes: finds a probe that costs more than its budget, and repeats it
//! until the whole trace does.

use super::climb::Climber;
use super::growth::Growth;
use super::operation::Structure;
use super::recipe::Recipe;
use super::session::Session;
use super::step::{Sample, Step};
use super::trial::{self, Trial, Yardstick};
use crate::check::lab::Lab;
use crate::check::properties::Verdict;
use crate::check::tally::Tally;

/// The sizes at which recipes compete, each with its share of the work of a search.
const CLIMBS: [(usize, f64); 3] = [(12, 0.5), (40, 0.6), (160, 0.4)];
/// The share for taking the leaders to greater sizes, and the greatest at effort 1.
const PURSUIT: (f64, usize) = (1.0, 10_240);
/// The share for finding a cost that keeps rising under constant budgets.
const SUSPICION: f64 = 0.3;
/// A longer counterexample is no use to a reader.
const MAX_LENGTH: usize = 100_000;
/// The step limit of a counterexample, under which `replay` accepts it too.
pub const STEPS_PER_COUNTEREXAMPLE: u64 = crate::eval::DEFAULT_STEPS / 2;

/// A trace that costs more than its budget. Without one, `tally` may get a doubt.
pub fn attack<'p>(
    lab: &mut Lab<'p>,
    structure: &Structure<'p>,
    tally: &mut Tally,
) -> Option<(Vec<Step>, Sample)> {
    let mut climber = Climber::new(lab, structure, Yardstick::Budgets)?;
    let mut record = |trial: &Trial| {
        let length = trial.build.len() + trial.probe.len();
        tally.record(Verdict::Truth(true), length as u64);
    };
    for (n, share) in CLIMBS {
        climber.climb(lab, n, lab.deadline(share), &mut record);
        let leaders = climber.leaders().into_iter();
        let excessive = leaders.filter(|leader| leader.trial.exceeds()).take(4);
        let found = excessive.filter_map(|leader| counterexample(lab, structure, &leader.trial));
        if let Some(shortest) = found.min_by_key(|(steps, _)| steps.len()) {
            return Some(shortest);
        }
    }
    let leaders = climber.leaders();
    let recipes = Vec::from_iter(leaders.iter().map(|leader| &leader.recipe));
    let found = pursue(lab, structure, &recipes, record);
    if found.is_none() {
        tally.doubt = doubt(lab, structure, &recipes);
    }
    found
}

/// Takes to ever greater sizes the recipe that is on course to use the most of its budget.
fn pursue<'p>(
    lab: &mut Lab<'p>,
    structure: &Structure<'p>,
    recipes: &[&Recipe],
    mut record: impl FnMut(&Trial),
) -> Option<(Vec<Step>, Sample)> {
    let (deadline, greatest) = (lab.deadline(PURSUIT.0), lab.reach(PURSUIT.1));
    // Each with its next size, its share of the budget so far, and the share that it is heading for.
    let start = |recipe| (recipe, CLIMBS[1].0, None, f64::INFINITY);
    let mut running = Vec::from_iter(recipes.iter().copied().rev().map(start));
    while lab.before(deadline) {
        let (recipe, n, before, _) = running.pop()?;
        let Some(trial) = trial::run(lab, structure, recipe, n, Yardstick::Budgets) else {
            continue;
        };
        record(&trial);
        if let Some(found) = counterexample(lab, structure, &trial) {
            return Some(found);
        }
        let share = trial.cost as f64 / trial.allowed.max(1) as f64;
        let sizes_left = f64::from((greatest / n).max(1).ilog(4));
        let heading = before.map_or(f64::INFINITY, |before: f64| {
            let by_ratio = (share / before).powf(sizes_left) * share;
            if share > before { by_ratio } else { 0.0 }
        });
        if trial.complete && sizes_left > 0.0 && heading > 1.0 {
            // One that has not been measured twice goes first.
            let rank = if before.is_some() { share } else { heading };
            running.push((recipe, 4 * n, Some(share), rank));
            running.sort_by(|a, b| a.3.total_cmp(&b.3));
        }
    }
    None
}

/// Repeats the probe as often as it takes, and measures the trace as a whole.
fn counterexample<'p>(
    lab: &mut Lab<'p>,
    structure: &Structure<'p>,
    trial: &Trial,
) -> Option<(Vec<Step>, Sample)> {
    let gain = trial.exceeds().then(|| trial.cost - trial.allowed)?;
    lab.limited(STEPS_PER_COUNTEREXAMPLE, |lab| {
        let mut measure = |steps| {
            let mut session = Session::of(lab, structure, steps)?;
            let sample = session.sample().ok()?;
            Some((session.steps, sample))
        };
        let (steps, once) = measure(trial.steps(1))?;
        let Some(saved) = once.budget.checked_sub(once.cost) else {
            return Some((steps, once));
        };
        let most = MAX_LENGTH.saturating_sub(trial.build.len()) / trial.probe.len();
        let repetitions = (saved / gain).saturating_add(2);
        let steps = (repetitions <= most as u64).then(|| trial.steps(repetitions as usize))?;
        measure(steps).filter(|(_, sample)| sample.cost > sample.budget)
    })
}

/// Tells of operations with constant budgets whose cost keeps rising. The size at which it would
/// pass them may be beyond any trace that can be run.
fn doubt<'p>(lab: &mut Lab<'p>, structure: &Structure<'p>, recipes: &[&Recipe]) -> Option<String> {
    let deadline = lab.deadline(SUSPICION);
    let is_constant = |recipe: &Recipe| {
        let mut moves = recipe.probe.iter().flat_map(|phase| &phase.motif);
        moves.all(|taken| {
            !structure.operations[taken.operation]
                .in_budget
                .contains(&true)
        })
    };
    let mut constant = recipes.iter().filter(|recipe| is_constant(recipe));
    let growth = constant.find_map(|recipe| Growth::of(lab, structure, recipe, deadline))?;
    let deadline = lab.deadline(SUSPICION);
    let growth = growth.simplified(lab, structure, deadline);
    let rates = growth.trials.iter().step_by(2);
    let rates = rates.map(|(n, trial)| format!("{:.1} at n = {n}", trial.rate()));
    Some(format!(
        "the budgets are constant, but the cost per operation keeps rising: {}\nthe trace is {}",
        Vec::from_iter(rates).join(", "),
        growth.describe(structure)
    ))
}
