//! Carries forward what is known of each variable: what it is a copy of, what forcing it gives, and
//! which constructor made it.

use std::rc::Rc;

use crate::core::tree::{Arm, Block, Call, CtorId, Rhs, Step, Tail, Type, Value, VarId, Variable};

pub fn propagate(body: Block, variables: &mut Vec<Variable>) -> Block {
    let mut propagator = Propagator {
        facts: vec![Facts::default(); variables.len()],
        variables,
        undo: Vec::new(),
        suspensions: 0,
    };
    propagator.block(body)
}

type Shape = Rc<(CtorId, Vec<Value>)>;

#[derive(Clone, Default)]
struct Facts {
    /// An atom to write instead of this variable.
    copy_of: Option<Value>,
    /// What is in this thunk, and under how many `lazy`s it may be used without forcing again.
    content: Option<(Value, usize)>,
    shape: Option<Shape>,
    /// The thunk from which this value was forced.
    thunk: Option<VarId>,
    /// The variable of which this one is the first field.
    owner: Option<VarId>,
    /// Forced from a thunk that was already evaluated, and not used so far.
    idle: bool,
}

/// A fact that holds only to the end of the block in which it was learnt.
enum Undo {
    Content(VarId, Option<(Value, usize)>),
    Shape(VarId),
}

struct Propagator<'a> {
    variables: &'a mut [Variable],
    facts: Vec<Facts>,
    undo: Vec<Undo>,
    /// How many `lazy`s are around the current block.
    suspensions: usize,
}

