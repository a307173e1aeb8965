//! Traversals of core terms, all in the order in which the terms are written.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::tree::{Arm, Block, Call, Rhs, Step, Tail, Value, VarId};

impl Value {
    /// Visits each occurrence of a variable.
    pub fn each_use(&self, visit: &mut impl FnMut(VarId)) {
        match self {
            Value::Var(var) => visit(*var),
            Value::Nat(_) => {}
            Value::Thunk(value) => value.each_use(visit),
            Value::Con(_, _, values) | Value::Prim(_, values) => {
                values.iter().for_each(|value| value.each_use(visit));
            }
        }
    }

    /// In order of first occurrence.
    pub fn free_variables(&self) -> Vec<VarId> {
        let mut found = IndexSet::new();
        self.each_use(&mut |var| _ = found.insert(var));
        found.into_iter().collect()
    }
}

impl Call {
    /// Visits each occurrence of a variable.
    pub fn each_use(&self, visit: &mut impl FnMut(VarId)) {
        self.args.iter().for_each(|arg| arg.each_use(visit));
    }
}

impl Rhs {
    /// Visits each occurrence of a variable, free or not, other than its binder.
    pub fn each_use(&self, visit: &mut impl FnMut(VarId)) {
        match self {
            Rhs::Value(value) => value.each_use(visit),
            Rhs::Force(var) => visit(*var),
            Rhs::Call(call) => call.each_use(visit),
            Rhs::Lazy(block) | Rhs::Block(block) => block.each_use(visit),
        }
    }
}

impl Arm {
    /// The same arm with its body rewritten.
    pub fn map(self, rewrite: impl FnOnce(Block) -> Block) -> Arm {
        let body = rewrite(self.body);
        Arm { body, ..self }
    }
}

impl Block {
    /// A block without steps.
    pub fn of(tail: Tail) -> Block {
        Block {
            steps: Vec::new(),
            tail,
        }
    }

    /// The variables that this block's own steps bind, with their right-hand sides.
    pub fn lets(&self) -> impl DoubleEndedIterator<Item = (VarId, &Rhs)> {
        self.steps.iter().filter_map(|step| match step {
            Step::Tick => None,
            Step::Let(var, rhs) => Some((*var, rhs)),
        })
    }

    /// The arms of this block's own tail: none unless it is a case.
    pub fn arms(&self) -> &[Arm] {
        match &self.tail {
            Tail::Case(_, arms) => arms,
            Tail::Value(_) | Tail::Call(_) => &[],
        }
    }

    /// Visits this block and every block inside it, outermost first.
    pub fn each_block<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        for (_, rhs) in self.lets() {
            if let Rhs::Lazy(block) | Rhs::Block(block) = rhs {
                block.each_block(visit);
            }
        }
        for arm in self.arms() {
            arm.body.each_block(visit);
        }
    }

    /// Visits each occurrence of a variable, free or not, other than its binder.
    pub fn each_use(&self, visit: &mut impl FnMut(VarId)) {
        self.lets().for_each(|(_, rhs)| rhs.each_use(visit));
        match &self.tail {
            Tail::Value(value) | Tail::Case(value, _) => value.each_use(visit),
            Tail::Call(call) => call.each_use(visit),
        }
        for arm in self.arms() {
            arm.body.each_use(visit);
        }
    }

    /// Visits every call, suspended or not.
    pub fn each_call<'a>(&'a self, visit: &mut impl FnMut(&'a Call)) {
        for (_, rhs) in self.lets() {
            match rhs {
                Rhs::Call(call) => visit(call),
                Rhs::Lazy(block) | Rhs::Block(block) => block.each_call(visit),
                Rhs::Value(_) | Rhs::Force(_) => {}
            }
        }
        if let Tail::Call(call) = &self.tail {
            visit(call);
        }
        for arm in self.arms() {
            arm.body.each_call(visit);
        }
    }

    pub fn each_call_mut(&mut self, visit: &mut impl FnMut(&mut Call)) {
        for step in &mut self.steps {
            match step {
                Step::Let(_, Rhs::Call(call)) => visit(call),
                Step::Let(_, Rhs::Lazy(block) | Rhs::Block(block)) => block.each_call_mut(visit),
                Step::Tick | Step::Let(_, Rhs::Value(_) | Rhs::Force(_)) => {}
            }
        }
        match &mut self.tail {
            Tail::Value(_) => {}
            Tail::Call(call) => visit(call),
            Tail::Case(_, arms) => arms.iter_mut().for_each(|a| a.body.each_call_mut(visit)),
        }
    }

    /// In order of first occurrence.
    pub fn free_variables(&self) -> Vec<VarId> {
        let mut bound = HashSet::new();
        self.each_block(&mut |block| {
            bound.extend(block.lets().map(|(var, _)| var));
            bound.extend(block.arms().iter().flat_map(|arm| &arm.fields));
        });
        let mut free = IndexSet::new();
        self.each_use(&mut |var| {
            if !bound.contains(&var) {
                free.insert(var);
            }
        });
        free.into_iter().collect()
    }
}
