//! From the typed tree to the core: laziness made explicit, patterns compiled, and functions as
//! arguments specialised away.

mod builder;
mod closure;
mod copy;
mod decision;
mod descent;
mod elaborator;
mod error;
mod expr;
mod lift;
mod lifting;
mod link;
mod matching;
mod meaning;
mod nesting;
mod split;
mod survey;
mod template;
mod written;

use crate::core::simplify::{self, Pass};
use crate::core::tree as core;
use crate::diagnostic::Diagnostic;
use crate::fault;
use crate::typed::tree::{self as typed, Item};
use crate::typed::types::Origin;
use elaborator::Elaborator;
use std::cell::LazyCell;
use survey::{function_items, is_first_order, needed_functions};

/// The simplified core of a program.
pub fn elaborate(program: &typed::Program) -> std::result::Result<core::Program, Vec<Diagnostic>> {
    elaborate_with(program, simplify::simplify)
}

/// The core as it is when `pass` has run for the first time, or before any pass.
pub fn elaborate_until(
    program: &typed::Program,
    pass: Option<&Pass>,
) -> std::result::Result<core::Program, Vec<Diagnostic>> {
    elaborate_with(program, |function| simplify::run_until(function, pass))
}

/// A warning for each of the user's functions that takes a function and is never given one.
pub fn unspecialised(program: &typed::Program) -> Vec<Diagnostic> {
    let needed = LazyCell::new(|| needed_functions(program));
    let has_instance = |id: &typed::FunId| {
        let mut instances = program
            .functions
            .iter()
            .flat_map(|function| &function.instance);
        instances.any(|instance| instance.of == *id)
    };
    let warn = |id: &typed::FunId| {
        let function = &program.functions[id.0];
        if function.name.origin != Origin::User
            || is_first_order(function)
            || needed[id.0]
            || has_instance(id)
        {
            return None;
        }
        let name = &function.name.base;
        let title = format!("`{name}` takes a function, so it has no demand function of its own");
        let warning =
            Diagnostic::warning(title).label(function.span, "no first-order definition calls this");
        Some(warning.hint("add a definition that gives it a particular function"))
    };
    function_items(program)
        .flat_map(|(_, members)| members)
        .filter_map(warn)
        .collect()
}

fn elaborate_with(
    program: &typed::Program,
    simplify: impl Fn(&mut core::Function),
) -> std::result::Result<core::Program, Vec<Diagnostic>> {
    let split = split::split(program);
    let program = &*split.program;
    let mut elaborator = Elaborator::new(&split);
    let mut errors = Vec::new();
    let mut roots = Vec::new();
    for (item, members) in function_items(program) {
        let written = members
            .iter()
            .filter_map(|id| Some((*id, elaborator.written[id.0]?)));
        let written: Vec<_> = written.collect();
        for &(source, id) in &written {
            fault::working_on(Some(program.functions[source.0].span));
            let lifted = elaborator.functions.len();
            if let Err(error) = elaborator.written_function(source, id) {
                errors.push(error.into_diagnostic(&program.functions[source.0]));
            } else {
                // At once, since a function is several times larger until then.
                let (written, lifted) = elaborator.functions.split_at_mut(lifted);
                lifted
                    .iter_mut()
                    .chain([&mut written[id.0]])
                    .flatten()
                    .for_each(&simplify);
            }
            if elaborator.lifting.is_exhausted() {
                return Err(errors);
            }
        }
        if !written.is_empty() {
            roots.push((item, written.into_iter().map(|(_, id)| id).collect()));
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    fault::working_on(None);
    let functions = elaborator.functions.into_iter().flatten().collect();
    let core = link::link(program, elaborator.data, functions, &roots);
    for group in &core.groups {
        if let Err(error) = nesting::check(&core, group)
            && let Item::Functions(members) = &program.items[group.item]
        {
            errors.push(error.into_diagnostic(&program.functions[members[0].0]));
        }
    }
    if errors.is_empty() {
        Ok(core)
    } else {
        Err(errors)
    }
}
