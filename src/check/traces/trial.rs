//! Follows a recipe at one size, and finds the version on which its probe is dearest.
//!
//! A step pays for the thunks that it suspends, so each repetition of a probe adds the same cost:
//! that of its own steps, run backwards from no demand. If that is above the probe's budget, enough
//! repetitions use up whatever the build has saved.

use super::operation::Structure;
use super::recipe::{Move, Numbers, Partner, Phase, Proportions, Recipe};
use super::session::Session;
use super::step::{Arg, Step, Version};
use crate::check::inputs::random::{Generator, Order, Style};
use crate::check::lab::Lab;
use crate::check::tally::compare_shares;
use crate::eval::{Shape, Stop, Value};

/// A trial at size `n` ends after this many steps for each unit of `n`, within these limits.
const STEPS_PER_SIZE: u64 = 2_000;
const MIN_STEPS: u64 = 40_000;
const MAX_STEPS: u64 = 12_000_000;
/// The size of a plain argument that is data, unless the recipe makes it grow.
const DATA_SIZE: usize = 2;

/// What the cost of a probe is compared with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Yardstick {
    Budgets,
    /// One for each operation.
    Operations,
}

/// A build, and a probe that follows it.
#[derive(Clone)]
pub struct Trial {
    pub build: Vec<Step>,
    pub probe: Vec<Step>,
    /// What each repetition of the probe costs, and what the yardstick allows it.
    pub cost: u64,
    pub allowed: u64,
    /// The operation that accounts for most of that cost.
    pub dearest: usize,
    /// Whether the build ends before the recipe's does.
    pub stops_early: bool,
    /// Whether the whole recipe was followed within the limits.
    pub complete: bool,
}

impl Trial {
    pub fn share(&self) -> (u64, u64) {
        (self.cost, self.allowed)
    }

    pub fn exceeds(&self) -> bool {
        self.cost > self.allowed
    }

    /// The cost per operation of the probe.
    pub fn rate(&self) -> f64 {
        self.cost as f64 / self.probe.len() as f64
    }

    /// The trace with this many repetitions of the probe.
    pub fn steps(&self, repetitions: usize) -> Vec<Step> {
        let (start, period) = (self.build.len(), self.probe.len());
        let copy =
            |count| (self.probe.iter()).map(move |step| step.repeated(start, count * period));
        let copies = (0..repetitions).flat_map(copy);
        self.build.iter().cloned().chain(copies).collect()
    }
}

/// `None` if no probe could be performed.
pub fn run<'p>(
    lab: &mut Lab<'p>,
    structure: &Structure<'p>,
    recipe: &Recipe,
    n: usize,
    yardstick: Yardstick,
) -> Option<Trial> {
    let limit = (STEPS_PER_SIZE * n as u64).clamp(MIN_STEPS, MAX_STEPS);
    lab.count(50);
    lab.limited(limit, |lab| {
        let phases = recipe.build.iter().chain(&recipe.probe);
        let mut cook = Cook {
            end: lab.work() + 4 * limit,
            session: Session::new(lab, structure),
            limit,
            probed: 0,
            recipe,
            n,
            yardstick,
            level: phases.map(|phase| phase.moves(n).count() as u64).sum(),
            place: Place::default(),
            best: None,
        };
        let complete = cook.follow().is_ok();
        let (length, mut trial) = cook.best?;
        trial.stops_early = length < cook.session.steps.len();
        trial.complete = complete;
        trial.build = cook.session.steps;
        trial.build.truncate(length);
        Some(trial)
    })
}

/// The versions that a move can take.
#[derive(Clone, Copy, Default)]
struct Place {
    current: Option<Version>,
    previous: Option<Version>,
    anchor: Option<Version>,
    /// How many moves led here.
    moves: u64,
}

struct Cook<'r, 's, 'p> {
    session: Session<'s, 'p>,
    recipe: &'r Recipe,
    n: usize,
    yardstick: Yardstick,
    /// The step limit, and how much of it the probes have used.
    limit: u64,
    probed: u64,
    /// The amount of work at which to give up.
    end: u64,
    /// Where rising and falling numbers start.
    level: u64,
    place: Place,
    /// The dearest probe so far, still without its build, which has this many steps.
    best: Option<(usize, Trial)>,
}

