//! Passes that shorten a core function and keep its cost and its demands. Each takes linear time.

mod flatten;
mod float;
mod inline;
mod line;
mod propagate;
mod prune;
mod sink;
mod uses;

use super::tree::{Block, Function, Tail, Value, Variable};

pub struct Pass {
    pub name: &'static str,
    pub summary: &'static str,
    run: fn(Block, &mut Vec<Variable>) -> Block,
}

/// All but the last are repeated while the function shrinks. They want every value named, which
/// the last undoes.
pub static PASSES: [Pass; 6] = [
    Pass {
        name: "flatten",
        summary: "merges nested blocks; a case with one arm takes in what follows it",
        run: |body, _| flatten::flatten(body),
    },
    Pass {
        name: "propagate",
        summary: "removes copies, repeated forces and cases on known constructors",
        run: propagate::propagate,
    },
    Pass {
        name: "prune",
        summary: "drops unused thunks and values",
        run: |body, variables| prune::prune(body, variables),
    },
    Pass {
        name: "sink",
        summary: "moves a thunk to its first use, and evaluates it there if that only forces it",
        run: |body, variables| sink::sink(body, variables),
    },
    Pass {
        name: "float",
        summary: "moves thunks and values out of a suspended call or constructor",
        run: float::float,
    },
    Pass {
        name: "inline",
        summary: "writes a value that is used once where it is used",
        run: |body, variables| inline::inline(body, variables),
    },
];

/// Each round can open the way for another; the bound keeps the whole linear.
const MAX_ROUNDS: usize = 8;

impl Pass {
    fn apply(&self, function: &mut Function) {
        let body = std::mem::replace(&mut function.body, Block::of(Tail::Value(Value::Nat(0))));
        function.body = (self.run)(body, &mut function.variables);
    }
}

pub fn simplify(function: &mut Function) {
    let [repeated @ .., last] = &PASSES;
    for _ in 0..MAX_ROUNDS {
        let before = measure(&function.body);
        repeated.iter().for_each(|pass| pass.apply(function));
        if measure(&function.body) == before {
            break;
        }
    }
    last.apply(function);
}

/// Stops after the first run of `last`, or before any pass.
pub fn run_until(function: &mut Function, last: Option<&Pass>) {
    let position = last.and_then(|last| PASSES.iter().position(|pass| pass.name == last.name));
    match position {
        Some(position) if position + 1 == PASSES.len() => simplify(function),
        Some(position) => PASSES[..=position].iter().for_each(|p| p.apply(function)),
        None => {}
    }
}

/// A round that leaves this unchanged has found nothing new. Steps count by their position, so that
/// moving one is noticed.
fn measure(body: &Block) -> (usize, usize) {
    let (mut size, mut order) = (0usize, 0usize);
    body.each_block(&mut |block| {
        size += 1;
        for (var, _) in block.lets() {
            size += 1;
            order = order.wrapping_add(size.wrapping_mul(var.0));
        }
    });
    (size, order)
}
