//! The variables and steps of the core function under construction.

use indexmap::IndexMap;

use crate::core::tree::{Block, Rhs, Step, Tail, Type, Value, VarId, Variable};

#[derive(Default)]
pub struct Builder {
    pub type_params: Vec<String>,
    variables: Vec<Variable>,
    /// The steps of the innermost open block.
    steps: Vec<Step>,
    /// The thunks of flat values that are forced on the way here, with those values.
    forced: IndexMap<VarId, VarId>,
    /// Each forced value with its thunk, whose name it takes once that is known.
    namesakes: Vec<(VarId, VarId)>,
}

/// What [`Builder::close`] needs to return to the enclosing block.
pub struct Enclosing {
    steps: Vec<Step>,
    forced: usize,
}

impl Builder {
    pub fn new(type_params: Vec<String>) -> Builder {
        Builder {
            type_params,
            ..Builder::default()
        }
    }

    pub fn variable(&self, var: VarId) -> &Variable {
        &self.variables[var.0]
    }

    pub fn fresh(&mut self, ty: Type) -> VarId {
        self.parameter(&None, ty, false)
    }

    pub fn parameter(&mut self, name: &Option<String>, ty: Type, suspended: bool) -> VarId {
        self.variables.push(Variable {
            name: name.clone(),
            ty: if suspended { ty.thunk() } else { ty },
        });
        VarId(self.variables.len() - 1)
    }

    /// Names a variable unless it has a name.
    pub fn suggest(&mut self, var: VarId, name: &Option<String>) {
        let own = &mut self.variables[var.0].name;
        if own.is_none() {
            own.clone_from(name);
        }
    }

    pub fn tick(&mut self) {
        self.steps.push(Step::Tick);
    }

    pub fn bind(&mut self, rhs: Rhs, ty: Type) -> VarId {
        let var = self.fresh(ty);
        self.steps.push(Step::Let(var, rhs));
        var
    }

    /// A variable for the result of `tail`, which runs now.
    pub fn name(&mut self, tail: Tail, ty: Type) -> VarId {
        match tail {
            Tail::Value(Value::Var(var)) => var,
            Tail::Value(value) => self.bind(Rhs::Value(value), ty),
            Tail::Call(call) => self.bind(Rhs::Call(call), ty),
            Tail::Case(..) => self.bind(Rhs::Block(Block::of(tail)), ty),
        }
    }

    /// The value in `var` if that is a thunk, and otherwise `var` itself.
    pub fn force(&mut self, var: VarId) -> VarId {
        let Type::Thunk(ty) = &self.variables[var.0].ty else {
            return var;
        };
        if let Some(value) = self.forced.get(&var) {
            return *value;
        }
        let flat = ty.is_flat();
        let value = self.bind(Rhs::Force(var), (**ty).clone());
        self.namesakes.push((value, var));
        if flat {
            self.forced.insert(var, value);
        }
        value
    }

    pub fn open(&mut self) -> Enclosing {
        Enclosing {
            steps: std::mem::take(&mut self.steps),
            forced: self.forced.len(),
        }
    }

    pub fn close(&mut self, enclosing: Enclosing, tail: Tail) -> Block {
        self.forced.truncate(enclosing.forced);
        let steps = std::mem::replace(&mut self.steps, enclosing.steps);
        Block { steps, tail }
    }

    /// Continues the open block with the steps of another.
    pub fn splice(&mut self, block: Block) -> Tail {
        self.steps.extend(block.steps);
        block.tail
    }

    pub fn finish(mut self, tail: Tail) -> (Vec<String>, Vec<Variable>, Block) {
        for (value, thunk) in std::mem::take(&mut self.namesakes) {
            self.suggest(value, &self.variables[thunk.0].name.clone());
        }
        let steps = self.steps;
        (self.type_params, self.variables, Block { steps, tail })
    }
}
