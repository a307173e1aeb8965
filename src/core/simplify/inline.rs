//! Leaves a value its name only if it is shared, forced, or taken apart.

use super::uses::count_uses;
use crate::core::tree::{Block, Rhs, Step, Tail, Value, Variable};

pub fn inline(mut body: Block, variables: &[Variable]) -> Block {
    let mut movable: Vec<_> = count_uses(&body, variables)
        .iter()
        .map(|n| *n == 1)
        .collect();
    // These places take only a variable.
    body.each_block(&mut |block| {
        for (_, rhs) in block.lets() {
            if let Rhs::Force(thunk) = rhs {
                movable[thunk.0] = false;
            }
        }
        if let Tail::Case(Value::Var(var), _) = block.tail {
            movable[var.0] &= variables[var.0].ty.is_flat();
        }
    });
    let values = vec![None; variables.len()];
    let constructed = vec![false; variables.len()];
    Inliner {
        movable,
        constructed,
        values,
    }
    .block(&mut body);
    body
}

struct Inliner {
    movable: Vec<bool>,
    /// Whether a variable still names a constructor of a type that is not flat.
    constructed: Vec<bool>,
    values: Vec<Option<Value>>,
}

impl Inliner {
    fn block(&mut self, block: &mut Block) {
        block.steps.retain_mut(|step| {
            let Step::Let(var, rhs) = step else {
                return true;
            };
            match rhs {
                Rhs::Value(value) => {
                    let moves = self.movable[var.0] && !self.hides_strict(value);
                    self.value(value);
                    if moves {
                        self.values[var.0] = Some(std::mem::replace(value, Value::Nat(0)));
                        return false;
                    }
                    self.constructed[var.0] =
                        matches!(value, Value::Con(ctor, ..) if !ctor.data.is_flat());
                }
                Rhs::Force(_) => {}
                Rhs::Call(call) => call.args.iter_mut().for_each(|arg| self.value(arg)),
                Rhs::Lazy(inner) | Rhs::Block(inner) => self.block(inner),
            }
            true
        });
        match &mut block.tail {
            Tail::Value(value) => self.value(value),
            Tail::Call(call) => call.args.iter_mut().for_each(|arg| self.value(arg)),
            Tail::Case(scrutinee, arms) => {
                self.value(scrutinee);
                arms.iter_mut().for_each(|arm| self.block(&mut arm.body));
            }
        }
    }

    /// Whether this is the thunk of a shared constructor. Moved into a suspended block, it would make
    /// that block capture a strict variable, whose least demand is not just `Undefined`.
    fn hides_strict(&self, value: &Value) -> bool {
        let Value::Thunk(inner) = value else {
            return false;
        };
        matches!(**inner, Value::Var(var)
            if self.constructed[var.0])
    }

    fn value(&mut self, value: &mut Value) {
        match value {
            Value::Var(var) => {
                if let Some(bound) = self.values[var.0].take() {
                    *value = bound;
                }
            }
            Value::Nat(_) => {}
            Value::Thunk(inner) => self.value(inner),
            Value::Con(_, _, parts) | Value::Prim(_, parts) => {
                parts.iter_mut().for_each(|part| self.value(part));
            }
        }
    }
}
