//! Which functions of a typed program there are, and which of them get a core function.

use crate::typed::tree::{self as typed, ExprKind, Item};
use crate::typed::types::{Origin, Type};
use crate::typed::visit::subterms;

pub fn is_function(ty: &Type) -> bool {
    matches!(ty, Type::Fun(..))
}

pub fn is_first_order(function: &typed::Function) -> bool {
    let mut params = function.params.iter();
    !params.any(|param| is_function(&function.variables[param.0].ty))
}

pub fn function_items(
    program: &typed::Program,
) -> impl DoubleEndedIterator<Item = (usize, &[typed::FunId])> {
    let items = program.items.iter().enumerate();
    items.filter_map(|(index, item)| match item {
        Item::Functions(members) => Some((index, members.as_slice())),
        Item::Data(_) | Item::Alias { .. } => None,
    })
}

/// The user's first-order functions and all that their code, not their claims, can call.
pub fn needed_functions(program: &typed::Program) -> Vec<bool> {
    let mut needed = vec![false; program.functions.len()];
    let mut pending: Vec<_> = function_items(program)
        .flat_map(|(_, members)| members.iter().copied())
        .filter(|id| {
            let function = &program.functions[id.0];
            (function.name.origin == Origin::User || program.requested.contains(id))
                && is_first_order(function)
        })
        .collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut needed[id.0], true) {
            for expr in subterms(&program.functions[id.0].body) {
                if let ExprKind::Call(callee, ..) = expr.kind {
                    pending.push(callee);
                }
            }
        }
    }
    needed
}
