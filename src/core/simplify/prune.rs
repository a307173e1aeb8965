//! Drops the thunks and values that nothing uses.

use crate::core::tree::{Block, Rhs, Step, Tail, Variable};

pub fn prune(mut body: Block, variables: &[Variable]) -> Block {
    block(&mut body, &mut vec![false; variables.len()]);
    body
}

/// Works backwards, so that what only dead code uses is dead too.
fn block(body: &mut Block, used: &mut [bool]) {
    match &mut body.tail {
        Tail::Value(value) => value.each_use(&mut |var| used[var.0] = true),
        Tail::Call(call) => call.each_use(&mut |var| used[var.0] = true),
        Tail::Case(scrutinee, arms) => {
            scrutinee.each_use(&mut |var| used[var.0] = true);
            arms.iter_mut().for_each(|arm| block(&mut arm.body, used));
        }
    }
    body.steps.reverse();
    body.steps.retain_mut(|step| {
        match step {
            Step::Tick => {}
            Step::Let(var, Rhs::Value(_) | Rhs::Lazy(_)) if !used[var.0] => return false,
            Step::Let(_, Rhs::Lazy(inner) | Rhs::Block(inner)) => block(inner, used),
            Step::Let(_, rhs) => rhs.each_use(&mut |var| used[var.0] = true),
        }
        true
    });
    body.steps.reverse();
}
