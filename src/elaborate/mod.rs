//! From the typed tree to the core: laziness made explicit, patterns compiled, and functions as
//! arguments specialised away.

mod builder;
mod closure;
mod copy;
mod decision;
mod error;
mod expr;
mod lift;
mod link;
mod matching;
mod meaning;
mod nesting;
mod split;
mod template;

use crate::core::simplify::{self, Pass};
use crate::core::tree::{self as core, DataDecl, DataId, Type};
use crate::diagnostic::{Diagnostic, Span};
use crate::typed::tree::{self as typed, Dialect, ExprKind, Item};
use crate::typed::types::Origin;
use crate::typed::visit::subterms;
use builder::Builder;
use closure::{Binding, Closures, Frame};
use error::Result;
use lift::Lifting;
use split::Split;
use std::cell::LazyCell;
use std::collections::HashSet;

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
    let warn = |id: &typed::FunId| {
        let function = &program.functions[id.0];
        if function.name.origin != Origin::User || is_first_order(function) || needed[id.0] {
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
    let functions = elaborator.functions.into_iter().flatten().collect();
    let core = link::link(elaborator.data, functions, &roots);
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

struct Elaborator<'a> {
    program: &'a typed::Program,
    data: Vec<DataDecl>,
    /// `None` until the function is finished.
    functions: Vec<Option<core::Function>>,
    /// By typed function: its core function, if it has one.
    written: Vec<Option<core::FunId>>,
    /// By typed function: the item that declares it.
    items: Vec<usize>,
    /// See [`Split::shared`].
    shared: &'a HashSet<Span>,
    closures: Closures<'a>,
    lifting: Lifting,
    /// The function being built.
    out: Builder,
}

impl<'a> Elaborator<'a> {
    fn new(split: &'a Split) -> Self {
        let program = &*split.program;
        let mut items = vec![usize::MAX; program.functions.len()];
        let mut written = vec![None; program.functions.len()];
        let mut functions = Vec::new();
        let needed = needed_functions(program);
        for (item, members) in function_items(program) {
            for id in members {
                items[id.0] = item;
                if needed[id.0] && is_first_order(&program.functions[id.0]) {
                    written[id.0] = Some(core::FunId(functions.len()));
                    functions.push(None);
                }
            }
        }
        Elaborator {
            program,
            data: lazy_fields(program),
            functions,
            written,
            items,
            shared: &split.shared,
            closures: Closures::new(program, &split.originals),
            lifting: Lifting::default(),
            out: Builder::default(),
        }
    }

    fn lazy_by_default(&self) -> bool {
        self.program.dialect == Dialect::Rocq
    }

    /// Whether a parameter declared with this type is suspended without the user saying so.
    fn suspends(&self, declared: &Type) -> bool {
        self.lazy_by_default() && !is_strict(declared)
    }

    fn ticks(&self, function: &typed::Function) -> bool {
        self.lazy_by_default() && !function.free && !function.params.is_empty()
    }

    fn written_function(&mut self, source: typed::FunId, id: core::FunId) -> Result<()> {
        let function = &self.program.functions[source.0];
        let type_params: Vec<_> = function.type_params.iter().map(|p| &p.name).collect();
        let identity = (0..type_params.len()).map(Type::Var).collect();
        let mut frame = Frame::new(self.program, source, identity);
        self.out = Builder::new(type_params.into_iter().cloned().collect());
        self.lifting.enter_definition(self.items[source.0]);
        let mut params = Vec::new();
        for &param in &function.params {
            let declared = frame.variable(param);
            let suspended = self.suspends(&declared.ty);
            let var = self
                .out
                .parameter(&declared.name, declared.ty.clone(), suspended);
            frame.bind(param, Binding::Data(var));
            params.push(var);
        }
        if self.ticks(function) {
            self.out.tick();
        }
        let tail = self.tail(&function.body, &mut frame)?;
        let (type_params, variables, body) = std::mem::take(&mut self.out).finish(tail);
        self.functions[id.0] = Some(core::Function {
            name: function.name.clone(),
            span: function.span,
            source: core::Source::Written(source),
            type_params,
            params,
            fixed: function.fixed,
            decreasing: function.decreasing,
            result: function.result.clone(),
            body,
            variables,
        });
        Ok(())
    }
}

fn is_strict(declared: &Type) -> bool {
    *declared == Type::NAT || *declared == Type::BOOL
}

fn is_function(ty: &Type) -> bool {
    matches!(ty, Type::Fun(..))
}

fn is_first_order(function: &typed::Function) -> bool {
    let mut params = function.params.iter();
    !params.any(|param| is_function(&function.variables[param.0].ty))
}

fn function_items(
    program: &typed::Program,
) -> impl DoubleEndedIterator<Item = (usize, &[typed::FunId])> {
    let items = program.items.iter().enumerate();
    items.filter_map(|(index, item)| match item {
        Item::Functions(members) => Some((index, members.as_slice())),
        Item::Data(_) | Item::Alias { .. } => None,
    })
}

/// The user's first-order functions and all that their code, not their claims, can call.
fn needed_functions(program: &typed::Program) -> Vec<bool> {
    let mut needed = vec![false; program.functions.len()];
    let mut pending: Vec<_> = function_items(program)
        .flat_map(|(_, members)| members.iter().copied())
        .filter(|id| {
            let function = &program.functions[id.0];
            (function.name.origin != Origin::Rocq || program.requested.contains(id))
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

/// The data declarations with each lazy field under `T`.
fn lazy_fields(program: &typed::Program) -> Vec<DataDecl> {
    let mut data = program.data.clone();
    for (index, decl) in data.iter_mut().enumerate() {
        let lazy = match program.dialect {
            Dialect::Rocq => decl.approximates.is_none() && DataId(index) != DataId::T,
            Dialect::Explicit => DataId(index) == DataId::LIST,
        };
        for field in decl.ctors.iter_mut().flat_map(|ctor| &mut ctor.fields) {
            if lazy && !is_strict(&field.ty) && !field.ty.is_thunk() {
                field.ty = field.ty.clone().thunk();
            }
        }
    }
    data
}
