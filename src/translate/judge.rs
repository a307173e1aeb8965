//! Tells the front end whether a measure that it has guessed falls.

use super::context::Context;
use super::cost::descent::falls_plainly;
use crate::core::tree::FunId as CoreId;
use crate::elaborate::elaborate;
use crate::front::Judge;
use crate::typed::instance::add_instances;
use crate::typed::tree::{FunId, Item, Program};
use crate::typed::visit::reach;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// The answers for one source, which is read again and again while bounds are inferred.
#[derive(Debug, Default)]
pub struct Measures(Mutex<HashMap<String, bool>>);

impl Judge for Measures {
    fn falls(&self, key: String, program: &Program, function: FunId) -> bool {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *known
            .entry(key)
            .or_insert_with(|| is_proved(program.clone(), function))
    }
}

fn is_proved(mut program: Program, function: FunId) -> bool {
    let needed = reach(&program, &[function]);
    let is_needed = |id: &FunId| {
        needed.contains(id) || program.functions[id.0].result == crate::typed::types::Type::NAT
    };
    program
        .items
        .retain(|item| !matches!(item, Item::Functions(group) if !group.iter().any(is_needed)));
    add_instances(&mut program, |_| true);
    let instance = program.functions.iter().position(|copy| {
        copy.instance
            .as_ref()
            .is_some_and(|instance| instance.of == function)
    });
    let subject = instance.map_or(function, FunId);
    program.requested = vec![subject];
    let Ok(core) = elaborate(&program) else {
        return false;
    };
    core.written(subject)
        .is_some_and(|id: CoreId| falls_plainly(&Context::new(&program, &core), id))
}
