//! The names and types of the variables of the function being printed.

use std::collections::HashMap;

use crate::core::tree::{Function, Type, VarId};

/// A function being printed. A nested one is printed at the types of its call.
pub struct Scope<'a> {
    pub function: &'a Function,
    type_args: Vec<Type>,
    pub used: Vec<bool>,
    names: HashMap<VarId, String>,
}

impl<'a> Scope<'a> {
    pub fn new(function: &'a Function, type_args: Vec<Type>) -> Self {
        let mut used = vec![false; function.variables.len()];
        function.body.each_use(&mut |var| used[var.0] = true);
        let names = HashMap::new();
        Scope {
            function,
            type_args,
            used,
            names,
        }
    }

    pub fn name(&self, var: VarId) -> &str {
        &self.names[&var]
    }

    pub fn alias(&mut self, var: VarId, name: String) {
        self.names.insert(var, name);
    }

    pub fn ty(&self, ty: &Type) -> Type {
        ty.instantiate(&self.type_args)
    }

    pub fn var_type(&self, var: VarId) -> Type {
        self.ty(self.function.var_type(var))
    }
}
