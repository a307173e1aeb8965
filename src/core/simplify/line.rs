//! A block under construction, in which a case with one arm is just another step.

use crate::core::tree::{Arm, Block, CtorId, Rhs, Step, Tail, Value, VarId};

#[derive(Default)]
pub struct Line {
    /// Each case so far, with the steps before it.
    cases: Vec<(Vec<Step>, Value, CtorId, Vec<VarId>)>,
    steps: Vec<Step>,
}

impl Line {
    pub fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    /// Enters the only arm of a case, and returns its body.
    pub fn enter(&mut self, scrutinee: Value, arm: Arm) -> Block {
        let before = std::mem::take(&mut self.steps);
        self.cases.push((before, scrutinee, arm.ctor, arm.fields));
        arm.body
    }

    /// Binds a variable to what is left of a block.
    pub fn bind(&mut self, var: VarId, tail: Tail) {
        let rhs = match tail {
            Tail::Value(value) => Rhs::Value(value),
            Tail::Call(call) => Rhs::Call(call),
            Tail::Case(..) => Rhs::Block(Block::of(tail)),
        };
        self.push(Step::Let(var, rhs));
    }

    /// Ends the block. `let x := e in x` becomes `e`.
    pub fn finish(mut self, mut tail: Tail) -> Block {
        while let Tail::Value(Value::Var(result)) = tail {
            tail = match self.steps.pop() {
                Some(Step::Let(var, Rhs::Value(value))) if var == result => Tail::Value(value),
                Some(Step::Let(var, Rhs::Call(call))) if var == result => Tail::Call(call),
                Some(Step::Let(var, Rhs::Block(block))) if var == result => {
                    self.steps.extend(block.steps);
                    block.tail
                }
                other => {
                    self.steps.extend(other);
                    break;
                }
            };
        }
        let steps = self.steps;
        let mut body = Block { steps, tail };
        for (steps, scrutinee, ctor, fields) in self.cases.into_iter().rev() {
            let tail = Tail::Case(scrutinee, vec![Arm { ctor, fields, body }]);
            body = Block { steps, tail };
        }
        body
    }
}
