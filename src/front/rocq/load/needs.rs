//! Follows what the chosen definitions need.

use crate::typed::tree::{Expr, ExprKind, FunId, Item, Measure, Program, StructureSpec};
use crate::typed::types::{DataId, Name, Type};
use crate::typed::visit::{claims, subterms};
use std::collections::BTreeSet;
use std::collections::HashMap;

/// The items that the chosen ones use, directly or not.
pub struct Needs<'a> {
    pub program: &'a Program,
    items: &'a [Item],
    pub functions: HashMap<FunId, usize>,
    types: HashMap<DataId, usize>,
    pub needed: Vec<bool>,
    pending: Vec<usize>,
    pub has_structure: bool,
    /// The functions of pragmas that are needed.
    pub helpers: BTreeSet<FunId>,
}

impl<'a> Needs<'a> {
    pub fn new(program: &'a Program, items: &'a [Item]) -> Needs<'a> {
        let (mut functions, mut types) = (HashMap::new(), HashMap::new());
        for (index, item) in items.iter().enumerate() {
            match item {
                Item::Functions(group) => functions.extend(group.iter().map(|&id| (id, index))),
                Item::Data(group) => types.extend(group.iter().map(|&id| (id, index))),
                Item::Alias { .. } => {}
            }
        }
        let needed = vec![false; items.len()];
        Needs {
            program,
            items,
            functions,
            types,
            needed,
            pending: Vec::new(),
            has_structure: false,
            helpers: BTreeSet::new(),
        }
    }

    pub fn item(&mut self, index: usize) {
        if !std::mem::replace(&mut self.needed[index], true) {
            self.pending.push(index);
        }
    }

    pub fn function(&mut self, id: FunId) {
        match self.functions.get(&id) {
            Some(item) => self.item(*item),
            None if self.helpers.insert(id) => {
                let helper = &self.program.functions[id.0];
                helper
                    .variables
                    .iter()
                    .for_each(|variable| self.ty(&variable.ty));
                self.expr(&helper.body);
            }
            None => {}
        }
    }

    pub fn data(&mut self, id: DataId) {
        let original = self.program.data[id.0].approximates.unwrap_or(id);
        self.types
            .get(&original)
            .copied()
            .into_iter()
            .for_each(|item| self.item(item));
    }

    pub fn alias(&mut self, alias: &Name) {
        let item = self
            .items
            .iter()
            .position(|item| matches!(item, Item::Alias { name, .. } if name == alias));
        item.into_iter().for_each(|item| self.item(item));
    }

    fn ty(&mut self, ty: &Type) {
        match ty {
            Type::Data(data, args) => {
                self.data(*data);
                args.iter().for_each(|arg| self.ty(arg));
            }
            Type::Thunk(inner) => self.ty(inner),
            Type::Fun(params, result) => {
                params.iter().chain([&**result]).for_each(|ty| self.ty(ty))
            }
            Type::Var(_) | Type::ApproxVar(_) | Type::Prop => {}
        }
    }

    fn expr(&mut self, expr: &Expr) {
        for part in subterms(expr) {
            self.ty(&part.ty);
            match &part.kind {
                ExprKind::Call(callee, types, _) => {
                    self.function(*callee);
                    types.iter().for_each(|ty| self.ty(ty));
                }
                ExprKind::Measure(Measure::Potential | Measure::Invariant, _) => {
                    self.has_structure = true
                }
                _ => {}
            }
        }
    }

    pub fn close(&mut self) {
        self.follow();
        if self.has_structure {
            for StructureSpec { data, body, .. } in
                [&self.program.potential, &self.program.invariant]
                    .into_iter()
                    .flatten()
            {
                self.data(*data);
                self.expr(body);
            }
            self.follow();
        }
    }

    fn follow(&mut self) {
        let (program, items) = (self.program, self.items);
        while let Some(index) = self.pending.pop() {
            match &items[index] {
                Item::Alias { ty, .. } => self.ty(ty),
                Item::Data(group) => {
                    let ctors = group.iter().flat_map(|id| &program.data[id.0].ctors);
                    ctors
                        .flat_map(|ctor| &ctor.fields)
                        .for_each(|field| self.ty(&field.ty));
                }
                Item::Functions(group) => {
                    for function in group.iter().map(|id| &program.functions[id.0]) {
                        function
                            .variables
                            .iter()
                            .for_each(|variable| self.ty(&variable.ty));
                        claims(function)
                            .chain(function.descent.iter().map(|descent| &descent.measure))
                            .chain([&function.body])
                            .for_each(|expr| self.expr(expr));
                        self.has_structure |= function.claims.amortized.is_some();
                    }
                }
            }
        }
    }
}
