//! Cuts a core function into scopes, the unit of both the demand translation and its proof.
//!
//! The demand function undoes a block's steps in reverse, so whatever comes before a `case` must
//! come after each of its arms. A short prefix is repeated in every arm, which reads best. Behind a
//! call or a long prefix the `case` becomes a scope of its own instead, which keeps the output
//! linear.

use std::collections::{BTreeSet, HashSet};

use crate::core::tree::{
    Arm, Block, Call, CtorId, DataId, Function, Program, Rhs, Step, Tail, Type, Value, VarId,
    Variable,
};

/// The largest prefix that is repeated in the arms of a `case`, in steps and value nodes.
const REPEATED_PREFIX: usize = 16;

pub struct Shape {
    /// The function's variables and the temporaries added here.
    pub variables: Vec<Variable>,
    /// For each variable, the first one with the same pure value: forcing changes no value.
    origins: Vec<VarId>,
    /// For each unnamed variable, the name of the field that it comes from, if it has one.
    fields: Vec<Option<String>>,
    pub body: Scope,
}

pub struct Scope {
    /// The variables bound outside on which the scope reports a demand, in order.
    pub inputs: Vec<VarId>,
    pub path: Path,
}

pub struct Path {
    pub ops: Vec<Op>,
    pub end: End,
}

pub enum Op {
    Tick,
    Value(VarId, Value),
    /// The value, then the thunk that held it.
    Force(VarId, VarId),
    Run(Run),
}

/// A step that may cost something.
pub struct Run {
    pub var: VarId,
    pub suspended: bool,
    pub work: Work,
}

pub enum Work {
    Call(Call),
    Scope(Scope),
}

pub enum End {
    Return(Value),
    Case(Value, Vec<Branch>),
}

pub struct Branch {
    pub ctor: CtorId,
    pub fields: Vec<VarId>,
    pub path: Path,
}

impl Path {
    /// The last step, if the path does nothing but return its result.
    pub fn returned_run(&self) -> Option<&Run> {
        match (self.ops.last(), &self.end) {
            (Some(Op::Run(run)), End::Return(Value::Var(var))) if run.var == *var => Some(run),
            _ => None,
        }
    }
}

impl Shape {
    pub fn of(program: &Program, function: &Function) -> Shape {
        let mut cutter = Cutter {
            program,
            variables: function.variables.clone(),
            origins: (0..function.variables.len()).map(VarId).collect(),
            fields: vec![None; function.variables.len()],
        };
        let mut path = cutter.path(&function.body, &function.result, 0);
        if let Some(position) = function.decreasing {
            force_first(&mut path, function.params[position]);
        }
        let inputs = function
            .params
            .iter()
            .copied()
            .filter(|var| cutter.tracks(*var))
            .collect();
        Shape {
            variables: cutter.variables,
            origins: cutter.origins,
            fields: cutter.fields,
            body: Scope { inputs, path },
        }
    }

    pub fn ty(&self, var: VarId) -> &Type {
        &self.variables[var.0].ty
    }

    pub fn origin(&self, var: VarId) -> VarId {
        self.origins[var.0]
    }

    pub fn is_named(&self, var: VarId) -> bool {
        self.variables[var.0].name.is_some()
    }

    /// The source's name, or a short one for a temporary.
    pub fn name(&self, var: VarId) -> &str {
        let is_list = |ty: &Type| matches!(ty, Type::Data(DataId::LIST, _));
        let field = || self.fields.get(self.origin(var).0)?.as_ref();
        match (
            self.variables[var.0].name.as_ref().or_else(field),
            self.ty(var),
        ) {
            (Some(name), _) => name,
            (None, Type::Thunk(ty)) if is_list(ty) => "zs",
            (None, ty) if is_list(ty) => "zs",
            (None, _) => "z",
        }
    }

    /// A value whose variables are all flat is its own exact approximation, and demands nothing.
    pub fn is_closed(&self, value: &Value) -> bool {
        match value {
            Value::Var(var) => self.ty(*var).is_flat(),
            Value::Nat(_) | Value::Prim(..) => true,
            Value::Thunk(value) => self.is_closed(value),
            Value::Con(_, _, fields) => fields.iter().all(|field| self.is_closed(field)),
        }
    }

    /// Whether `bottom` can stand for no demand on these inputs.
    pub fn all_lazy(&self, inputs: &[VarId]) -> bool {
        inputs.iter().all(|var| self.ty(*var).is_thunk())
    }
}

/// Moves the forcing of `thunk` to the front, if the path does it before any `case`. The
/// clairvoyant function can then recurse on the forced value alone.
fn force_first(path: &mut Path, thunk: VarId) {
    let forces = |op: &Op| matches!(op, Op::Force(_, forced) if *forced == thunk);
    if let Some(position) = path.ops.iter().position(forces) {
        path.ops[..=position].rotate_right(1);
    }
}

struct Cutter<'a> {
    program: &'a Program,
    variables: Vec<Variable>,
    origins: Vec<VarId>,
    fields: Vec<Option<String>>,
}

