//! Core functions: their pure bodies, as `f_eq` has them, and their place in the recursion.

use super::demand::Body as Variables;
use super::lowering::{Bindings, Lowering};
use crate::core::tree::{FunId, Source};
use crate::reason::logic::code::{Function, Nested, Run};
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::{Body, DefId, Origin};
use crate::translate::shape::Shape;
use crate::typed::tree::{self as typed, ExprKind, Pattern};
use crate::typed::types::{self, Type};
use crate::typed::visit::subterms;

/// Unfolding this many calls counts as much as one more path.
const CALLS_PER_PATH: u64 = 2;

impl Lowering<'_> {
    pub fn function(&self, id: FunId) -> DefId {
        if let Some(done) = self.lowered.borrow().get(&id) {
            return *done;
        }
        let (terms, function) = (self.terms, self.cx.core.function(id));
        let shape = Shape::of(self.cx.core, function);
        let source = match function.source {
            Source::Written(source) => Some(source),
            Source::Lifted(_) => None,
        };
        let head = || {
            let params = function
                .params
                .iter()
                .map(|var| terms.variable(shape.name(*var), Sort::value(shape.ty(*var))));
            (
                function.type_params.len(),
                params.collect(),
                Sort::value(&function.result),
                function.decreasing,
            )
        };
        let definition = match source.filter(|source| self.is_length(*source)) {
            Some(_) => terms.length(),
            None => terms.named(Origin::Code(id), head, |definition, params| {
                self.lowered.borrow_mut().insert(id, definition);
                let typed = source.map(|source| &self.cx.typed.functions[source.0]);
                // An inner `fix` is known by the function that the demand side calls for it.
                let has_fix = |typed: &&typed::Function| {
                    subterms(&typed.body).any(|expr| matches!(expr.kind, ExprKind::LetFix(..)))
                };
                let reduced = typed
                    .filter(|typed| self.unfolds_by_conversion(typed) && !has_fix(typed))
                    .and_then(|typed| {
                        let types = sort::variables(typed.type_params.len());
                        self.expr(
                            &typed.body,
                            &Bindings::new(&typed.variables, types, &typed.params, params),
                        )
                    });
                let body = reduced.unwrap_or_else(|| {
                    Variables::new(self, &shape, function, params)
                        .pure(&shape.body.path, &function.result)
                });
                self.is_small([body]).then(|| {
                    if reduced.is_some() {
                        Body::Reduces(body)
                    } else {
                        Body::Equals(body)
                    }
                })
            }),
        };
        self.lowered.borrow_mut().insert(id, definition);

        let mut params = terms.definition(definition).params.clone();
        let descent = Variables::new(self, &shape, function, &params).descent(id, &params);
        params.push(terms.variable("outD", Sort::demand(&function.result)));
        let run = Variables::new(self, &shape, function, &params)
            .demand_function(params[params.len() - 1]);
        let (paths, calls) = run.as_ref().map_or((u64::MAX, 0), |run| self.weight(run));
        let (index, group) = (
            self.reach.groups[&id],
            &self.cx.core.groups[self.reach.groups[&id]],
        );
        let nested = group.nested.iter().position(|other| *other == id);
        let is_recursive = |id: &FunId| self.cx.core.function(*id).decreasing.is_some();
        let lowered = Function {
            id,
            params,
            types: function
                .params
                .iter()
                .map(|var| function.var_type(*var).clone())
                .collect(),
            result: function.result.clone(),
            decreasing: function.decreasing,
            descent,
            group: index,
            nested: nested.map(|place| Nested {
                place,
                fixed: function.fixed,
            }),
            has_nested: group.nested.iter().any(is_recursive),
            run,
            paths: paths.saturating_add(calls / CALLS_PER_PATH),
        };
        self.code.borrow_mut().functions.insert(definition, lowered);
        definition
    }

    /// Whether Rocq is sure to reduce a call as we do. It is worth it for measures and for the
    /// smallest helpers, which then need no equations in a proof.
    fn unfolds_by_conversion(&self, function: &typed::Function) -> bool {
        let is_recursive = function.decreasing.is_some();
        let is_plain = |pattern: &Pattern| matches!(pattern, Pattern::Wild | Pattern::Var(_));
        let is_flat = |pattern: &Pattern| match pattern {
            Pattern::Con(_, fields) => fields.iter().all(is_plain),
            Pattern::Nat(number) => *number == 0,
            _ => is_plain(pattern),
        };
        let is_simple = |expr: &typed::Expr| match &expr.kind {
            ExprKind::Match(cases) => {
                let mut rows = cases.rows.iter().flat_map(|row| &row.alternatives);
                cases.scrutinees.len() == 1 && rows.all(|patterns| is_flat(&patterns[0]))
            }
            ExprKind::Call(..) => is_recursive,
            _ => !matches!(expr.ty, Type::Fun(..)),
        };
        let is_linked =
            self.cx.purpose.link().is_some() && function.name.origin != types::Origin::Rocq;
        !is_linked
            && function.descent.is_none()
            && (!is_recursive || function.result.is_flat())
            && subterms(&function.body).all(is_simple)
    }

    /// The paths and the calls of a run, once its callees that are not recursive are unfolded.
    fn weight(&self, run: &Run) -> (u64, u64) {
        match run {
            Run::Tick(rest) => self.weight(rest),
            Run::Return(_) => (1, 0),
            Run::Case(scrutinee, arms) => {
                let sort = self.terms.sort(*scrutinee);
                let is_decided = sort.is_demand() && !sort.ty().is_thunk();
                let join = |a: u64, b: u64| {
                    if is_decided {
                        a.max(b)
                    } else {
                        a.saturating_add(b)
                    }
                };
                arms.iter()
                    .map(|(_, arm)| self.weight(arm))
                    .fold((0, 0), |a, b| (join(a.0, b.0), a.1.max(b.1)))
            }
            Run::Call(callee, ..) => {
                let code = self.code.borrow();
                let callee = code
                    .functions
                    .get(callee)
                    .filter(|callee| !callee.is_recursive());
                // A callee that is too large is not unfolded, and so adds nothing.
                let paths = callee
                    .map(|callee| callee.paths)
                    .filter(|paths| *paths <= 40);
                paths.map_or((1, 1), |paths| (paths.max(1), CALLS_PER_PATH))
            }
            Run::Bind(first, _, rest) => {
                let (first, rest) = (self.weight(first), self.weight(rest));
                (
                    first.0.saturating_mul(rest.0),
                    first.1.saturating_add(rest.1),
                )
            }
        }
    }
}
