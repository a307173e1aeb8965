//! `let x := (let y := a in b) in c` is `let y := a in let x := b in c`, and likewise for a case
//! with one arm, whose fields then stay known to the end of the block.

use super::line::Line;
use crate::core::tree::{Block, Rhs, Step, Tail};

pub fn flatten(body: Block) -> Block {
    let mut line = Line::default();
    let tail = splice(body, &mut line);
    line.finish(tail)
}

fn splice(mut body: Block, line: &mut Line) -> Tail {
    loop {
        for step in body.steps {
            match step {
                Step::Let(var, Rhs::Block(inner)) => {
                    let tail = splice(inner, line);
                    line.bind(var, tail);
                }
                Step::Let(var, Rhs::Lazy(inner)) => {
                    line.push(Step::Let(var, Rhs::Lazy(flatten(inner))))
                }
                step => line.push(step),
            }
        }
        match body.tail {
            Tail::Case(scrutinee, mut arms) if arms.len() == 1 => {
                body = line.enter(scrutinee, arms.remove(0));
            }
            Tail::Case(scrutinee, arms) => {
                let arms = arms.into_iter().map(|arm| arm.map(flatten));
                return Tail::Case(scrutinee, arms.collect());
            }
            tail => return tail,
        }
    }
}
