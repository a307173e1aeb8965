//! Holds back each thunk and value until something uses it. By then more may be known, such as the
//! fields of a record, and the other branches never see it. If its one use forces it, it runs there.

use super::line::Line;
use super::uses::count_uses;
use crate::core::tree::{Block, Rhs, Step, Tail, VarId, Variable};

pub fn sink(body: Block, variables: &[Variable]) -> Block {
    let mut sinker = Sinker {
        uses: count_uses(&body, variables),
        held: vec![None; variables.len()],
        lines: Vec::new(),
    };
    sinker.block(body, 0, 0)
}

/// An open block.
#[derive(Clone, Copy)]
struct Place {
    line: usize,
    /// How many `lazy`s are around it.
    suspensions: usize,
    /// The line that has the nearest of those.
    outside: usize,
}

struct Sinker {
    uses: Vec<usize>,
    /// By variable: its definition and where that stood.
    held: Vec<Option<(Rhs, Place)>>,
    lines: Vec<(Line, Place)>,
}

impl Sinker {
    fn block(&mut self, body: Block, suspensions: usize, outside: usize) -> Block {
        let line = self.lines.len();
        let here = Place {
            line,
            suspensions,
            outside,
        };
        self.lines.push((Line::default(), here));
        let tail = self.splice(body, here);
        let (line, _) = self.lines.pop().expect("pushed above");
        line.finish(tail)
    }

    fn splice(&mut self, mut body: Block, here: Place) -> Tail {
        loop {
            for step in body.steps {
                self.step(step, here);
            }
            match body.tail {
                Tail::Value(ref value) => value.each_use(&mut |var| self.release(var, here)),
                Tail::Call(ref call) => call.each_use(&mut |var| self.release(var, here)),
                Tail::Case(scrutinee, mut arms) => {
                    scrutinee.each_use(&mut |var| self.release(var, here));
                    if arms.len() == 1 {
                        body = self.lines[here.line].0.enter(scrutinee, arms.remove(0));
                        continue;
                    }
                    let arms = arms.into_iter().map(|arm| {
                        arm.map(|body| self.block(body, here.suspensions, here.outside))
                    });
                    return Tail::Case(scrutinee, arms.collect());
                }
            }
            return body.tail;
        }
    }

    fn step(&mut self, step: Step, here: Place) {
        let Step::Let(var, rhs) = step else {
            return self.lines[here.line].0.push(step);
        };
        let now = match rhs {
            Rhs::Value(_) | Rhs::Lazy(_) => return self.held[var.0] = Some((rhs, here)),
            Rhs::Block(body) => body,
            Rhs::Force(thunk) if self.uses[thunk.0] == 1 => match self.held[thunk.0].take() {
                Some((Rhs::Lazy(body), _)) => body,
                other => {
                    self.held[thunk.0] = other;
                    return self.emit(var, rhs, here);
                }
            },
            Rhs::Force(_) | Rhs::Call(_) => return self.emit(var, rhs, here),
        };
        let tail = self.splice(now, here);
        self.lines[here.line].0.bind(var, tail);
    }

    fn emit(&mut self, var: VarId, rhs: Rhs, here: Place) {
        let rhs = match rhs {
            Rhs::Lazy(body) => Rhs::Lazy(self.block(body, here.suspensions + 1, here.line)),
            rhs => {
                rhs.each_use(&mut |used| self.release(used, here));
                rhs
            }
        };
        self.lines[here.line].0.push(Step::Let(var, rhs));
    }

    /// A shared definition stays in its own block. Any other follows its use into a branch, but not
    /// into a thunk.
    fn release(&mut self, var: VarId, here: Place) {
        let Some((rhs, home)) = self.held[var.0].take() else {
            return;
        };
        let place = match (self.uses[var.0], here.suspensions - home.suspensions) {
            (1, 0) => here,
            (1, 1) => self.lines[here.outside].1,
            _ => home,
        };
        self.emit(var, rhs, place);
    }
}
