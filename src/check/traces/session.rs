//! Runs a trace: forwards one operation at a time, then backwards from the end, where nothing is
//! demanded of any version.

use crate::eval::Watch;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::operation::{Path, Structure};
use super::step::{Arg, Sample, Step, Version};
use crate::check::lab::Lab;
use crate::core::tree::CtorId;
use crate::eval::{Cell, Demand, Evaluated, Layer, Stop, Value};

struct Performed {
    call: Evaluated,
    /// `None` where the result has no version, as when it is `None` itself.
    outputs: Vec<Option<Cell>>,
    /// The steps of the forward pass, a hint of where the cost is.
    work: u64,
}

/// The demand on each version. One that is not listed is left unevaluated.
pub type Wanted = FxHashMap<Version, Demand>;

/// A trace that has been evaluated forwards.
pub struct Session<'s, 'p> {
    pub lab: &'s mut Lab<'p>,
    pub structure: &'s Structure<'p>,
    pub steps: Vec<Step>,
    performed: Vec<Performed>,
}

impl<'s, 'p> Session<'s, 'p> {
    pub fn new(lab: &'s mut Lab<'p>, structure: &'s Structure<'p>) -> Session<'s, 'p> {
        lab.evaluator.reset();
        Session {
            lab,
            structure,
            steps: Vec::new(),
            performed: Vec::new(),
        }
    }

    /// `None` if a step takes a version that does not exist, or evaluation stops.
    pub fn of(
        lab: &'s mut Lab<'p>,
        structure: &'s Structure<'p>,
        steps: Vec<Step>,
    ) -> Option<Self> {
        let mut session = Session::new(lab, structure);
        let performed = steps
            .into_iter()
            .all(|step| session.perform(step) == Ok(true));
        performed.then_some(session)
    }

    /// Removes the steps from `start` on.
    pub fn take_back(&mut self, start: usize) -> Vec<Step> {
        self.performed.truncate(start);
        self.steps.split_off(start)
    }

    pub fn cell(&self, version: Version) -> Option<Cell> {
        *self
            .performed
            .get(version.step)?
            .outputs
            .get(version.output)?
    }

