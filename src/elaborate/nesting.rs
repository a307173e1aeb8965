//! A nested function becomes an inner `fix` at one type, so it must not recurse at another.

use std::collections::HashSet;

use super::error::{Error, Result};
use crate::core::tree::{FunId, Group, Program, Type};

pub fn check(program: &Program, group: &Group) -> Result<()> {
    let mut walk = Walk {
        program,
        nested: &group.nested,
        open: Vec::new(),
        done: HashSet::new(),
    };
    for &root in group.roots.iter().filter(|_| !group.nested.is_empty()) {
        let identity = (0..program.function(root).type_params.len()).map(Type::Var);
        walk.calls(root, &identity.collect::<Vec<_>>())?;
    }
    Ok(())
}

struct Walk<'a> {
    program: &'a Program,
    nested: &'a [FunId],
    /// The nested functions around the current one, each with its type arguments.
    open: Vec<(FunId, Vec<Type>)>,
    done: HashSet<(FunId, Vec<Type>)>,
}

impl Walk<'_> {
    fn calls(&mut self, caller: FunId, type_args: &[Type]) -> Result<()> {
        let mut calls = Vec::new();
        self.program
            .function(caller)
            .body
            .each_call(&mut |call| calls.push(call));
        calls.retain(|call| self.nested.contains(&call.function));
        for call in calls {
            let (callee, types) = (call.function, call.type_args.iter());
            let types: Vec<_> = types.map(|ty| ty.instantiate(type_args)).collect();
            if let Some((_, own)) = self.open.iter().find(|(id, _)| *id == callee) {
                if *own != types {
                    return Err(Error::NestedPolymorphism(
                        self.program.function(callee).span,
                    ));
                }
            } else if self.done.insert((callee, types.clone())) {
                self.open.push((callee, types.clone()));
                self.calls(callee, &types)?;
                self.open.pop();
            }
        }
        Ok(())
    }
}
