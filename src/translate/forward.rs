//! The forward reading of the core: the pure values that demand functions and proofs compute.

use super::shape::{Branch, End, Op, Path, Work};
use super::subject::{Form, Side, Subject, bind};
use crate::core::tree::{Call, Value, VarId};
use crate::gallina::tree::{Local, Term};

/// The pure name of each variable in scope, and whether any term has used it since it was bound.
pub struct Forward<'a> {
    pub subject: &'a Subject<'a>,
    pub form: Form,
    names: Vec<Option<(Local, bool)>>,
}

impl<'a> Forward<'a> {
    pub fn new(subject: &'a Subject<'a>, form: Form, params: &[Local]) -> Forward<'a> {
        let mut names = vec![None; subject.shape.variables.len()];
        for (var, name) in subject.function.params.iter().zip(params) {
            names[var.0] = Some((name.clone(), false));
        }
        Forward {
            subject,
            form,
            names,
        }
    }

    /// Brings a variable into scope under a new name.
    pub fn declare(&mut self, var: VarId) -> Local {
        let name = self.subject.local(var);
        self.names[var.0] = Some((name.clone(), false));
        name
    }

    fn entry(&mut self, var: VarId) -> &mut (Local, bool) {
        self.names[self.subject.shape.origin(var).0]
            .as_mut()
            .expect("the core is well scoped")
    }

    pub fn is_used(&mut self, var: VarId) -> bool {
        self.entry(var).1
    }

    pub fn var(&mut self, var: VarId) -> Term {
        let (name, used) = self.entry(var);
        *used = true;
        Term::from(&*name)
    }

    /// See [`Subject::value`].
    pub fn value(&mut self, value: &Value, alone: bool) -> Term {
        self.subject
            .value(Side::Pure, value, alone, &mut |var| self.var(var))
    }

    pub fn values(&mut self, values: &[Value]) -> Vec<Term> {
        values
            .iter()
            .map(|value| self.value(value, false))
            .collect()
    }

    pub fn call(&mut self, call: &Call) -> Term {
        let subject = self.subject;
        let types = subject
            .types
            .args(&call.type_args)
            .spelled(subject.open_types(call).contains(&true));
        subject
            .cx
            .pure_call(call.function, types, self.values(&call.args))
    }

    /// The value of a path.
    pub fn path(&mut self, path: &Path) -> Term {
        let (ops, last) = match path.returned_run() {
            Some(run) if self.form == Form::Plain => (&path.ops[..path.ops.len() - 1], Some(run)),
            _ => (&path.ops[..], None),
        };
        self.declare_all(ops);
        let end = match (&path.end, last.map(|run| &run.work)) {
            (_, Some(Work::Call(call))) => self.call(call),
            (_, Some(Work::Scope(scope))) => self.path(&scope.path),
            (End::Return(value), None) => self.value(value, false),
            (End::Case(scrutinee, branches), None) => {
                let arms = branches
                    .iter()
                    .map(|arm| (self.declare_fields(arm), self.path(&arm.path)))
                    .collect();
                self.case(scrutinee, branches, arms)
            }
        };
        let keep = self.form == Form::Stepwise;
        ops.iter()
            .rfold(end, |body, op| self.define(op, keep, body).0)
    }

    pub fn declare_all(&mut self, ops: &[Op]) {
        for var in ops.iter().filter_map(defined) {
            self.declare(var);
        }
    }

    pub fn declare_fields(&mut self, branch: &Branch) -> Vec<Local> {
        branch
            .fields
            .iter()
            .map(|field| self.declare(*field))
            .collect()
    }

    pub fn case(
        &mut self,
        scrutinee: &Value,
        branches: &[Branch],
        arms: Vec<(Vec<Local>, Term)>,
    ) -> Term {
        let scrutinee = self.value(scrutinee, false);
        self.subject
            .case(Side::Pure, self.form, scrutinee, branches, arms)
    }

    /// Puts the value of a step around `body` if that uses it, or to `keep` it anyway. Gives the
    /// variable if it did.
    pub fn define(&mut self, op: &Op, keep: bool, body: Term) -> (Term, Option<VarId>) {
        let Some(var) = defined(op) else {
            return (body, None);
        };
        let (name, used) = self.entry(var).clone();
        let value = match op {
            Op::Value(_, value) if used || keep => self.value(value, true),
            Op::Run(run) if used || keep => match &run.work {
                Work::Call(call) => self.call(call),
                Work::Scope(scope) if self.subject.path_shows_type(&scope.path) => {
                    self.path(&scope.path)
                }
                Work::Scope(scope) => self
                    .path(&scope.path)
                    .cast(self.subject.ty(Side::Pure, self.subject.shape.ty(var))),
            },
            _ => return (body, None),
        };
        (bind(self.form, name, value, body), Some(var))
    }
}

/// The variable to which a step gives a new pure value.
fn defined(op: &Op) -> Option<VarId> {
    match op {
        Op::Value(var, _) => Some(*var),
        Op::Run(run) => Some(run.var),
        Op::Tick | Op::Force(..) => None,
    }
}