    /// The versions that a step made.
    pub fn versions(&self, step: usize) -> impl Iterator<Item = Version> + '_ {
        let outputs = self.performed[step].outputs.iter().enumerate();
        outputs.filter_map(move |(output, cell)| cell.map(|_| Version { step, output }))
    }

    pub fn work(&self, step: usize) -> u64 {
        self.performed[step].work
    }

    /// The exact approximation of a step's result.
    pub fn result(&mut self, step: usize) -> Result<Value, Stop> {
        self.lab.evaluator.read(self.performed[step].call.result)
    }

    /// The pure value of a version.
    pub fn value(&mut self, version: Version) -> Result<Value, Stop> {
        let Some(cell) = self.cell(version) else {
            return Ok(Value::UNDEFINED);
        };
        let before = self.lab.evaluator.work();
        let value = self.lab.evaluator.read_pure(cell);
        self.lab
            .count((self.lab.evaluator.work() - before) as usize / 2);
        value
    }

    /// Adds a step, unless it fails or takes a version that does not exist. Returns whether it did.
    pub fn perform(&mut self, step: Step) -> Result<bool, Stop> {
        match self.insist(step) {
            Err(Stop::Failed(_)) => Ok(false),
            performed => performed,
        }
    }

    /// The same, but a step that fails is an error.
    pub fn insist(&mut self, step: Step) -> Result<bool, Stop> {
        let operation = &self.structure.operations[step.operation];
        self.lab.count(12);
        let mut args = Vec::new();
        for (arg, shape) in step.args.iter().zip(&operation.params) {
            args.push(match arg {
                Arg::Plain(value) => self.lab.evaluator.load(value, *shape)?,
                Arg::Version(version) => match self.cell(*version) {
                    Some(cell) => self.lab.evaluator.suspend(cell, shape.thunks)?,
                    None => return Ok(false),
                },
            });
        }
        let before = self.lab.evaluator.work();
        let watch = self.lab.evaluator.watch;
        if watch == Watch::Demanded {
            self.lab.evaluator.watch = Watch::Computed;
        }
        let call = self.lab.evaluator.call(operation.core, &args);
        self.lab.evaluator.watch = watch;
        let call = call?;
        self.follow(call.result, &root(operation.result.thunks))?;
        let outputs = operation
            .outputs
            .iter()
            .map(|(path, _)| self.follow(call.result, path));
        let outputs = outputs.collect::<Result<_, _>>()?;
        let work = self.lab.evaluator.work() - before;
        self.performed.push(Performed {
            call,
            outputs,
            work,
        });
        self.steps.push(step);
        Ok(true)
    }

    fn follow(&mut self, mut cell: Cell, path: &Path) -> Result<Option<Cell>, Stop> {
        let mut parts = Vec::new();
        for (expected, field) in path {
            parts.clear();
            match self.lab.evaluator.unfold(cell, &mut parts)? {
                Layer::Con(ctor) if ctor == *expected => cell = parts[*field],
                _ => return Ok(None),
            }
        }
        Ok(Some(cell))
    }

    pub fn budget(&mut self, step: usize) -> Result<u64, Stop> {
        let operation = &self.structure.operations[self.steps[step].operation];
        let mut args = Vec::new();
        for (position, needed) in operation.in_budget.iter().enumerate() {
            args.push(match &self.steps[step].args[position] {
                Arg::Plain(value) => value.clone(),
                Arg::Version(version) if *needed => {
                    match (operation.budget_depth, self.cell(*version)) {
                        (Some(depth), Some(cell)) => {
                            let shape = operation.params[position].bare();
                            self.lab.evaluator.read_top(cell, shape, depth)?
                        }
                        _ => self.value(*version)?,
                    }
                }
                Arg::Version(_) => Value::UNDEFINED,
            });
        }
        operation.budget(self.lab, &args)
    }

    /// The cost and the budget of all the steps.
    pub fn sample(&mut self) -> Result<Sample, Stop> {
        let length = self.steps.len();
        let mut budget = 0u64;
        for step in 0..length {
            budget = budget.saturating_add(self.budget(step)?);
        }
        let cost = self.cost(length)?;
        Ok(Sample {
            length,
            cost,
            budget,
        })
    }

    /// The cost of the first `length` steps as a trace of their own.
    pub fn cost(&mut self, length: usize) -> Result<u64, Stop> {
        Ok(self.costs(0..length)?.iter().sum())
    }

    /// What each of these steps costs if no later one follows them.
    pub fn costs(&mut self, steps: Range<usize>) -> Result<Vec<u64>, Stop> {
        self.lab.count(12 * steps.len());
        self.lab.evaluator.demands().clear();
        let mut wanted = Wanted::default();
        let costs = steps.rev().map(|step| self.undo(step, &mut wanted));
        let mut costs = costs.collect::<Result<Vec<_>, _>>()?;
        costs.reverse();
        Ok(costs)
    }

    /// Runs a step backwards: turns the demands after it into those before it. Returns its cost.
    pub fn undo(&mut self, step: usize, wanted: &mut Wanted) -> Result<u64, Stop> {
        let operation = &self.structure.operations[self.steps[step].operation];
        let mut demand = self.wrap(Demand::LEAST, &root(operation.result.thunks));
        for (output, (path, _)) in operation.outputs.iter().enumerate() {
            if let Some(wanted) = wanted.remove(&Version { step, output }) {
                let wanted = self.wrap(wanted, path);
                demand = self.lab.evaluator.demands().lub(demand, wanted);
            }
        }
        let outcome = self
            .lab
            .evaluator
            .backward(&self.performed[step].call, demand)?;
        let demands = self.lab.evaluator.demands();
        for (position, version) in operation.inputs.iter().zip(self.steps[step].versions()) {
            let mut thunks = 0..operation.params[*position].thunks;
            let inside = thunks.try_fold(outcome.inputs[*position], |demand, _| {
                (demand != Demand::LEAST).then(|| demands.part(demand, 0))
            });
            if let Some(inside) = inside {
                let wanted = wanted.entry(version).or_default();
                *wanted = demands.lub(*wanted, inside);
            }
        }
        Ok(outcome.cost)
    }

    /// The demand on a result that asks `demand` of what is at the end of `path`.
    fn wrap(&mut self, demand: Demand, path: &Path) -> Demand {
        path.iter().rev().fold(demand, |inner, (ctor, field)| {
            let arity = if *ctor == CtorId::PAIR { 2 } else { 1 };
            self.lab.evaluator.demands().around(inner, *field, arity)
        })
    }
}

/// The path to the outermost constructor of a result that is under this many thunks.
fn root(thunks: u32) -> Path {
    vec![(CtorId::THUNK, 0); thunks as usize]
}
