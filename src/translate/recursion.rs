//! How functions of one recursive group reach each other in Rocq.
//!
//! A nested function calls back into the functions that enclose it, which no mutual `Fixpoint`
//! accepts. It is therefore defined first, *open*: with those functions as parameters. Rocq's guard
//! checker unfolds it where it is used, as it does `map`. After the group it is closed again. The
//! demand function, the clairvoyant function and the proof all follow this plan.

use std::collections::HashMap;

use crate::core::tree::{Call, FunId, Function, Group, Program, Type, Value};

/// A function at given types, applied to its fixed arguments.
#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    pub function: FunId,
    pub type_args: Vec<Type>,
    pub fixed: Vec<Value>,
}

/// How a piece of code names the function that it calls.
pub enum Route {
    /// By its final name.
    Closed,
    /// It is a member of the `Fixpoint` being defined.
    Member,
    /// It is the nested function being defined, and so the variable of its `fix`.
    Own,
    /// It is this parameter of the open function being defined.
    Enclosing(usize),
    /// By its open definition, which takes these functions.
    Open(Vec<Target>),
}

pub struct Recursion<'a> {
    program: &'a Program,
    pub group: &'a Group,
    /// The function parameters of each nested function.
    enclosing: HashMap<FunId, Vec<Target>>,
}

impl<'a> Recursion<'a> {
    pub fn of(program: &'a Program, group: &'a Group) -> Recursion<'a> {
        let mut recursion = Recursion {
            program,
            group,
            enclosing: HashMap::new(),
        };
        for &id in &group.nested {
            let mut needed: Vec<Target> = Vec::new();
            program.functions[id.0].body.each_call(&mut |call| {
                let target = recursion.target(call);
                let reached = if recursion.enclosing.contains_key(&call.function) {
                    recursion.passed(&target)
                } else if recursion.contains(call.function) {
                    vec![target]
                } else {
                    Vec::new()
                };
                for target in reached {
                    if target.function != id && !needed.contains(&target) {
                        needed.push(target);
                    }
                }
            });
            recursion.enclosing.insert(id, needed);
        }
        recursion
    }

    fn contains(&self, id: FunId) -> bool {
        self.group.roots.contains(&id) || self.is_nested(id)
    }

    pub fn is_nested(&self, id: FunId) -> bool {
        self.group.nested.contains(&id)
    }

    /// How many parameters come before the function parameters and the `fix` of an open function.
    pub fn fixed(&self, id: FunId) -> usize {
        let function = &self.program.functions[id.0];
        match (self.is_nested(id), function.decreasing) {
            (false, _) => 0,
            (true, Some(_)) => function.fixed,
            (true, None) => function.params.len(),
        }
    }

    pub fn target(&self, call: &Call) -> Target {
        let fixed = call.args[..self.fixed(call.function)].to_vec();
        Target {
            function: call.function,
            type_args: call.type_args.clone(),
            fixed,
        }
    }

    pub fn enclosing(&self, id: FunId) -> &[Target] {
        self.enclosing.get(&id).map_or(&[], Vec::as_slice)
    }

    /// The functions to pass to the open definition of `target`, in the caller's terms.
    pub fn passed(&self, target: &Target) -> Vec<Target> {
        let callee = &self.program.functions[target.function.0];
        let translate = |needed: &Target| Target {
            function: needed.function,
            type_args: needed
                .type_args
                .iter()
                .map(|ty| ty.instantiate(&target.type_args))
                .collect(),
            fixed: needed
                .fixed
                .iter()
                .map(|value| substitute(value, callee, target))
                .collect(),
        };
        self.enclosing(target.function)
            .iter()
            .map(translate)
            .collect()
    }

    /// The route from the body of `within`, or from code after the group if that is `None`.
    pub fn route(&self, within: Option<FunId>, target: &Target) -> Route {
        let Some(within) = within.filter(|_| self.contains(target.function)) else {
            return Route::Closed;
        };
        match self
            .enclosing(within)
            .iter()
            .position(|needed| needed == target)
        {
            Some(position) => Route::Enclosing(position),
            None if self.program.functions[within.0].descent.is_some() => Route::Own,
            None if !self.is_nested(target.function) => Route::Member,
            None if target.function == within => Route::Own,
            None => Route::Open(self.passed(target)),
        }
    }
}

fn substitute(value: &Value, callee: &Function, target: &Target) -> Value {
    let all = |values: &[Value]| {
        values
            .iter()
            .map(|value| substitute(value, callee, target))
            .collect()
    };
    match value {
        Value::Var(var) => {
            let position = callee.params.iter().position(|param| param == var);
            let argument = position.and_then(|position| target.fixed.get(position));
            argument
                .expect("what an enclosing function captured reaches it through fixed parameters")
                .clone()
        }
        Value::Nat(_) => value.clone(),
        Value::Thunk(inner) => Value::Thunk(Box::new(substitute(inner, callee, target))),
        Value::Prim(prim, operands) => Value::Prim(*prim, all(operands)),
        Value::Con(ctor, types, fields) => {
            let types = types
                .iter()
                .map(|ty| ty.instantiate(&target.type_args))
                .collect();
            Value::Con(*ctor, types, all(fields))
        }
    }
}
