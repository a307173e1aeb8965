//! The story of a call: each call under it with its demand and cost, and the thunks that never ran.

use super::backward::{Demand, Outcome};
use super::error::{Fuel, Stop};
use super::forward::{Cell, Evaluated, Evaluator, Frame};
use super::print::{Printer, qualified};
use super::value::{Layer, Value};
use crate::core::tree::{Block, CtorId, Tail, VarId};

/// How many constructors and numbers of one value a story shows.
const SHOWN_PARTS: usize = 21;
/// How long a story may compute to show an argument that the call itself did not need.
const STEPS_TO_SHOW: u64 = 20_000;

/// One line of a story. The lines under a call follow it, one level deeper, in source order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub depth: usize,
    pub event: Event,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// The cost includes that of the calls under it.
    Call {
        call: String,
        demand: String,
        cost: u64,
    },
    NeverRan {
        thunk: String,
    },
}

enum Note {
    Call { demand: String, cost: u64 },
    Idle(VarId),
}

/// Listens to the backward pass, which meets events in the reverse of their order in a story.
#[derive(Default)]
pub(super) struct Recorder {
    /// Each call in progress, with its demand and the cost before it.
    open: Vec<(Frame, String, u64)>,
    notes: Vec<(usize, Frame, Note)>,
}

impl Recorder {
    pub fn enter(
        &mut self,
        evaluator: &mut Evaluator,
        frame: Frame,
        result: (Cell, Demand),
        cost: u64,
    ) {
        let mut parts = Vec::new();
        let demand = evaluator.glimpse(result, |evaluator, seed, seeds| {
            evaluator.unfold_demanded(seed, &mut parts, seeds)
        });
        let demand = Printer::new(&evaluator.program.data).show(&demand);
        self.open.push((frame, demand, cost));
    }

    pub fn leave(&mut self, cost: u64) {
        if let Some((frame, demand, before)) = self.open.pop() {
            let cost = cost - before;
            self.notes
                .push((self.open.len(), frame, Note::Call { demand, cost }));
        }
    }

    pub fn idle(&mut self, frame: Frame, var: VarId) {
        self.notes.push((self.open.len(), frame, Note::Idle(var)));
    }
}

impl Evaluator<'_> {
    /// Like [`Evaluator::demand`], and tells what happened.
    pub fn story(
        &mut self,
        call: &Evaluated,
        demand: &Value,
    ) -> Result<(Outcome, Vec<Line>), Stop> {
        let mut recorder = Recorder::default();
        let outcome = self.demand_recorded(call, demand, Some(&mut recorder))?;
        let mut lines = Vec::new();
        for (depth, frame, note) in recorder.notes.into_iter().rev() {
            let event = match note {
                Note::Call { demand, cost } => {
                    let call = self.describe_call(frame);
                    Event::Call { call, demand, cost }
                }
                Note::Idle(var) => match self.describe_thunk(frame, var) {
                    Some(thunk) => Event::NeverRan { thunk },
                    None => continue,
                },
            };
            lines.push(Line { depth, event });
        }
        Ok((outcome, lines))
    }

    fn describe_call(&mut self, frame: Frame) -> String {
        let function = self.program.function(frame.function);
        let args = function.params.iter();
        let args: Vec<Value> = args
            .map(|param| self.glimpse(self.variable(frame, *param), Evaluator::unfold))
            .collect();
        Printer::new(&self.program.data).call(&function.name, &args)
    }

    /// `None` for a thunk that the user has not named and that would have cost nothing, such as
    /// a suspended projection.
    fn describe_thunk(&mut self, frame: Frame, var: VarId) -> Option<String> {
        let block = self.layouts[frame.function.0].suspended(var);
        let name = &self.program.function(frame.function).variables[var.0].name;
        let code = self.describe_block(frame, block);
        match (name, code) {
            (Some(name), Some(code)) => Some(format!("{name} := {code}")),
            (name, code) => code.or_else(|| name.clone()),
        }
    }

    fn describe_block(&mut self, frame: Frame, block: &Block) -> Option<String> {
        let program = self.program;
        if let Tail::Call(call) = &block.tail {
            let mut args = Vec::new();
            for arg in &call.args {
                let mut known = true;
                arg.each_use(&mut |var| known &= !matches!(self.variable(frame, var), Cell::Unset));
                args.push(
                    match known.then(|| self.aside(|this| this.value(frame, arg))) {
                        Some(Ok(cell)) => self.glimpse(cell, Evaluator::unfold),
                        _ => Value::ELIDED,
                    },
                );
            }
            return Some(
                Printer::new(&program.data).call(&program.function(call.function).name, &args),
            );
        }
        let mut callees = indexmap::IndexSet::new();
        block.each_call(&mut |call| {
            _ = callees.insert(qualified(&program.function(call.function).name))
        });
        if !callees.is_empty() {
            return Some(format!(
                "code that calls {}",
                Vec::from_iter(callees).join(", ")
            ));
        }
        let mut ticks = false;
        block.each_block(&mut |inner| ticks |= inner.steps.len() > inner.lets().count());
        ticks.then(|| "code that ticks".to_owned())
    }

    /// Runs `action` on steps of its own, so that telling a story cannot stop a run.
    fn aside<R>(&mut self, action: impl FnOnce(&mut Self) -> R) -> R {
        let saved = std::mem::replace(&mut self.fuel, Fuel::new(STEPS_TO_SHOW));
        let heap = self.heap.len();
        let result = action(self);
        self.fuel = saved;
        // What stays in the heap counts, so that the step limit still bounds memory.
        _ = self.fuel.spend(self.heap.len() - heap);
        result
    }

    /// The start of a value, with `...` for what is too long or too slow to show.
    pub(super) fn glimpse<S>(
        &mut self,
        seed: S,
        mut grow: impl FnMut(&mut Self, S, &mut Vec<S>) -> Result<Layer, Stop>,
    ) -> Value {
        if self.fuel.spend(0).is_err() {
            return Value::ELIDED;
        }
        let mut shown = 0;
        self.aside(|this| {
            Value::unfold(seed, |seed, seeds| {
                let layer = (shown < SHOWN_PARTS).then(|| grow(this, seed, seeds));
                let layer = layer
                    .and_then(Result::ok)
                    .unwrap_or(Layer::Done(Value::ELIDED));
                shown += usize::from(!matches!(layer, Layer::Con(CtorId::THUNK)));
                layer
            })
        })
    }
}
