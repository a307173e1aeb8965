//! Reduction, as far as Rocq's conversion is sure to follow it.

use super::sort::Sort;
use super::term::{Body, Node, Symbol, Term, Terms};
use crate::eval::{Scalar, apply};
use crate::typed::tree::Prim;
use crate::typed::types::{CtorId, Type};

/// Rocq computes in unary, so nothing is reduced to a larger number.
const LARGEST_RESULT: u64 = 4096;
/// Nor does a recursion run on a larger one.
pub const LONGEST_COUNT: u64 = 12;

impl Terms<'_> {
    pub fn normal(&self, term: Term) -> Term {
        if let Some(done) = self.normal.borrow().get(&term) {
            return *done;
        }
        let Node::App(symbol, types, args) = &*self.node(term) else {
            return term;
        };
        self.spend(6);
        let args = Vec::from_iter(args.iter().map(|arg| self.normal(*arg)));
        let done = match self.reduce(*symbol, &self.type_list(*types), &args) {
            Some(reduced) => self.normal(reduced),
            None => self.rebuild(*symbol, *types, args),
        };
        self.normal
            .borrow_mut()
            .extend([(term, done), (done, done)]);
        done
    }

    fn reduce(&self, symbol: Symbol, types: &[Type], args: &[Term]) -> Option<Term> {
        match symbol {
            Symbol::Con(_) | Symbol::ConA(_) | Symbol::Logic(_) => None,
            Symbol::Prim(prim) => self.compute(prim, args),
            Symbol::Def(id) => {
                let definition = self.definition(id);
                let subject = definition.decreasing.map(|position| args[position]);
                match definition.body.get()? {
                    Body::Equals(_) => None,
                    Body::Reduces(body) => {
                        let is_short = |term| self.number(term).is_none_or(|n| n <= LONGEST_COUNT);
                        subject
                            .is_none_or(|term| self.is_constructed(term) && is_short(term))
                            .then(|| self.instance(*body, &definition.params, args, types))
                    }
                    Body::Cases(arms) => {
                        let (ctor, values) = self.constructed(subject?)?;
                        let (fields, body) = &arms[ctor.index];
                        let params = [&definition.params[..], fields].concat();
                        Some(self.instance(*body, &params, &[args, &values].concat(), types))
                    }
                }
            }
            Symbol::Lub => self.join(&types[0], args[0], args[1]),
            Symbol::Least => self.least(&types[0], args[0]),
            Symbol::Forced => {
                let forced = self.constructed(args[1])?.1.pop();
                Some(forced.unwrap_or_else(|| self.apply(Symbol::Least, types, vec![args[0]])))
            }
            Symbol::Project(ctor, field) => {
                let declared = &self.data[ctor.data.0].ctors[ctor.index].fields[field].ty;
                let ty = declared.instantiate(types);
                let whole = match self.constructed(args[0])?.1.pop() {
                    Some(forced) => Some(self.constructed(forced)?),
                    None => None,
                };
                let part = whole
                    .filter(|(found, _)| *found == ctor)
                    .map(|(_, all)| all[field]);
                Some(match (part, declared.is_thunk()) {
                    (Some(part), true) => part,
                    (Some(part), false) => self.thunk(part),
                    (None, true) => self.undefined(&ty),
                    (None, false) => self.undefined(&ty.thunk()),
                })
            }
        }
    }

    /// `ty` is the type of the thunk.
    pub fn undefined(&self, ty: &Type) -> Term {
        self.construct(&Sort::demand(ty), CtorId::UNDEFINED, Vec::new())
    }

    fn compute(&self, prim: Prim, args: &[Term]) -> Option<Term> {
        if prim == Prim::Pow && self.number(args[1]).is_none_or(|n| n <= LONGEST_COUNT) {
            return Some(match self.constructed(args[1])?.1.pop() {
                Some(less) => self.mul(args[0], self.prim(Prim::Pow, [args[0], less])),
                None => self.nat(1),
            });
        }
        if let (Prim::And | Prim::Or, Some((first, _))) = (prim, self.constructed(args[0])) {
            return Some(args[usize::from((first == CtorId::TRUE) == (prim == Prim::And))]);
        }
        let scalar = |term: &Term| match self.symbol(*term) {
            Some(Symbol::Con(CtorId::TRUE)) => Some(1),
            Some(Symbol::Con(CtorId::FALSE)) => Some(0),
            _ => self.number(*term).filter(|n| *n <= LARGEST_RESULT),
        };
        match apply(prim, scalar(args.first()?)?, scalar(args.last()?)?)? {
            Scalar::Nat(number) => (number <= LARGEST_RESULT).then(|| self.nat(number)),
            Scalar::Bool(truth) => Some(self.bool(truth)),
        }
    }

    fn join(&self, ty: &Type, a: Term, b: Term) -> Option<Term> {
        if ty.is_flat() {
            return Some(a);
        }
        let (ctor, left) = self.constructed(a)?;
        if ctor == CtorId::UNDEFINED {
            return Some(b);
        }
        let (other, right) = self.constructed(b)?;
        if ctor != other {
            return Some(a);
        }
        let fields = left.into_iter().zip(right).map(|(x, y)| self.lub(x, y));
        Some(self.construct(&Sort::demand(ty), ctor, fields.collect()))
    }

    pub fn lub(&self, a: Term, b: Term) -> Term {
        self.apply(Symbol::Lub, &[self.sort(a).ty().clone()], vec![a, b])
    }

    fn least(&self, ty: &Type, value: Term) -> Option<Term> {
        match ty {
            _ if ty.is_flat() => Some(value),
            Type::Thunk(_) => Some(self.undefined(ty)),
            Type::Data(..) => {
                let ((ctor, values), sort) = (self.constructed(value)?, Sort::demand(ty));
                let fields = self.fields(&sort, ctor).into_iter().zip(values);
                let least = |(sort, value): (Sort, Term)| {
                    self.apply(Symbol::Least, &[sort.ty().clone()], vec![value])
                };
                Some(self.construct(&sort, ctor, fields.map(least).collect()))
            }
            _ => None,
        }
    }

    /// The argument of a normal term that has to become a constructor for the term to reduce.
    pub fn awaited(&self, term: Term) -> Option<usize> {
        let Node::App(symbol, _, args) = &*self.node(term) else {
            return None;
        };
        let position = match symbol {
            Symbol::Def(id) => {
                let definition = self.definition(*id);
                let reduces = !matches!(definition.body.get(), None | Some(Body::Equals(_)));
                definition.decreasing.filter(|_| reduces)?
            }
            Symbol::Lub => usize::from(self.is_constructed(args[0])),
            Symbol::Least | Symbol::Prim(Prim::And | Prim::Or) => 0,
            Symbol::Forced => 1,
            // It may be what is inside a `Thunk` that is missing.
            Symbol::Project(..) | Symbol::ConA(CtorId::THUNK) => return Some(0),
            _ => return None,
        };
        (!self.is_constructed(args[position])).then_some(position)
    }
}
