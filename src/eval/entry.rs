//! The core function that a call starts in. Rocq's own functions and those that take functions
//! have none until something calls them, so for these the program is elaborated again with a caller.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::error::RunError;
use super::print::qualified;
use crate::core::tree as core;
use crate::elaborate::elaborate;
use crate::front::rocq::Call;
use crate::typed::tree::{Claims, Expr, ExprKind, FunId, Function, Item, Program, VarId, Variable};
use crate::typed::types::{Name, Origin, Type};
use crate::typed::visit;

pub struct Entry<'p> {
    pub program: Cow<'p, core::Program>,
    /// It takes the call's arguments that are not functions.
    pub function: core::FunId,
    pub type_args: Vec<Type>,
}

/// The functions that are in the program's items, in order.
pub fn translated(typed: &Program) -> impl Iterator<Item = FunId> {
    typed.items.iter().flat_map(|item| match item {
        Item::Functions(functions) => functions.clone(),
        _ => Vec::new(),
    })
}

pub fn is_data(arg: &Expr) -> bool {
    !matches!(arg.ty, Type::Fun(..))
}

pub fn entry<'p>(
    typed: &Program,
    program: &'p core::Program,
    call: &Call,
) -> Result<Entry<'p>, RunError> {
    if let Some(function) = program.written(call.function) {
        let type_args = call.type_args.clone();
        return Ok(Entry {
            program: Cow::Borrowed(program),
            function,
            type_args,
        });
    }
    let left_out = |id: FunId| RunError::LeftOut {
        name: qualified(&typed.functions[id.0].name),
    };
    let mut extended = typed.clone();
    let caller = caller(&typed.functions[call.function.0], call);
    for id in missing(typed, &caller.body) {
        if typed.functions[id.0].name.origin == Origin::User {
            return Err(left_out(id));
        }
        extended.items.push(Item::Functions(vec![id]));
    }
    let id = FunId(extended.functions.len());
    extended.functions.push(caller);
    extended.requested.push(id);
    extended.items.push(Item::Functions(vec![id]));
    let program = elaborate(&extended).map_err(|mut errors| RunError::Refused(errors.remove(0)))?;
    match program
        .written(id)
        .map(|caller| program.function(caller).body.tail.clone())
    {
        Some(core::Tail::Call(core::Call {
            function,
            type_args,
            ..
        })) => Ok(Entry {
            program: Cow::Owned(program),
            function,
            type_args,
        }),
        _ => Err(left_out(call.function)),
    }
}

/// A function that makes the call, with a parameter for each argument that is not a function.
fn caller(callee: &Function, call: &Call) -> Function {
    let mut variables = call.variables.clone();
    let mut params = Vec::new();
    let pass = |arg: &Expr| {
        if !is_data(arg) {
            return arg.clone();
        }
        let (param, ty) = (VarId(variables.len()), arg.ty.clone());
        params.push(param);
        variables.push(Variable {
            name: None,
            ty: ty.clone(),
        });
        Expr {
            kind: ExprKind::Var(param),
            ty,
            span: arg.span,
        }
    };
    let args = call.args.iter().map(pass).collect();
    let kind = ExprKind::Call(call.function, call.type_args.clone(), args);
    Function {
        name: Name {
            origin: Origin::Derived,
            ..callee.name.clone()
        },
        span: callee.span,
        type_params: Vec::new(),
        type_param_places: Vec::new(),
        params,
        fixed: 0,
        decreasing: None,
        result: call.result.clone(),
        body: Expr {
            kind,
            ty: call.result.clone(),
            span: callee.span,
        },
        variables,
        free: true,
        claims: Claims::default(),
        descent: None,
        instance: None,
    }
}

/// The functions that `body` needs and that are in no item, each after those that it calls.
fn missing<'p>(typed: &'p Program, body: &'p Expr) -> BTreeSet<FunId> {
    let present = BTreeSet::from_iter(translated(typed));
    let mut missing = BTreeSet::new();
    let mut waiting = vec![body];
    while let Some(body) = waiting.pop() {
        for part in visit::subterms(body) {
            if let ExprKind::Call(id, ..) = part.kind
                && !present.contains(&id)
                && missing.insert(id)
            {
                waiting.push(&typed.functions[id.0].body);
            }
        }
    }
    missing
}
