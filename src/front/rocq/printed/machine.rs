//! Evaluates static terms, by name, as far as their heads.

use super::globals::{Global, Inductive, Kind};
use super::importer::Importer;
use super::term::{Arm, Role, Scope, Term, Value};
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::Result;
use crate::front::rocq::syntax::tree::Refused;
use std::rc::Rc;

/// A term that evaluates no further, as a head and its arguments.
pub struct Normal {
    pub head: Value,
    pub global: Option<Rc<Global>>,
    pub args: Vec<Value>,
}

/// A parameter of a function type, and the type after it.
pub struct Parameter {
    pub name: String,
    pub ty: Value,
    rest: Value,
}

impl Parameter {
    pub fn given(&self, arg: &Value) -> Value {
        self.rest
            .scope
            .with(&self.name, arg.clone())
            .of(&self.rest.term)
    }

    pub fn unknown(&self) -> Value {
        Value::atom(Role::Unknown, self.ty.clone())
    }
}

impl Importer<'_> {
    /// A proposition is left as it is named.
    pub(super) fn normal(&mut self, value: &Value) -> Result<Normal> {
        self.evaluate(value, &|global| !global.is_predicate())
    }

    pub(super) fn evaluate(
        &mut self,
        value: &Value,
        unfolds: &dyn Fn(&Global) -> bool,
    ) -> Result<Normal> {
        self.nested(|this| this.run(value.clone(), unfolds))
    }

    fn run(&mut self, mut head: Value, unfolds: &dyn Fn(&Global) -> bool) -> Result<Normal> {
        let mut args: Vec<Value> = Vec::new();
        loop {
            self.env.spend(1, self.span)?;
            head = head.resolved().clone();
            let scope = &head.scope;
            let next = match &*head.term {
                Term::Name(name) => {
                    let global = self.global(name)?;
                    let body = unfolds(&global)
                        .then(|| self.printed.globals.body(&global))
                        .flatten();
                    match body {
                        Some(body) => Some(Value::closed(body.clone())),
                        None => {
                            return Ok(Normal {
                                head,
                                global: Some(global),
                                args,
                            });
                        }
                    }
                }
                Term::App(function, more) => {
                    args.splice(..0, more.iter().map(|arg| scope.of(arg)));
                    Some(scope.of(function))
                }
                Term::Fun(binder, body) if !args.is_empty() => {
                    Some(scope.with(&binder.name, args.remove(0)).of(body))
                }
                Term::Let(binder, value, body) => {
                    Some(scope.with(&binder.name, scope.of(value)).of(body))
                }
                Term::Match(scrutinee, arms) => {
                    let scrutinee = self.evaluate(&scope.of(scrutinee), unfolds)?;
                    self.arm_for(scrutinee, arms)?
                        .map(|(arm, fields)| bind(arm, &fields, scope).of(&arm.body))
                }
                Term::Fix(members, meant) => match args.get(members[*meant].decreasing) {
                    Some(subject)
                        if self
                            .evaluate(subject, unfolds)?
                            .global
                            .is_some_and(|head| head.kind == Kind::Constructor) =>
                    {
                        let own = |at: usize| scope.of(&Rc::new(Term::Fix(members.clone(), at)));
                        let inner = members
                            .iter()
                            .enumerate()
                            .fold(scope.clone(), |inner, (at, member)| {
                                inner.with(&member.name, own(at))
                            });
                        Some(inner.of(&members[*meant].body))
                    }
                    _ => None,
                },
                _ => None,
            };
            match next {
                Some(next) => head = next,
                None => {
                    return Ok(Normal {
                        head,
                        global: None,
                        args,
                    });
                }
            }
        }
    }

    pub(super) fn inductive(&self, global: &Global) -> Result<Rc<Inductive>> {
        self.printed
            .globals
            .inductive(global)
            .ok_or_else(|| self.refuse(Construct::Refused(Refused::Coinduction)))
    }

    /// The arm that is taken, with the fields. A bundle that is not known has fields all the same.
    pub(super) fn arm_for<'t>(
        &mut self,
        scrutinee: Normal,
        arms: &'t [Arm],
    ) -> Result<Option<(&'t Arm, Vec<Value>)>> {
        match (&scrutinee.global, scrutinee.head.role(), arms) {
            (Some(ctor), ..) if ctor.kind == Kind::Constructor => {
                let fields = scrutinee
                    .args
                    .get(self.inductive(ctor)?.params..)
                    .unwrap_or_default()
                    .to_vec();
                let arm = arms
                    .iter()
                    .find(|arm| arm.ctor.rsplit('.').next() == Some(ctor.base()));
                Ok(arm.map(|arm| (arm, fields)))
            }
            (_, Some(Role::Given(_) | Role::Field(..) | Role::Unknown), [only])
                if scrutinee.args.is_empty() =>
            {
                let Term::Atom(atom) = &*scrutinee.head.term else {
                    return Ok(None);
                };
                let params = self.normal(&atom.ty)?.args;
                let fields = self.fields(&*self.global(&only.ctor)?, &params, |index, field| {
                    Value::atom(Role::Field(scrutinee.head.clone(), index), field.ty.clone())
                })?;
                Ok(Some((only, fields)))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn parameter(&mut self, ty: &Value) -> Result<Option<Parameter>> {
        let Normal { head, .. } = self.normal(ty)?;
        Ok(match &*head.term {
            Term::Forall(binder, rest) => Some(Parameter {
                name: binder.name.clone(),
                ty: head.scope.of(&binder.ty),
                rest: head.scope.of(rest),
            }),
            _ => None,
        })
    }

    /// A value for each field of a constructor. The type's parameters are `params`, or else unknown.
    pub(super) fn fields(
        &mut self,
        ctor: &Global,
        params: &[Value],
        mut make: impl FnMut(usize, &Parameter) -> Value,
    ) -> Result<Vec<Value>> {
        let (mut ty, mut fields) = (ctor.ty(), Vec::new());
        for place in 0..self.inductive(ctor)?.params {
            let Some(param) = self.parameter(&ty)? else {
                break;
            };
            ty = param.given(
                &params
                    .get(place)
                    .cloned()
                    .unwrap_or_else(|| param.unknown()),
            );
        }
        // The fields are those that the declaration shows, whatever the parameters are.
        while let Term::Forall(..) = &*ty.term
            && let Some(field) = self.parameter(&ty)?
        {
            fields.push(make(fields.len(), &field));
            ty = field.given(&fields[fields.len() - 1]);
        }
        Ok(fields)
    }
}

/// The scope of an arm.
pub fn bind(arm: &Arm, fields: &[Value], scope: &Scope) -> Scope {
    let named = field_names(arm, fields.len()).iter().zip(fields);
    named.fold(scope.clone(), |scope, (name, field)| {
        scope.with(name, field.clone())
    })
}

pub fn field_names(arm: &Arm, count: usize) -> &[String] {
    &arm.names[arm.names.len().saturating_sub(count)..]
}
