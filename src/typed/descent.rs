//! Recursion with a measure: which of it can be translated, and the function that gives the measure.

use super::error::{Problem, Result};
use super::tree::{
    Claims, Descent, Expr, ExprKind, FunId, Function, Pattern, Plugin, Program, VarId,
};
use super::types::{Name, Origin, Passing, Type, TypeParam};
use super::visit::{children, subterms};
use crate::diagnostic::Span;
use std::collections::HashSet;

/// Gives the last function of the program its measure, which is over its variables, and adds the
/// function for that.
pub fn add_measure(program: &mut Program, measure: Expr, plugin: Plugin) -> Result<FunId> {
    let (id, own) = (
        FunId(program.functions.len() - 1),
        FunId(program.functions.len()),
    );
    let function = &program.functions[id.0];
    let used = variables(&measure);
    let params = Vec::from_iter(
        function
            .params
            .iter()
            .copied()
            .filter(|param| used.contains(param)),
    );
    let args = Vec::from_iter(params.iter().map(|param| use_of(function, *param)));
    if args.iter().any(|arg| matches!(arg.ty, Type::Fun(..))) || calls(&measure, id) {
        return Err(
            Problem::Measure("a measure that calls a parameter or the function itself")
                .at(measure.span),
        );
    }
    let measured = Vec::from_iter(function.params.iter().map(|param| used.contains(param)));
    Walk {
        id,
        function,
        measured,
        results: HashSet::new(),
    }
    .expr(&function.body)?;
    let at_hand = function.params.iter().map(|param| use_of(function, *param));
    let fallback = inhabitant(
        program,
        &function.result,
        &parts(program, at_hand.collect()),
        function.span,
    );
    let fallback = fallback.ok_or_else(|| Problem::NoFallback.at(function.span))?;
    let types = (0..function.type_params.len()).map(Type::Var).collect();
    let call = Expr {
        kind: ExprKind::Call(own, types, args),
        ty: Type::NAT,
        span: measure.span,
    };
    let explicit = |param: &TypeParam| TypeParam {
        passing: Passing::Explicit,
        ..param.clone()
    };
    let named = Function {
        name: Name {
            base: format!("{}_measure", function.name.base),
            origin: Origin::Derived,
            modules: function.name.modules.clone(),
        },
        span: function.span,
        type_params: function.type_params.iter().map(explicit).collect(),
        type_param_places: vec![0; function.type_params.len()],
        params,
        fixed: 0,
        decreasing: None,
        result: Type::NAT,
        body: measure,
        variables: function.variables.clone(),
        free: true,
        claims: Claims::default(),
        descent: None,
        instance: None,
    };
    program.functions[id.0].descent = Some(Box::new(Descent {
        measure: call,
        fallback,
        plugin,
    }));
    program.functions.push(named);
    Ok(own)
}

fn use_of(function: &Function, var: VarId) -> Expr {
    Expr {
        kind: ExprKind::Var(var),
        ty: function.variables[var.0].ty.clone(),
        span: function.span,
    }
}

fn variables(expr: &Expr) -> HashSet<VarId> {
    let named = |part: &Expr| match part.kind {
        ExprKind::Var(var) | ExprKind::Apply(var, _) => Some(var),
        _ => None,
    };
    subterms(expr).filter_map(named).collect()
}

pub fn calls(expr: &Expr, id: FunId) -> bool {
    subterms(expr).any(|part| matches!(part.kind, ExprKind::Call(callee, ..) if callee == id))
}

/// These values, and the fields of those that have only one constructor.
fn parts(program: &Program, mut values: Vec<Expr>) -> Vec<Expr> {
    const MOST: usize = 64;
    let mut next = 0;
    while let Some(value) = values.get(next).cloned().filter(|_| next < MOST) {
        next += 1;
        if let Type::Data(data, args) = &value.ty
            && let [only] = &program.data[data.0].ctors[..]
        {
            values.extend(only.fields.iter().enumerate().map(|(index, field)| Expr {
                kind: ExprKind::Project(data.ctor(0), index, Box::new(value.clone())),
                ty: field.ty.instantiate(args),
                span: value.span,
            }));
        }
    }
    values
}

