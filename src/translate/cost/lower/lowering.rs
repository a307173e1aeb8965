//! What has been lowered so far. A function is lowered when a claim first reaches it.

use crate::translate::cost::uses::Reach;
use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::core::tree::FunId;
use crate::reason::logic::code::Code;
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{DefId, Term, Terms};
use crate::translate::context::Context;
use crate::typed::tree::{self as typed, VarId};
use crate::typed::types::{DataId, Type};

/// Shared `let`s can make a body exponentially larger once they are substituted.
const LARGEST_BODY: u64 = 8000;

pub struct Lowering<'a> {
    pub cx: &'a Context<'a>,
    pub terms: &'a Terms<'a>,
    pub code: RefCell<Code>,
    pub reach: Reach<'a>,
    pub lowered: RefCell<FxHashMap<FunId, DefId>>,
    /// How many functions with function arguments are being lowered inside one another.
    pub specialising: Cell<usize>,
}

/// What a variable of a typed expression stands for.
#[derive(Clone)]
pub enum Meaning {
    Term(Term),
    /// A function, by its parameters and its body.
    Closure(Vec<Term>, Term),
}

#[derive(Clone)]
pub struct Bindings<'a> {
    pub variables: &'a [typed::Variable],
    pub meanings: FxHashMap<VarId, Meaning>,
    /// For the type parameters.
    pub types: Vec<Type>,
    /// The variables that Rocq has a larger term for, such as `out`.
    pub abbreviations: Vec<VarId>,
}

impl<'a> Bindings<'a> {
    pub fn new(
        variables: &'a [typed::Variable],
        types: Vec<Type>,
        params: &[VarId],
        args: &[Term],
    ) -> Bindings<'a> {
        let meanings = params
            .iter()
            .copied()
            .zip(args.iter().copied().map(Meaning::Term));
        Bindings {
            variables,
            meanings: meanings.collect(),
            types,
            abbreviations: Vec::new(),
        }
    }

    pub fn bind(&mut self, variable: VarId, term: Term) {
        self.meanings.insert(variable, Meaning::Term(term));
    }
}

impl<'a> Lowering<'a> {
    pub fn new(cx: &'a Context<'a>, terms: &'a Terms<'a>) -> Lowering<'a> {
        Lowering {
            cx,
            terms,
            code: RefCell::default(),
            reach: Reach::new(cx),
            lowered: RefCell::default(),
            specialising: Cell::new(0),
        }
    }

    pub fn is_small(&self, terms: impl IntoIterator<Item = Term>) -> bool {
        let mut known = FxHashMap::default();
        terms
            .into_iter()
            .map(|term| self.terms.size(term, &mut known))
            .fold(0, u64::saturating_add)
            <= LARGEST_BODY
    }

    /// The sort of a claim's type; `None` for a function, or for a value that holds demands.
    pub fn sort(&self, ty: &Type, types: &[Type]) -> Option<Sort> {
        let is_demand = |ty: &Type| match ty {
            Type::Data(data, _) => {
                *data == DataId::T || self.cx.typed.data[data.0].approximates.is_some()
            }
            _ => matches!(ty, Type::ApproxVar(_)),
        };
        match ty {
            Type::Prop => Some(Sort::Prop),
            _ if is_demand(ty) => Some(Sort::demand(&self.approximated(ty)?.instantiate(types))),
            _ if ty.any(&|ty| is_demand(ty) || matches!(ty, Type::Fun(..) | Type::Prop)) => None,
            _ => Some(Sort::value(&ty.instantiate(types))),
        }
    }

    /// The core's type of which this is the type of demands.
    fn approximated(&self, ty: &Type) -> Option<Type> {
        match ty {
            Type::ApproxVar(index) => Some(Type::Var(*index)),
            Type::Data(DataId::T, args) => Some(self.approximated(&args[0])?.thunk()),
            Type::Data(data, args) if !data.is_flat() => {
                let args = args
                    .iter()
                    .map(|arg| self.approximated(arg))
                    .collect::<Option<_>>()?;
                Some(Type::Data(self.cx.typed.data[data.0].approximates?, args))
            }
            _ => ty.is_flat().then(|| ty.clone()),
        }
    }
}
