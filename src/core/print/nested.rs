//! Nested functions, as local definitions: only there can the termination check see that their
//! arguments are parts of the enclosing function's.

use indexmap::IndexMap;

use super::printer::{Local, Printer};
use super::scope::Scope;
use super::term::Term;
use crate::core::tree::{Call, FunId, Type, Value};

fn type_args(call: &Call, caller: &Scope) -> Vec<Type> {
    call.type_args.iter().map(|ty| caller.ty(ty)).collect()
}

impl<'a> Printer<'a> {
    /// A function's body, after one definition for each nested function that it calls in several
    /// places and that is not recursive.
    pub(super) fn body(&mut self, scope: &mut Scope<'a>) {
        let (body, outer) = (&scope.function.body, self.locals.len());
        let mut counts: IndexMap<_, usize> = IndexMap::new();
        body.each_call(&mut |call| {
            if self.nested.contains(&call.function)
                && self.core.function(call.function).decreasing.is_none()
                && self.local(call, scope).is_none()
            {
                *counts
                    .entry((call.function, type_args(call, scope)))
                    .or_default() += 1;
            }
        });
        for ((function, type_args), _) in counts.into_iter().filter(|(_, count)| *count > 1) {
            self.shared(function, type_args);
        }
        self.block(body, scope);
        self.locals.truncate(outer);
    }

    fn shared(&mut self, id: FunId, type_args: Vec<Type>) {
        let function = self.core.function(id);
        let name = self.names.local(&function.name.base);
        let (mut scope, mark) = (Scope::new(function, type_args.clone()), self.names.mark());
        let header = self.header(&name, Vec::new(), 0, &mut scope);
        self.line(format!("let {header}"));
        self.indented(|this| this.body(&mut scope));
        self.line("in");
        self.names.release(mark);
        self.locals.push(Local {
            function: id,
            type_args: Some(type_args),
            name,
            captured: 0,
        });
    }

    fn local(&self, call: &Call, scope: &Scope) -> Option<&Local> {
        self.locals.iter().rfind(|local| {
            let fits = |types: &Vec<Type>| *types == type_args(call, scope);
            local.function == call.function && local.type_args.as_ref().is_none_or(fits)
        })
    }

    /// The call on one line, unless it has to define a nested function.
    pub(super) fn short_call(
        &mut self,
        call: &Call,
        expected: bool,
        scope: &Scope,
    ) -> Option<Term> {
        if !self.nested.contains(&call.function) {
            return Some(self.call(call, expected, scope));
        }
        let local = self.local(call, scope)?;
        let (name, args) = (local.name.clone(), &call.args[local.captured..]);
        Some(Term::apply(name, self.values(args, scope)))
    }

    /// Defines a nested function at its call.
    pub(super) fn nested_call(&mut self, call: &Call, caller: &Scope) {
        let (function, mark) = (self.core.function(call.function), self.names.mark());
        let mut scope = Scope::new(function, type_args(call, caller));
        let captured = function
            .decreasing
            .map_or(call.args.len(), |_| function.fixed);
        for (&param, arg) in function.params.iter().zip(&call.args).take(captured) {
            let value = self.value(arg, caller).text;
            if let Value::Var(_) = arg {
                scope.alias(param, value);
            } else {
                let ty = self.ty(&scope.var_type(param)).text;
                let name = self.bind(param, &mut scope);
                self.line(format!("let {name} : {ty} := {value} in"));
            }
        }
        if function.decreasing.is_none() {
            self.body(&mut scope);
        } else {
            let name = self.names.local(&function.name.base);
            let header = self.header(&name, Vec::new(), captured, &mut scope);
            self.line(format!("let fix {header}"));
            self.locals.push(Local {
                function: call.function,
                type_args: None,
                name: name.clone(),
                captured,
            });
            self.indented(|this| this.body(&mut scope));
            self.locals.pop();
            let args = self.values(&call.args[captured..], caller);
            self.line(format!("in {}", Term::apply(name, args).text));
        }
        self.names.release(mark);
    }
}