impl Cook<'_, '_, '_> {
    fn follow(&mut self) -> Result<(), Stop> {
        let recipe = self.recipe;
        self.seed()?;
        for (position, phase) in recipe.build.iter().enumerate() {
            let sweeps = position + 1 == recipe.build.len()
                && recipe.proportions() == Proportions::ShortProbe;
            self.place.anchor = self.place.current;
            let length = phase.moves(self.n).count() as u64;
            for (done, taken) in (0..).zip(phase.moves(self.n)) {
                // Dear probes are spaced out, so that steps are left to finish the build.
                if sweeps && self.probed <= self.limit / 8 * (length + 5 * done) / length {
                    self.probe()?;
                }
                self.advance(taken, true)?;
            }
        }
        self.probe()
    }

    fn seed(&mut self) -> Result<(), Stop> {
        let mut moves = self.recipe.seed.iter();
        moves.try_for_each(|taken| self.advance(taken, false))
    }

    fn phase(&mut self, phase: &Phase) -> Result<(), Stop> {
        self.place.anchor = self.place.current;
        let mut moves = phase.moves(self.n);
        moves.try_for_each(|taken| self.advance(taken, true))
    }

    /// Performs the probe, measures it, and takes it back.
    fn probe(&mut self) -> Result<(), Stop> {
        let (start, place) = (self.session.steps.len(), self.place);
        let mut phases = self.recipe.probe.iter();
        phases.try_for_each(|phase| self.phase(phase))?;
        let end = self.session.steps.len();
        self.probed += (start..end)
            .map(|step| self.session.work(step))
            .sum::<u64>();
        let costs = self.session.costs(start..end)?;
        let cost = costs.iter().sum();
        let mut allowed = 0u64;
        for step in start..end {
            self.keep_to_limit()?;
            allowed = allowed.saturating_add(match self.yardstick {
                Yardstick::Budgets => self.session.budget(step)?,
                Yardstick::Operations => 1,
            });
        }
        let probe = self.session.take_back(start);
        self.place = place;
        let beats = |best: &Trial| compare_shares((cost, allowed), best.share()).is_gt();
        if start < end && self.best.as_ref().is_none_or(|(_, best)| beats(best)) {
            let mut totals = vec![0; self.session.structure.operations.len()];
            for (step, cost) in probe.iter().zip(costs) {
                totals[step.operation] += cost;
            }
            let trial = Trial {
                dearest: (0..totals.len())
                    .max_by_key(|index| totals[*index])
                    .unwrap_or(0),
                build: Vec::new(),
                probe,
                cost,
                allowed,
                stops_early: false,
                complete: false,
            };
            self.best = Some((start, trial));
        }
        Ok(())
    }

    /// The evaluator has a limit of its own, but the budgets are not under it.
    fn keep_to_limit(&self) -> Result<(), Stop> {
        match self.session.lab.work() < self.end {
            true => Ok(()),
            false => Err(Stop::OutOfSteps { limit: self.end }),
        }
    }

    /// Performs a move, unless an argument cannot be had. The seed itself may not ask for a seed.
    fn advance(&mut self, taken: &Move, may_seed: bool) -> Result<(), Stop> {
        self.keep_to_limit()?;
        let operation = &self.session.structure.operations[taken.operation];
        let mut numbers = taken.numbers.iter();
        let mut args = Vec::new();
        for (position, shape) in operation.params.iter().enumerate() {
            let arg = match operation.inputs.iter().position(|input| *input == position) {
                Some(input) if input == taken.input => self.place.current.map(Arg::Version),
                Some(_) => self.partner(taken.partner, may_seed)?.map(Arg::Version),
                None => numbers.next().and_then(|kind| self.plain(*kind, *shape)),
            };
            let Some(arg) = arg else {
                return Ok(());
            };
            args.push(arg);
        }
        let step = self.session.steps.len();
        let operation = taken.operation;
        if self.session.perform(Step { operation, args })? {
            self.place.moves += 1;
            if let Some(made) = self.session.versions(step).take(taken.output + 1).last() {
                self.place.previous = self.place.current.replace(made);
            }
        }
        Ok(())
    }

    fn partner(&mut self, partner: Partner, may_seed: bool) -> Result<Option<Version>, Stop> {
        let place = self.place;
        let version = match partner {
            Partner::Previous => place.previous,
            Partner::Anchor => place.anchor,
            Partner::Fresh if may_seed => {
                self.seed()?;
                std::mem::replace(&mut self.place, place).current
            }
            Partner::Same | Partner::Fresh => None,
        };
        Ok(version.or(place.current))
    }

    fn plain(&mut self, numbers: Numbers, shape: Shape) -> Option<Arg> {
        let (level, moves) = (self.level, self.place.moves);
        let (number, order) = match numbers {
            Numbers::Rising => (level + moves, Order::Ascending),
            Numbers::Falling => (level.saturating_sub(moves), Order::Descending),
            Numbers::Level => (level, Order::Equal),
            // A function of the place alone, so that a trial can be repeated.
            Numbers::Scattered => (
                fastrand::Rng::with_seed(moves).u64(..=2 * level),
                Order::Zigzag,
            ),
            Numbers::Fixed(number) => (number, Order::Ascending),
            // Nothing comes before the first move, which may still take data of any size.
            Numbers::Position(part) if moves == 0 => (self.n as u64 / part, Order::Descending),
            Numbers::Position(part) => (moves / part, Order::Descending),
        };
        let lab = &mut *self.session.lab;
        if lab.space.is_number(shape.bare()) {
            return Some(Arg::Plain(Value::Nat(number)));
        }
        let (size, base) = match numbers {
            Numbers::Fixed(_) | Numbers::Position(_) => (number.min(self.n as u64) as usize, 0),
            _ => (DATA_SIZE, number),
        };
        let mut generator = Generator::new(Style::regular(size, order, 0), &[]);
        generator.base = base;
        generator.value(lab, shape, size).map(Arg::Plain)
    }
}
