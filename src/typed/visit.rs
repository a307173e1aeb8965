//! Traversals of the typed tree. They use no recursion, since a list in a call may be very long.

use indexmap::IndexSet;

use super::tree::{Claims, Expr, ExprKind, FunId, Function, Item, Pattern, Program, VarId};
use super::types::{DataId, Type};

macro_rules! push_children {
    ($kind:expr, $out:expr, $iter:ident, $($borrow:tt)+) => {
        match $kind {
            ExprKind::Var(_) | ExprKind::Nat(_) => {}
            ExprKind::Con(_, parts)
            | ExprKind::Prim(_, parts)
            | ExprKind::Call(_, _, parts)
            | ExprKind::Apply(_, parts)
            | ExprKind::Logic(_, parts)
            | ExprKind::Measure(_, parts) => $out.extend(parts),
            ExprKind::Project(_, _, inner)
            | ExprKind::Lambda(_, inner)
            | ExprKind::Lazy(inner)
            | ExprKind::Force(inner)
            | ExprKind::Tick(inner) => $out.push(inner),
            ExprKind::Let(_, value, body) => $out.extend([$($borrow)+ **value, $($borrow)+ **body]),
            ExprKind::LetFix(fix, body) => $out.extend([$($borrow)+ fix.body, $($borrow)+ **body]),
            ExprKind::Match(matching) => {
                $out.extend($($borrow)+ matching.scrutinees);
                $out.extend(matching.rows.$iter().map(|row| $($borrow)+ row.body));
            }
            ExprKind::Foldr(fold) => {
                $out.extend([$($borrow)+ fold.step, $($borrow)+ fold.base, $($borrow)+ fold.list]);
            }
        }
    };
}

/// The expressions directly inside one, in the order of the source.
pub fn children(expr: &Expr) -> Vec<&Expr> {
    let mut children: Vec<&Expr> = Vec::new();
    push_children!(&expr.kind, children, iter, &);
    children
}

/// An expression and all those inside it, each before its parts.
pub fn subterms(expr: &Expr) -> impl Iterator<Item = &Expr> {
    let mut pending: Vec<&Expr> = vec![expr];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        let start = pending.len();
        push_children!(&next.kind, pending, iter, &);
        pending[start..].reverse();
        Some(next)
    })
}

/// Changes an expression and then those that are inside it after the change.
pub fn try_each_mut<E>(
    expr: &mut Expr,
    mut change: impl FnMut(&mut Expr) -> Result<(), E>,
) -> Result<(), E> {
    let mut pending = vec![expr];
    while let Some(next) = pending.pop() {
        change(next)?;
        let start = pending.len();
        push_children!(&mut next.kind, pending, iter_mut, &mut);
        pending[start..].reverse();
    }
    Ok(())
}

/// Changes the variables that one node binds or uses.
pub fn variables_mut(kind: &mut ExprKind, change: &mut impl FnMut(&mut VarId)) {
    match kind {
        ExprKind::Var(var) | ExprKind::Apply(var, _) | ExprKind::Let(var, ..) => change(var),
        ExprKind::Lambda(params, _) => params.iter_mut().for_each(change),
        ExprKind::LetFix(fix, _) => [&mut fix.name]
            .into_iter()
            .chain(&mut fix.params)
            .for_each(change),
        ExprKind::Foldr(fold) => [&mut fold.element, &mut fold.rest]
            .into_iter()
            .for_each(change),
        ExprKind::Match(matching) => {
            matching.written.applied.iter_mut().for_each(&mut *change);
            let rows = matching.rows.iter_mut();
            let mut pending: Vec<_> = rows
                .flat_map(|row| row.alternatives.iter_mut().flatten())
                .collect();
            while let Some(pattern) = pending.pop() {
                match pattern {
                    Pattern::Wild | Pattern::Nat(_) => {}
                    Pattern::Var(var) => change(var),
                    Pattern::Con(_, parts) | Pattern::Or(parts) => pending.extend(parts),
                    Pattern::As(inner, var) => {
                        change(var);
                        pending.push(inner);
                    }
                }
            }
        }
        _ => {}
    }
}

/// The expressions of a function's claims.
pub fn claims(function: &Function) -> impl Iterator<Item = &Expr> {
    let claims = &function.claims;
    claims
        .requires
        .iter()
        .chain(&claims.costs)
        .chain(&claims.ensures)
        .chain(&claims.amortized)
}

pub fn claims_mut(claims: &mut Claims) -> impl Iterator<Item = &mut Expr> {
    let lists = [&mut claims.requires, &mut claims.costs, &mut claims.ensures];
    lists.into_iter().flatten().chain(&mut claims.amortized)
}

/// The functions that these call, directly or not, and these themselves.
pub fn reach(program: &Program, from: &[FunId]) -> Vec<FunId> {
    let mut found = IndexSet::<_>::from_iter(from.iter().copied());
    let mut next = 0;
    while let Some(id) = found.get_index(next) {
        let calls = subterms(&program.functions[id.0].body).filter_map(|part| match part.kind {
            ExprKind::Call(callee, ..) => Some(callee),
            _ => None,
        });
        found.extend(calls);
        next += 1;
    }
    found.into_iter().collect()
}

impl Program {
    /// Whether what is translated has binary numbers, characters, strings, or a comparison's order.
    pub fn has_foreign_types(&self) -> bool {
        let is_foreign = |ty: &Type| {
            ty.any(&|part| matches!(part, Type::Data(data, _) if (DataId::STRING..=DataId::ASCII).contains(data)))
        };
        let in_function = |id: &FunId| {
            let function = &self.functions[id.0];
            let descent = function.descent.iter().map(|descent| &descent.measure);
            let mut parts = claims(function)
                .chain(descent)
                .chain([&function.body])
                .flat_map(subterms);
            function
                .variables
                .iter()
                .any(|variable| is_foreign(&variable.ty))
                || parts.any(|expr| {
                    is_foreign(&expr.ty)
                        || matches!(expr.kind, ExprKind::Prim(prim, _) if prim.is_ordering())
                })
        };
        let in_item = |item: &Item| match item {
            Item::Functions(group) => group.iter().any(in_function),
            Item::Data(group) => {
                let ctors = group.iter().flat_map(|data| &self.data[data.0].ctors);
                ctors
                    .flat_map(|ctor| &ctor.fields)
                    .any(|field| is_foreign(&field.ty))
            }
            Item::Alias { ty, .. } => is_foreign(ty),
        };
        let mut specs = self
            .potential
            .iter()
            .chain(&self.invariant)
            .flat_map(|spec| subterms(&spec.body));
        self.items.iter().any(in_item)
            || self.helpers.iter().flatten().any(in_function)
            || specs.any(|expr| is_foreign(&expr.ty))
    }
}
