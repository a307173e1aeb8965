//! The core function that a call starts in. Rocq's own functions and those that take functions
//! have none until something calls them, so for these the program is elaborated again with a caller.

use crate::typed::types::CtorId;
use std::borrow::Cow;
use std::collections::BTreeSet;

use super::error::RunError;
use super::print::qualified;
use crate::core::tree as core;
use crate::elaborate::elaborate;
use crate::front::Call;
use crate::typed::tree::{Claims, Expr, ExprKind, FunId, Function, Item, Program, VarId, Variable};
use crate::typed::types::{Name, Origin, Type};
use crate::typed::visit;

pub struct Entry<'p> {
    pub program: Cow<'p, core::Program>,
    /// It takes the call's arguments that are not functions.
    pub function: core::FunId,
    pub type_args: Vec<Type>,
    /// If the arguments are lazy, a function that gives them as `(first, (second, ... tt))`.
    pub arguments: Option<core::FunId>,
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
    if let Some(extended) = &call.program {
        return lazy_entry(extended, call);
    }
    if let Some(function) = program.written(call.function) {
        let type_args = call.type_args.clone();
        return Ok(Entry {
            program: Cow::Borrowed(program),
            function,
            type_args,
            arguments: None,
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
    let id = request(&mut extended, caller);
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
            arguments: None,
        }),
        _ => Err(left_out(call.function)),
    }
}

fn request(program: &mut Program, function: Function) -> FunId {
    let id = FunId(program.functions.len());
    program.functions.push(function);
    program.requested.push(id);
    program.items.push(Item::Functions(vec![id]));
    id
}

/// For a call whose arguments may be infinite or fail, and so are computed only as far as they are read.
fn lazy_entry(typed: &Program, call: &Call) -> Result<Entry<'static>, RunError> {
    let (mut extended, callee) = (typed.clone(), &typed.functions[call.function.0]);
    let mut caller = caller(callee, call);
    let data = callee
        .parameters()
        .filter(|param| !matches!(param.ty, Type::Fun(..)));
    for (param, declared) in caller.params.iter().zip(data) {
        caller.variables[param.0].name.clone_from(&declared.name);
    }
    let con = |ctor: CtorId, fields: Vec<Expr>| Expr {
        ty: Type::Data(
            ctor.data,
            fields.iter().map(|field| field.ty.clone()).collect(),
        ),
        kind: ExprKind::Con(ctor, fields),
        span: callee.span,
    };
    let body = call
        .args
        .iter()
        .filter(|arg| is_data(arg))
        .rfold(con(CtorId::TT, Vec::new()), |rest, arg| {
            con(CtorId::PAIR, vec![arg.clone(), rest])
        });
    let arguments = Function {
        params: Vec::new(),
        result: body.ty.clone(),
        body,
        ..caller.clone()
    };
    let ids = [caller, arguments].map(|function| request(&mut extended, function));
    let program = elaborate(&extended).map_err(|mut errors| RunError::Refused(errors.remove(0)))?;
    let [caller, arguments] = ids.map(|id| {
        program
            .written(id)
            .expect("it is requested and takes no function")
    });
    let own = program.function(caller);
    let function = match &own.body.tail {
        core::Tail::Call(inner)
            if inner
                .args
                .iter()
                .cloned()
                .eq(own.params.iter().copied().map(core::Value::Var)) =>
        {
            inner.function
        }
        _ => caller,
    };
    Ok(Entry {
        program: Cow::Owned(program),
        function,
        type_args: Vec::new(),
        arguments: Some(arguments),
    })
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
