//! `lazy (let t := lazy a in f t)` is `let t := lazy a in lazy (f t)`, since making a thunk is free
//! and no block runs twice. What remains may be `lazy v`, which need not be suspended at all.

use crate::core::tree::{Block, Rhs, Step, Tail, Type, Value, VarId, Variable};

pub fn float(body: Block, variables: &mut Vec<Variable>) -> Block {
    let mut steps = Vec::with_capacity(body.steps.len());
    for step in body.steps {
        emit(step, &mut steps, variables);
    }
    let tail = match body.tail {
        Tail::Case(scrutinee, arms) => {
            let arms = arms.into_iter();
            let arms = arms.map(|arm| arm.map(|body| float(body, variables)));
            Tail::Case(scrutinee, arms.collect())
        }
        tail => tail,
    };
    Block { steps, tail }
}

fn emit(step: Step, out: &mut Vec<Step>, variables: &mut Vec<Variable>) {
    let Step::Let(var, rhs) = step else {
        return out.push(step);
    };
    let rhs = match rhs {
        Rhs::Lazy(body) if only_allocates(&body) => {
            for step in body.steps {
                emit(step, out, variables);
            }
            match body.tail {
                Tail::Value(value) => Rhs::Value(ready(var, value, out, variables)),
                tail => Rhs::Lazy(Block::of(tail)),
            }
        }
        Rhs::Lazy(body) => Rhs::Lazy(float(body, variables)),
        Rhs::Block(body) => Rhs::Block(float(body, variables)),
        rhs => rhs,
    };
    out.push(Step::Let(var, rhs));
}

fn only_allocates(body: &Block) -> bool {
    let allocates = |step| matches!(step, &Step::Let(_, Rhs::Value(_) | Rhs::Lazy(_)));
    !matches!(body.tail, Tail::Case(..)) && body.steps.iter().all(allocates)
}

/// The evaluated thunk of `value`, which gets a variable of its own.
fn ready(thunk: VarId, value: Value, out: &mut Vec<Step>, variables: &mut Vec<Variable>) -> Value {
    let Variable {
        name,
        ty: Type::Thunk(ty),
    } = variables[thunk.0].clone()
    else {
        unreachable!("`lazy` makes a thunk");
    };
    let var = VarId(variables.len());
    variables.push(Variable { name, ty: *ty });
    out.push(Step::Let(var, Rhs::Value(value)));
    Value::Thunk(Box::new(Value::Var(var)))
}