/// A shallow value of a type, made of constructors and of the values at hand.
pub fn inhabitant(program: &Program, ty: &Type, at_hand: &[Expr], span: Span) -> Option<Expr> {
    const DEEPEST: usize = 5;
    fn within(
        program: &Program,
        ty: &Type,
        at_hand: &[Expr],
        span: Span,
        depth: usize,
    ) -> Option<Expr> {
        let built = || {
            let (Type::Data(data, args), Some(depth)) = (ty, depth.checked_sub(1)) else {
                return None;
            };
            let mut ctors = program.data[data.0].ctors.iter().enumerate();
            let kind = match ty == &Type::NAT {
                true => ExprKind::Nat(0),
                false => ctors.find_map(|(index, ctor)| {
                    let fields = ctor.fields.iter().map(|field| {
                        within(program, &field.ty.instantiate(args), at_hand, span, depth)
                    });
                    Some(ExprKind::Con(
                        data.ctor(index),
                        fields.collect::<Option<_>>()?,
                    ))
                })?,
            };
            Some(Expr {
                kind,
                ty: ty.clone(),
                span,
            })
        };
        built().or_else(|| at_hand.iter().find(|value| value.ty == *ty).cloned())
    }
    (1..=DEEPEST).find_map(|depth| within(program, ty, at_hand, span, depth))
}

struct Walk<'a> {
    id: FunId,
    function: &'a Function,
    /// For each parameter, whether the measure depends on it.
    measured: Vec<bool>,
    /// The variables that depend on the result of a recursive call.
    results: HashSet<VarId>,
}

impl Walk<'_> {
    fn is_result(&self, expr: &Expr) -> bool {
        calls(expr, self.id) || !variables(expr).is_disjoint(&self.results)
    }

    fn expr(&mut self, expr: &Expr) -> Result<()> {
        let refuse = |what: &'static str| Err(Problem::Measure(what).at(expr.span));
        match &expr.kind {
            ExprKind::Lambda(_, body) if calls(body, self.id) => return refuse(INNER),
            ExprKind::LetFix(fix, _) if calls(&fix.body, self.id) => return refuse(INNER),
            ExprKind::LetFix(fix, _) if self.is_result(&fix.body) => {
                _ = self.results.insert(fix.name)
            }
            ExprKind::Let(var, value, _) if self.is_result(value) => _ = self.results.insert(*var),
            ExprKind::Match(matching) => {
                for (column, _) in Vec::from_iter(
                    matching
                        .scrutinees
                        .iter()
                        .enumerate()
                        .filter(|(_, scrutinee)| self.is_result(scrutinee)),
                ) {
                    let alternatives = matching.rows.iter().flat_map(|row| &row.alternatives);
                    alternatives.for_each(|patterns| self.bind(&patterns[column]));
                }
            }
            ExprKind::Call(callee, types, args) if *callee == self.id => {
                if !types
                    .iter()
                    .enumerate()
                    .all(|(index, ty)| *ty == Type::Var(index))
                {
                    return refuse(
                        "a recursive call at other types, in a function with a measure,",
                    );
                }
                for ((arg, param), is_measured) in
                    args.iter().zip(&self.function.params).zip(&self.measured)
                {
                    if *is_measured && self.is_result(arg) {
                        return refuse(
                            "a recursive call whose measure depends on the result of another",
                        );
                    }
                    if matches!(arg.ty, Type::Fun(..))
                        && !matches!(arg.kind, ExprKind::Var(var) if var == *param)
                    {
                        return Err(Problem::ChangedFunction.at(arg.span));
                    }
                }
            }
            _ => {}
        }
        children(expr)
            .into_iter()
            .try_for_each(|child| self.expr(child))
    }

    fn bind(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Wild | Pattern::Nat(_) => {}
            Pattern::Var(var) => _ = self.results.insert(*var),
            Pattern::Con(_, parts) | Pattern::Or(parts) => {
                parts.iter().for_each(|part| self.bind(part))
            }
            Pattern::As(inner, var) => {
                self.results.insert(*var);
                self.bind(inner);
            }
        }
    }
}

const INNER: &str = "a recursive call inside a local function, in a function with a measure,";
