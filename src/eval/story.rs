//! The story of a call: each call under it with its demand and cost, and the thunks that never ran.

use super::backward::Outcome;
use super::error::Stop;
use super::forward::{Cell, Evaluated, Evaluator, Frame};
use super::print::{Printer, qualified};
use super::recorder::{Note, Recorder};
use super::value::Value;
use crate::core::tree::{Block, Tail, VarId};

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
        Printer::new(self.program).call(&function.name, function.parameters(), &args)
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
            let (callee, mut args) = (program.function(call.function), Vec::new());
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
            return Some(Printer::new(program).call(&callee.name, callee.parameters(), &args));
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
}
