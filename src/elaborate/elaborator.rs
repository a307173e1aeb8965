//! The state of an elaboration, and the cost model's rules on what is suspended and what ticks.

use super::builder::Builder;
use super::closure::Closures;
use super::lifting::Lifting;
use super::split::Split;
use super::survey::{function_items, is_first_order, needed_functions};
use crate::core::tree::{self as core, DataDecl, DataId, Type};
use crate::typed::tree::{self as typed, Dialect};

pub struct Elaborator<'a> {
    pub split: &'a Split<'a>,
    /// The program as it is after splitting.
    pub program: &'a typed::Program,
    pub data: Vec<DataDecl>,
    /// `None` until the function is finished.
    pub functions: Vec<Option<core::Function>>,
    /// By typed function: its core function, if it has one.
    pub written: Vec<Option<core::FunId>>,
    /// By typed function: the item that declares it.
    pub items: Vec<usize>,
    pub closures: Closures<'a>,
    pub lifting: Lifting,
    /// The function being built.
    pub out: Builder,
}

impl<'a> Elaborator<'a> {
    pub fn new(split: &'a Split) -> Self {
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
            split,
            program,
            data: lazy_fields(program),
            functions,
            written,
            items,
            closures: Closures::new(split),
            lifting: Lifting::default(),
            out: Builder::default(),
        }
    }

    pub fn lazy_by_default(&self) -> bool {
        self.program.dialect != Dialect::Explicit
    }

    /// Whether a parameter declared with this type is suspended without the user saying so.
    pub fn suspends(&self, declared: &Type) -> bool {
        self.program.dialect.suspends(declared)
    }

    pub fn ticks(&self, function: &typed::Function) -> bool {
        self.lazy_by_default() && !function.free && !function.params.is_empty()
    }
}

/// The data declarations with each lazy field under `T`.
fn lazy_fields(program: &typed::Program) -> Vec<DataDecl> {
    let mut data = program.data.clone();
    for (index, decl) in data.iter_mut().enumerate() {
        let id = DataId(index);
        let dialect = match program.dialect {
            Dialect::Explicit if id == DataId::LIST => Dialect::Rocq,
            _ if decl.approximates.is_some() || id == DataId::T || id.is_flat() => continue,
            dialect => dialect,
        };
        for field in decl.ctors.iter_mut().flat_map(|ctor| &mut ctor.fields) {
            if dialect.suspends(&field.ty) && !field.ty.is_thunk() {
                field.ty = field.ty.clone().thunk();
            }
        }
    }
    data
}