impl Cutter<'_> {
    fn tracks(&self, var: VarId) -> bool {
        !self.variables[var.0].ty.is_flat()
    }

    fn path(&mut self, block: &Block, result: &Type, mut prefix: usize) -> Path {
        let mut ops = Vec::new();
        for step in &block.steps {
            let op = match step {
                Step::Tick => Op::Tick,
                Step::Let(var, rhs) => self.op(*var, rhs),
            };
            prefix += match &op {
                Op::Tick | Op::Force(..) => 1,
                Op::Value(_, value) => size(value),
                Op::Run(_) => REPEATED_PREFIX + 1,
            };
            ops.push(op);
        }
        let work = match &block.tail {
            Tail::Value(value) => {
                return Path {
                    ops,
                    end: End::Return(value.clone()),
                };
            }
            Tail::Case(scrutinee, arms) if arms.len() <= 1 || prefix <= REPEATED_PREFIX => {
                return Path {
                    ops,
                    end: self.case(scrutinee, arms, result, prefix),
                };
            }
            Tail::Case(scrutinee, arms) => {
                let end = self.case(scrutinee, arms, result, 0);
                Work::Scope(self.scope(Path {
                    ops: Vec::new(),
                    end,
                }))
            }
            Tail::Call(call) => Work::Call(call.clone()),
        };
        let var = VarId(self.variables.len());
        self.variables.push(Variable {
            name: None,
            ty: result.clone(),
        });
        self.origins.push(var);
        ops.push(Op::Run(Run {
            var,
            suspended: false,
            work,
        }));
        Path {
            ops,
            end: End::Return(Value::Var(var)),
        }
    }

    fn case(&mut self, scrutinee: &Value, arms: &[Arm], result: &Type, prefix: usize) -> End {
        for arm in arms {
            for (var, field) in arm.fields.iter().zip(&self.program.ctor(arm.ctor).fields) {
                self.fields[var.0].clone_from(&field.name);
            }
        }
        let branches = arms.iter().map(|arm| Branch {
            ctor: arm.ctor,
            fields: arm.fields.clone(),
            path: self.path(&arm.body, result, prefix + 1),
        });
        End::Case(scrutinee.clone(), branches.collect())
    }

    fn op(&mut self, var: VarId, rhs: &Rhs) -> Op {
        let (suspended, work) = match rhs {
            Rhs::Value(value) => return Op::Value(var, value.clone()),
            Rhs::Force(thunk) => {
                self.origins[var.0] = self.origins[thunk.0];
                return Op::Force(var, *thunk);
            }
            Rhs::Call(call) => (false, Work::Call(call.clone())),
            Rhs::Block(block) => (
                false,
                self.work(block, self.variables[var.0].ty.clone(), false),
            ),
            Rhs::Lazy(block) => {
                let result = forced(&self.variables[var.0].ty).clone();
                (true, self.work(block, result, true))
            }
        };
        Op::Run(Run {
            var,
            suspended,
            work,
        })
    }

    /// A suspended call stands alone only if `bottom` is its demand when it does not run.
    fn work(&mut self, block: &Block, result: Type, suspended: bool) -> Work {
        let is_lazy = |call: &Call| {
            let callee = self.program.function(call.function);
            callee
                .params
                .iter()
                .map(|var| callee.var_type(*var))
                .all(|ty| ty.is_thunk() || ty.is_flat())
        };
        match &block.tail {
            Tail::Call(call) if block.steps.is_empty() && (!suspended || is_lazy(call)) => {
                Work::Call(call.clone())
            }
            _ => {
                let path = self.path(block, &result, 0);
                Work::Scope(self.scope(path))
            }
        }
    }

    fn scope(&self, path: Path) -> Scope {
        let (mut used, mut bound) = (BTreeSet::new(), HashSet::new());
        collect(&path, &mut used, &mut bound);
        let inputs = used
            .into_iter()
            .filter(|var| self.tracks(*var) && !bound.contains(var));
        Scope {
            inputs: inputs.collect(),
            path,
        }
    }
}

/// The type inside one `T`, if there is one.
pub fn forced(ty: &Type) -> &Type {
    match ty {
        Type::Thunk(inner) => inner,
        _ => ty,
    }
}

fn size(value: &Value) -> usize {
    match value {
        Value::Var(_) | Value::Nat(_) => 1,
        Value::Thunk(value) => size(value),
        Value::Con(_, _, values) | Value::Prim(_, values) => {
            1 + values.iter().map(size).sum::<usize>()
        }
    }
}

/// Does not descend into inner scopes, which know their inputs already.
fn collect(path: &Path, used: &mut BTreeSet<VarId>, bound: &mut HashSet<VarId>) {
    for op in &path.ops {
        match op {
            Op::Tick => {}
            Op::Value(var, value) => {
                bound.insert(*var);
                used.extend(value.free_variables());
            }
            Op::Force(var, thunk) => {
                bound.insert(*var);
                used.insert(*thunk);
            }
            Op::Run(run) => {
                bound.insert(run.var);
                match &run.work {
                    Work::Call(call) => call.each_use(&mut |var| _ = used.insert(var)),
                    Work::Scope(scope) => used.extend(&scope.inputs),
                }
            }
        }
    }
    let (End::Return(value) | End::Case(value, _)) = &path.end;
    used.extend(value.free_variables());
    if let End::Case(_, branches) = &path.end {
        for branch in branches {
            bound.extend(&branch.fields);
            collect(&branch.path, used, bound);
        }
    }
}
