//! The user's `Definition`s and `Fixpoint`s.

use super::expr::{InnerFix, Terms};
use super::implicit::{arguments, type_binder};
use crate::gallina::tree::{Binder, Definition, Fix, Local, Sentence, Term};
use crate::translate::context::{Context, TypeScope};
use crate::translate::descent;
use crate::translate::subject::Links;
use crate::typed::tree::Descent;
use crate::typed::tree::{ExprKind, FunId, Function};
use crate::typed::types::{Passing, Type};
use crate::typed::visit::subterms;

/// A parameter, by its position among those of its kind.
#[derive(Clone, Copy)]
pub enum Param {
    Type(usize),
    Value(usize),
}

pub fn define(cx: &Context, group: &[FunId]) -> Vec<Sentence> {
    let (mut steps, mut members, mut commands) = (Vec::new(), Vec::new(), Vec::new());
    for id in group {
        let function = &cx.typed.functions[id.0];
        let scope = cx.scope_of(&function.type_params);
        let (step, definition) = match &function.descent {
            Some(descent) => unrolled(cx, &scope, *id, descent),
            None => (None, definition(cx, &scope, *id, group.len() == 1)),
        };
        steps.extend(step);
        members.push(definition);
        // A binder can only say `{A}`.
        if function
            .type_params
            .iter()
            .any(|p| p.passing == Passing::Implicit)
        {
            let params = written_order(function)
                .into_iter()
                .map(|param| match param {
                    Param::Type(i) => Some((&scope.pure[i], function.type_params[i].passing)),
                    Param::Value(_) => None,
                });
            commands.extend(arguments(cx.typed_function(*id), params));
        }
    }
    [steps, vec![Sentence::Definitions(members)], commands].concat()
}

pub fn written_order(function: &Function) -> Vec<Param> {
    let mut params: Vec<_> = (0..function.params.len()).map(Param::Value).collect();
    for (index, place) in function.type_param_places.iter().enumerate() {
        params.insert(place + index, Param::Type(index));
    }
    params
}

fn binders(scope: &TypeScope, function: &Function, terms: &Terms) -> Vec<Binder> {
    let binder = |param: Param| match param {
        Param::Type(i) => type_binder(&scope.pure[i], function.type_params[i].passing),
        Param::Value(i) => terms.binder(function.params[i]),
    };
    written_order(function).into_iter().map(binder).collect()
}

/// A recursion with a measure, after its step. Only the parameters that can change go through that.
fn unrolled(
    cx: &Context,
    scope: &TypeScope,
    id: FunId,
    descent: &Descent,
) -> (Option<Sentence>, Definition) {
    let (function, name) = (&cx.typed.functions[id.0], cx.typed_function(id));
    let mut terms = Terms::new(cx, scope, &function.variables);
    let varies = |position: &usize| {
        *position >= function.fixed
            && !matches!(
                function.variables[function.params[*position].0].ty,
                Type::Fun(..)
            )
    };
    let (values, outside): (Vec<usize>, Vec<usize>) = (0..function.params.len()).partition(varies);
    let links = Links {
        own: Local::written(name.base()),
        ..Links::closed()
    };
    terms.inner_fix = Some(InnerFix {
        function: id,
        name: links.own.clone(),
        varying: Vec::new(),
        values: values.clone(),
    });
    let params = outside
        .iter()
        .chain(&values)
        .map(|position| terms.binder(function.params[*position]));
    let types = scope.pure.iter().map(|ty| Binder::typed(ty, Term::Type));
    let result = Some(cx.pure_type(scope, &function.result));
    let open = Definition::new(
        name.clone(),
        types.chain(params).collect(),
        result.clone(),
        terms.term(&function.body),
    );
    let mut fixed = descent::last_parameters(&open, open.binders.len());
    let varying = fixed.split_off(fixed.len() - values.len());
    let (step, times) = (
        Term::from(descent::step_name(cx, name)).app(fixed),
        descent::succ(terms.term(&descent.measure)),
    );
    let base = Term::fun(
        values
            .iter()
            .map(|position| terms.binder(function.params[*position])),
        terms.term(&descent.fallback),
    );
    let body = descent::library("Descent.unroll")
        .app([step, base, times])
        .app(varying);
    (
        Some(descent::step(cx, &open, values.len(), &links)),
        Definition::new(name.clone(), binders(scope, function, &terms), result, body),
    )
}

fn definition(cx: &Context, scope: &TypeScope, id: FunId, is_alone: bool) -> Definition {
    let function = &cx.typed.functions[id.0];
    let name = cx.typed_function(id).clone();
    let mut terms = Terms::new(cx, scope, &function.variables);
    let mut binders = binders(scope, function, &terms);
    let result = cx.pure_type(scope, &function.result);
    let decreasing = function.decreasing.map(|i| terms.local(function.params[i]));
    let decreasing = match decreasing {
        Some(decreasing) if is_alone && function.fixed > 0 => decreasing,
        decreasing => {
            let (result, body) = (Some(result), terms.term(&function.body));
            return Definition {
                name,
                binders,
                decreasing,
                result,
                body,
            };
        }
    };

    // The fixed parameters stay outside the `fix`, as section variables do: the guard checker then
    // lets other functions recurse through this one.
    let inner = InnerFix {
        function: id,
        name: Local::written(name.base()),
        varying: varying_type_params(function, id),
        values: (function.fixed..function.params.len()).collect(),
    };
    let varying = inner.varying.iter();
    let mut inside: Vec<_> = varying
        .map(|i| Binder::typed(&scope.pure[*i], Term::Type))
        .collect();
    let values = &function.params[function.fixed..];
    inside.extend(values.iter().map(|param| terms.binder(*param)));
    let mut places = function.type_param_places.iter();
    let is_suffix = inner.varying.is_empty() && places.all(|place| *place <= function.fixed);
    let names = inside.iter().filter_map(|binder| binder.name.clone());
    let args: Vec<_> = names.map(Term::Local).collect();
    let fix_name = inner.name.clone();
    terms.inner_fix = Some(inner);
    let fix = Term::Fix(Box::new(Fix {
        name: fix_name,
        binders: inside,
        decreasing,
        result: result.clone(),
        body: terms.term(&function.body),
    }));
    if is_suffix {
        binders.truncate(binders.len() - values.len());
        return Definition::new(name, binders, None, fix);
    }
    Definition::new(name, binders, Some(result), fix.app(args))
}

/// The type parameters that some recursive call changes.
fn varying_type_params(function: &Function, id: FunId) -> Vec<usize> {
    let mut varies = vec![false; function.type_params.len()];
    for expr in subterms(&function.body) {
        if let ExprKind::Call(callee, types, _) = &expr.kind
            && *callee == id
        {
            for (index, ty) in types.iter().enumerate() {
                varies[index] |= *ty != Type::Var(index);
            }
        }
    }
    (0..varies.len()).filter(|index| varies[*index]).collect()
}
