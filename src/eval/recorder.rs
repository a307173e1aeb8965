//! Notes of what the backward pass meets, from which a story is told.

use super::demands::Demand;
use super::forward::{Cell, Evaluator, Frame};
use super::print::Printer;
use crate::core::tree::VarId;

pub(super) enum Note {
    Call { demand: String, cost: u64 },
    Idle(VarId),
}

/// Listens to the backward pass, which meets events in the reverse of their order in a story.
#[derive(Default)]
pub(super) struct Recorder {
    /// Each call in progress, with its demand and the cost before it.
    open: Vec<(Frame, String, u64)>,
    pub notes: Vec<(usize, Frame, Note)>,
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
        let demand = Printer::new(evaluator.program).show(&demand);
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
