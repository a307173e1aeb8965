//! Decides where Rocq can infer type arguments, so that only the others are written.

use crate::translate::context::Context;
use crate::typed::tree::{Expr, ExprKind};
use crate::typed::types::{Passing, Type};

/// How far to look into an argument. A wrong guess beyond it costs only an `@` further down.
const DEPTH: usize = 4;

/// What a function or constructor declares, and what it is applied to.
pub struct Application<'a> {
    explicit: Vec<bool>,
    params: Vec<&'a Type>,
    /// `None` for a constructor, whose result mentions every type parameter.
    result: Option<&'a Type>,
    args: &'a [Expr],
}

impl<'a> Application<'a> {
    pub fn of(cx: &Context<'a>, expr: &'a Expr) -> Option<Application<'a>> {
        match &expr.kind {
            ExprKind::Con(ctor, args) => {
                let decl = &cx.typed.data[ctor.data.0];
                let explicit = |param| cx.ctor_passing(*ctor, param) == Passing::Explicit;
                Some(Application {
                    explicit: (0..decl.params.len()).map(explicit).collect(),
                    params: decl.ctors[ctor.index]
                        .fields
                        .iter()
                        .map(|f| &f.ty)
                        .collect(),
                    result: None,
                    args,
                })
            }
            ExprKind::Call(id, _, args) => {
                let callee = &cx.typed.functions[id.0];
                let passing = callee.type_params.iter().map(|param| param.passing);
                Some(Application {
                    explicit: passing
                        .map(|passing| passing == Passing::Explicit)
                        .collect(),
                    params: callee
                        .params
                        .iter()
                        .map(|p| &callee.variables[p.0].ty)
                        .collect(),
                    result: Some(&callee.result),
                    args,
                })
            }
            _ => None,
        }
    }

    /// For each argument, whether the type arguments rest on its showing its own type; `None` if
    /// they must be written. `known` says that the context gives the type of the result.
    pub fn sources(&self, cx: &Context<'a>, known: bool) -> Option<Vec<bool>> {
        self.sources_within(cx, known, DEPTH)
    }

    fn sources_within(&self, cx: &Context<'a>, known: bool, depth: usize) -> Option<Vec<bool>> {
        let mut sources = vec![false; self.args.len()];
        for param in (0..self.explicit.len()).filter(|param| !self.explicit[*param]) {
            let mentions = |ty: &Type| ty.any(&|ty| *ty == Type::Var(param));
            if known && self.result.is_none_or(mentions) {
                continue;
            }
            let shows = |index: &usize| {
                mentions(self.params[*index])
                    && (sources[*index] || shows_within(cx, &self.args[*index], depth))
            };
            let source = (0..self.args.len()).find(shows)?;
            sources[source] = true;
        }
        Some(sources)
    }
}

/// Whether Rocq finds the expression's type with no help from its context and no `@`.
pub fn shows_its_type<'a>(cx: &Context<'a>, expr: &'a Expr) -> bool {
    shows_within(cx, expr, DEPTH)
}

fn shows_within<'a>(cx: &Context<'a>, expr: &'a Expr, depth: usize) -> bool {
    let Some(depth) = depth.checked_sub(1) else {
        return true;
    };
    match &expr.kind {
        ExprKind::Lambda(_, body)
        | ExprKind::Let(_, _, body)
        | ExprKind::LetFix(_, body)
        | ExprKind::Lazy(body)
        | ExprKind::Force(body)
        | ExprKind::Tick(body) => shows_within(cx, body, depth),
        ExprKind::Match(cases) => {
            let mut bodies = cases.rows.iter().map(|row| &row.body);
            cases.rows.is_empty() || bodies.any(|body| shows_within(cx, body, depth))
        }
        _ => {
            Application::of(cx, expr).is_none_or(|it| it.sources_within(cx, false, depth).is_some())
        }
    }
}