impl Propagator<'_> {
    fn block(&mut self, body: Block) -> Block {
        let mark = self.undo.len();
        let mut steps = Vec::with_capacity(body.steps.len());
        let tail = self.splice(body, &mut steps);
        steps.retain(|step| !matches!(step, Step::Let(var, _) if self.facts[var.0].idle));
        self.forget(mark);
        Block { steps, tail }
    }

    fn forget(&mut self, mark: usize) {
        for undo in self.undo.drain(mark..).rev() {
            match undo {
                Undo::Content(var, before) => self.facts[var.0].content = before,
                Undo::Shape(var) => self.facts[var.0].shape = None,
            }
        }
    }

    fn splice(&mut self, mut body: Block, out: &mut Vec<Step>) -> Tail {
        loop {
            for step in body.steps {
                match step {
                    Step::Tick => out.push(step),
                    Step::Let(var, rhs) => self.bind(var, rhs, out),
                }
            }
            let (scrutinee, mut arms) = match body.tail {
                Tail::Value(value) => return Tail::Value(self.emit(value)),
                Tail::Call(call) => return Tail::Call(self.call(call)),
                Tail::Case(scrutinee, arms) => (self.value(scrutinee), arms),
            };
            let Some(shape) = self.shape(&scrutinee) else {
                self.mark_used(&scrutinee);
                let arms = arms.into_iter().map(|arm| self.arm(&scrutinee, arm));
                let arms = arms.collect();
                return Tail::Case(scrutinee, arms);
            };
            let arm = arms.swap_remove(shape.0.index);
            for (field, value) in arm.fields.into_iter().zip(&shape.1) {
                self.define(field, value.clone(), out);
            }
            body = arm.body;
        }
    }

    fn arm(&mut self, scrutinee: &Value, arm: Arm) -> Arm {
        let mark = self.undo.len();
        if let Value::Var(var) = *scrutinee {
            let fields = arm.fields.iter().copied().map(Value::Var).collect();
            self.facts[var.0].shape = Some(Rc::new((arm.ctor, fields)));
            self.undo.push(Undo::Shape(var));
            if let Some(first) = arm.fields.first() {
                self.facts[first.0].owner = Some(var);
            }
        }
        let arm = arm.map(|body| self.block(body));
        self.forget(mark);
        arm
    }

    fn bind(&mut self, var: VarId, rhs: Rhs, out: &mut Vec<Step>) {
        let tail = match rhs {
            Rhs::Value(value) => Tail::Value(self.value(value)),
            Rhs::Call(call) => Tail::Call(self.call(call)),
            Rhs::Block(body) => self.splice(body, out),
            Rhs::Force(thunk) => return self.force(var, thunk, out),
            Rhs::Lazy(body) => return self.lazy(var, body, out),
        };
        match tail {
            Tail::Value(value) => self.define(var, value, out),
            Tail::Call(call) => out.push(Step::Let(var, Rhs::Call(call))),
            Tail::Case(..) => out.push(Step::Let(var, Rhs::Block(Block::of(tail)))),
        }
    }

    fn lazy(&mut self, var: VarId, body: Block, out: &mut Vec<Step>) {
        self.suspensions += 1;
        let body = self.block(body);
        self.suspensions -= 1;
        let thunk = match (body.steps.as_slice(), &body.tail) {
            // lazy (force t) = t
            ([Step::Let(forced, Rhs::Force(thunk))], Tail::Value(Value::Var(result)))
                if forced == result =>
            {
                Value::Var(*thunk)
            }
            ([], Tail::Value(value)) if self.is_atom(value) => self.suspended(value.clone()),
            _ => return out.push(Step::Let(var, Rhs::Lazy(body))),
        };
        self.define(var, thunk, out);
    }

    fn force(&mut self, var: VarId, thunk: VarId, out: &mut Vec<Step>) {
        let thunk = match self.value(Value::Var(thunk)) {
            Value::Var(thunk) => thunk,
            Value::Thunk(content) => return self.define(var, *content, out),
            _ => unreachable!("only a thunk is forced"),
        };
        if let Some((content, reach)) = self.facts[thunk.0].content.clone() {
            let ty = &self.variables[var.0].ty;
            if self.suspensions <= reach || ty.is_flat() || ty.is_thunk() {
                return self.define(var, content, out);
            }
            // A suspended block captures the thunk, not the value: the demand on an unused thunk
            // is just `Undefined`. The step is dropped again if knowing the constructor is enough.
            self.facts[var.0].shape = self.shape(&content);
            self.facts[var.0].idle = true;
        }
        self.facts[thunk.0].idle = false;
        self.facts[var.0].thunk = Some(thunk);
        let content = (Value::Var(var), self.suspensions);
        let before = self.facts[thunk.0].content.replace(content);
        self.undo.push(Undo::Content(thunk, before));
        out.push(Step::Let(var, Rhs::Force(thunk)));
    }

    /// Binds a variable to a value that is already rewritten.
    fn define(&mut self, var: VarId, value: Value, out: &mut Vec<Step>) {
        if self.is_atom(&value) {
            if let Value::Var(original) = value
                && self.variables[original.0].name.is_none()
            {
                self.variables[original.0].name = self.variables[var.0].name.clone();
            }
            self.facts[var.0].copy_of = Some(value);
            return;
        }
        match &value {
            Value::Con(ctor, _, fields) if fields.iter().all(|field| self.is_atom(field)) => {
                self.facts[var.0].shape = Some(Rc::new((*ctor, fields.clone())));
            }
            Value::Thunk(content) if self.is_atom(content) => {
                let built = self.shape(content).is_some();
                let reach = if built { self.suspensions } else { usize::MAX };
                self.facts[var.0].content = Some(((**content).clone(), reach));
            }
            _ => {}
        }
        self.mark_used(&value);
        out.push(Step::Let(var, Rhs::Value(value)));
    }

    /// Whether a value is as short as a name, and as simple to take a demand on.
    fn is_atom(&self, value: &Value) -> bool {
        match value {
            Value::Var(_) | Value::Nat(_) => true,
            Value::Con(_, _, fields) => fields.is_empty(),
            Value::Thunk(content) => match **content {
                Value::Var(var) => self.variables[var.0].ty.is_flat(),
                Value::Thunk(_) => false,
                _ => self.is_atom(content),
            },
            Value::Prim(..) => false,
        }
    }

    fn shape(&self, value: &Value) -> Option<Shape> {
        match value {
            Value::Var(var) => self.facts[var.0].shape.clone(),
            Value::Nat(0) => Some(Rc::new((CtorId::ZERO, vec![]))),
            Value::Nat(number) => Some(Rc::new((CtorId::SUCC, vec![Value::Nat(number - 1)]))),
            Value::Con(ctor, _, fields) => Some(Rc::new((*ctor, fields.clone()))),
            Value::Thunk(_) | Value::Prim(..) => None,
        }
    }

    fn value(&self, value: Value) -> Value {
        let all = |values: Vec<Value>| values.into_iter().map(|each| self.value(each)).collect();
        match value {
            Value::Var(var) => self.facts[var.0].copy_of.clone().unwrap_or(value),
            Value::Nat(_) => value,
            Value::Con(ctor, types, fields) => Value::Con(ctor, types, all(fields)),
            Value::Prim(prim, operands) => Value::Prim(prim, all(operands)),
            Value::Thunk(content) => self.suspended(self.value(*content)),
        }
    }

    /// A thunk that holds `value`: if possible, the one that it came out of.
    fn suspended(&self, value: Value) -> Value {
        let original = match value {
            Value::Var(var) => self.facts[var.0].thunk.or_else(|| self.rebuilt_from(var)),
            _ => None,
        };
        original.map_or_else(|| Value::Thunk(Box::new(value)), Value::Var)
    }

    /// The thunk of the matched variable whose constructor and fields `var` repeats.
    fn rebuilt_from(&self, var: VarId) -> Option<VarId> {
        let shape = self.facts[var.0].shape.as_ref()?;
        let Value::Var(first) = shape.1.first()? else {
            return None;
        };
        let owner = self.facts[first.0].owner?;
        let ty = |var: VarId| -> &Type { &self.variables[var.0].ty };
        let same = self.facts[owner.0].shape.as_ref() == Some(shape) && ty(owner) == ty(var);
        self.facts[owner.0].thunk.filter(|_| same)
    }

    fn mark_used(&mut self, value: &Value) {
        value.each_use(&mut |var| self.facts[var.0].idle = false);
    }

    fn emit(&mut self, value: Value) -> Value {
        let value = self.value(value);
        self.mark_used(&value);
        value
    }

    fn call(&mut self, call: Call) -> Call {
        let args = call.args.into_iter().map(|arg| self.emit(arg)).collect();
        Call { args, ..call }
    }
}
