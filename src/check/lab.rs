//! What every search works with: the program, its evaluators, random numbers and a measure of work.

use crate::eval::Watch;
use std::rc::Rc;

use super::inputs::space::Space;
use super::subject::Subject;
use crate::eval::{Evaluator, Interpreter, Shapes};

/// The work that one search may do at effort 1. Work is counted and not timed, so that a seed
/// gives the same result on every machine.
const WORK_PER_SEARCH: f64 = 12e6;
/// The step limit of one case at effort 1.
const STEPS_PER_CASE: f64 = 1.5e6;
/// How many steps of the evaluator take as long as one of the interpreter, or as building one
/// part of a value.
const STEPS_PER_PART: u64 = 4;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub seed: u64,
    /// Scales the work of every search.
    pub effort: f64,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            seed: 0,
            effort: 1.0,
        }
    }
}

pub struct Lab<'p> {
    pub subject: Subject<'p>,
    pub evaluator: Evaluator<'p>,
    pub interpreter: Interpreter<'p>,
    pub shapes: Rc<Shapes<'p>>,
    pub space: Space<'p>,
    pub rng: fastrand::Rng,
    settings: Settings,
    max_steps: u64,
    parts: u64,
}

/// The amount of work at which a phase ends.
#[derive(Clone, Copy)]
pub struct Deadline(u64);

impl<'p> Lab<'p> {
    pub fn new(subject: Subject<'p>, settings: Settings) -> Lab<'p> {
        let steps = STEPS_PER_CASE * settings.effort.clamp(1.0, 16.0);
        let mut lab = Lab::with_limit(subject, settings, steps as u64);
        lab.evaluator.watch = Watch::Demanded;
        lab
    }

    /// Its evaluator goes on after `error`, as the theorems do.
    pub fn with_limit(subject: Subject<'p>, settings: Settings, max_steps: u64) -> Lab<'p> {
        let evaluator = Evaluator::new(subject.core, max_steps);
        Lab {
            subject,
            interpreter: Interpreter::new(subject.typed, max_steps),
            shapes: evaluator.shapes.clone(),
            space: Space::new(subject, evaluator.shapes.clone()),
            evaluator,
            rng: fastrand::Rng::with_seed(settings.seed),
            settings,
            max_steps,
            parts: 0,
        }
    }

    /// Restarts the random numbers, so that one search does not depend on those before it.
    pub fn reseed(&mut self) {
        self.rng.seed(self.settings.seed);
        self.interpreter.forget();
    }

    /// Runs `action` with another step limit on each case.
    pub fn limited<R>(&mut self, max_steps: u64, action: impl FnOnce(&mut Lab<'p>) -> R) -> R {
        let before = self.limit(max_steps);
        let result = action(self);
        self.limit(before);
        result
    }

    /// Sets the step limit, and returns what it was.
    fn limit(&mut self, max_steps: u64) -> u64 {
        self.evaluator.limit(max_steps);
        self.interpreter.limit(max_steps);
        std::mem::replace(&mut self.max_steps, max_steps)
    }

    /// Scales a size that grows with the effort, but more slowly.
    pub fn reach(&self, size: usize) -> usize {
        (size as f64 * self.settings.effort.clamp(1.0, 16.0).sqrt()) as usize
    }

    pub fn work(&self) -> u64 {
        self.evaluator.work() + STEPS_PER_PART * (self.interpreter.work() + self.parts)
    }

    /// Counts work on values that neither evaluator sees.
    pub fn count(&mut self, parts: usize) {
        self.parts += parts as u64;
    }

    /// A share of the work of one search.
    pub fn allowance(&self, share: f64) -> u64 {
        (WORK_PER_SEARCH * self.settings.effort * share) as u64
    }

    pub fn deadline(&self, share: f64) -> Deadline {
        Deadline(self.work().saturating_add(self.allowance(share)))
    }

    /// A counterexample is worth shrinking well however little effort went into finding it.
    pub fn shrinking_deadline(&self) -> Deadline {
        self.deadline(2.0 / self.settings.effort.min(1.0))
    }

    pub fn before(&self, deadline: Deadline) -> bool {
        self.work() < deadline.0
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        self.rng.choice(choices).cloned()
    }

    /// A number from 1 to `most`, as likely to lie in one power of two as in another.
    pub fn scale(&mut self, most: usize) -> usize {
        let most = most.max(1);
        let low = 1 << self.rng.u32(..=most.ilog2());
        self.rng.usize(low..=most.min(2 * low - 1))
    }
}
