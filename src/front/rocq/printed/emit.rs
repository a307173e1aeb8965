//! What a printed term does at run time, as a surface tree.

use super::body::Body;
use super::class::cause;
use super::globals::Kind;
use super::importer::Importer;
use super::machine::{Parameter, bind, field_names};
use super::surface::name_of;
use super::term::{Arm, Class, Member, Role, Scope, Term, Value};
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::Result;
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::syntax::tree::{
    self as surface, Binder, Definition, Foreign, Order, Row, TermKind,
};
use crate::typed::types::DataId;

/// The `let`s that go around a term.
pub type Lets = Vec<(String, surface::Term)>;

impl Importer<'_> {
    /// `head` on `args`, which gives data.
    pub(super) fn emit(
        &mut self,
        body: &mut Body,
        head: &Value,
        args: Vec<Value>,
    ) -> Result<surface::Term> {
        let mut lets = Lets::new();
        let term = self.nested(|this| this.emit_under(body, head.clone(), args, &mut lets))?;
        Ok(lets.into_iter().rfold(term, |term, (name, value)| {
            // As an unfolded projection leaves it.
            if name_of(&term) == Some(&name) {
                return value;
            }
            self.node(TermKind::Let(
                self.ident(&name),
                Box::new(value),
                Box::new(term),
            ))
        }))
    }

    /// The same for a part of the term at hand.
    pub(super) fn emit_part(
        &mut self,
        body: &mut Body,
        head: &Value,
        args: Vec<Value>,
    ) -> Result<surface::Term> {
        let was_at_top = std::mem::replace(&mut body.is_at_top, false);
        let term = self.emit(body, head, args);
        body.is_at_top = was_at_top;
        term
    }

    fn emit_under(
        &mut self,
        body: &mut Body,
        mut head: Value,
        mut args: Vec<Value>,
        lets: &mut Lets,
    ) -> Result<surface::Term> {
        loop {
            self.env.spend(1, self.span)?;
            head = head.resolved().clone();
            body.is_at_top &= lets.is_empty();
            let scope = &head.scope;
            head = match &*head.term {
                Term::App(function, more) => {
                    args.splice(..0, more.iter().map(|arg| scope.of(arg)));
                    scope.of(function)
                }
                Term::Fun(binder, inner) if !args.is_empty() => {
                    let value = self.shared(
                        body,
                        &binder.name,
                        &scope.of(&binder.ty),
                        args.remove(0),
                        lets,
                    )?;
                    scope.with(&binder.name, value).of(inner)
                }
                Term::Let(binder, value, inner) => {
                    let value = self.shared(
                        body,
                        &binder.name,
                        &scope.of(&binder.ty),
                        scope.of(value),
                        lets,
                    )?;
                    scope.with(&binder.name, value).of(inner)
                }
                Term::Match(scrutinee, arms) => {
                    match self.static_arm(body, &scope.of(scrutinee), arms, scope, lets)? {
                        Some(arm) => arm,
                        None => {
                            return self.matching(body, &scope.of(scrutinee), arms, scope, args);
                        }
                    }
                }
                Term::Fix(members, meant) => {
                    if let Some(same) = self
                        .same_recursion(&head, &members[0].name)
                        .filter(|_| !body.is_at_top)
                    {
                        let args =
                            self.arguments(body, &scope.of(&members[0].ty), &args, &|_| true)?;
                        return Ok(self.entity(same, args));
                    }
                    match self.own_recursion(body, members, *meant, scope, &args)? {
                        Some(inner) => inner,
                        None => return self.inner_fix(body, members, scope, args),
                    }
                }
                Term::Name(name) => match self.constant(body, &self.global(name)?, &mut args)? {
                    Ok(term) => return Ok(term),
                    Err(unfolded) => unfolded,
                },
                Term::Atom(atom) => {
                    let name = match &atom.role {
                        Role::Local(name) => name.clone(),
                        Role::Recursion(recursion) => {
                            return self.recursive_call(body, recursion, args);
                        }
                        Role::Unknown => return Err(self.refuse(Construct::Proposition)),
                        _ => self.member(&head, &head).map(|entity| self.named(entity))?,
                    };
                    let args = self.arguments(body, &atom.ty, &args, &|_| true)?;
                    return Ok(self.call_of(&name, args));
                }
                _ => return Err(self.refuse(Construct::DependentType)),
            };
        }
    }

    /// What to put for a variable. Data that takes work is computed once, by a `let`.
    fn shared(
        &mut self,
        body: &mut Body,
        name: &str,
        ty: &Value,
        value: Value,
        lets: &mut Lets,
    ) -> Result<Value> {
        if value.role().is_some()
            || !matches!(self.class(ty)?, Class::Data | Class::Decision)
            || self.is_static(&value, ty)?
        {
            return Ok(value);
        }
        let term = self.emit_part(body, &value, Vec::new())?;
        if let Some(name) = name_of(&term).filter(|name| self.is_local(name)) {
            return Ok(Value::atom(Role::Local(name.to_owned()), ty.clone()));
        }
        if matches!(
            name_of(&term).and_then(|name| self.printed.names.get(name)),
            Some(Entity::Ctor(_))
        ) {
            return Ok(value);
        }
        let (own, atom) = self.local(name, ty);
        lets.push((own, term));
        Ok(atom)
    }

    /// A value of `unit` only ever selects an instance.
    fn is_static(&mut self, value: &Value, ty: &Value) -> Result<bool> {
        Ok(self
            .normal(ty)?
            .global
            .is_some_and(|ty| ty.is("Datatypes", "unit"))
            && self.statics([value]).is_some())
    }

    /// The arguments of which `is_kept` holds, for a function of the type `ty`.
    pub(super) fn arguments(
        &mut self,
        body: &mut Body,
        ty: &Value,
        args: &[Value],
        is_kept: &dyn Fn(usize) -> bool,
    ) -> Result<Vec<surface::Term>> {
        let (mut ty, mut terms) = (ty.clone(), Vec::new());
        for (place, arg) in args.iter().enumerate() {
            let param = self
                .parameter(&ty)?
                .ok_or_else(|| self.refuse(Construct::DependentType))?;
            ty = param.given(arg);
            if is_kept(place) {
                terms.push(match self.class(&param.ty)? {
                    Class::Type => self.ty(arg).map(|ty| self.node(TermKind::Typed(ty)))?,
                    Class::Data | Class::Decision => self.emit_part(body, arg, Vec::new())?,
                    Class::Function => self.function_argument(body, arg, &param.ty)?,
                    class => return Err(self.refuse(cause(class))),
                });
            }
        }
        Ok(terms)
    }

    /// A variable for each parameter of a function type, and the type after them.
    fn variables(
        &mut self,
        ty: &Value,
        names: &[&super::term::Binder],
    ) -> Result<(Vec<Binder>, Vec<Value>, Value)> {
        let (mut ty, mut binders, mut atoms) = (ty.clone(), Vec::new(), Vec::new());
        while let Some(param) = self.parameter(&ty)? {
            let Parameter { name, ty: own, .. } = &param;
            let (name, atom) = self.local(
                names.get(atoms.len()).map_or(name, |binder| &binder.name),
                own,
            );
            let declared = TermKind::Typed(self.ty(own)?);
            binders.push(self.binder(&name, declared));
            ty = param.given(&atom);
            atoms.push(atom);
        }
        Ok((binders, atoms, ty))
    }

    /// A `fun`, unless it is a parameter that is passed on.
    fn function_argument(
        &mut self,
        body: &mut Body,
        function: &Value,
        ty: &Value,
    ) -> Result<surface::Term> {
        let (binders, atoms, _) =
            self.variables(ty, &function.resolved().term.under_binders().0)?;
        let term = self.emit_part(body, function, atoms)?;
        if let TermKind::Apply(head, args) = &term.kind
            && name_of(head).is_some_and(|name| self.is_local(name))
            && args
                .iter()
                .map(|arg| name_of(&arg.value))
                .eq(binders.iter().map(|binder| Some(binder.name.text.as_str())))
        {
            return Ok((**head).clone());
        }
        Ok(self.node(TermKind::Fun(binders, Box::new(term))))
    }

    fn inner_fix(
        &mut self,
        body: &mut Body,
        members: &[Member],
        scope: &Scope,
        args: Vec<Value>,
    ) -> Result<surface::Term> {
        let [member] = members else {
            return Err(self.refuse(Construct::Foreign(Foreign::MutualFix)));
        };
        let ty = scope.of(&member.ty);
        let (name, own) = self.local(&member.name, &ty);
        let (binders, atoms, result) = self.variables(&ty, &member.body.under_binders().0)?;
        let result = TermKind::Typed(self.ty(&result)?);
        let definition = Definition {
            name: self.ident(&name),
            order: binders
                .get(member.decreasing)
                .map(|binder| Order::Struct(binder.name.clone())),
            binders,
            result: Some(self.node(result)),
            body: self.emit_part(body, &scope.with(&member.name, own).of(&member.body), atoms)?,
        };
        let args = self.arguments(body, &ty, &args, &|_| true)?;
        Ok(self.apply(self.node(TermKind::Fix(Box::new(definition))), args))
    }

    /// The arm that is taken, if that is known before the program runs.
    fn static_arm(
        &mut self,
        body: &mut Body,
        scrutinee: &Value,
        arms: &[Arm],
        scope: &Scope,
        lets: &mut Lets,
    ) -> Result<Option<Value>> {
        let Some(first) = arms.first() else {
            return Err(self.refuse(Construct::Proposition));
        };
        let ctor = self.global(&first.ctor)?;
        let inductive = self.inductive(&ctor)?;
        let class = self.class(&inductive.own.value())?;
        let normal = match (class, arms) {
            (Class::Proof, [only]) => {
                return Ok(Some(
                    bind(
                        only,
                        &self.fields(&ctor, &[], |_, field| field.unknown())?,
                        scope,
                    )
                    .of(&only.body),
                ));
            }
            (Class::Data, [_]) => self.evaluate(scrutinee, &|_| false)?,
            (Class::Data | Class::Decision, _) => return Ok(None),
            _ => self.normal(scrutinee)?,
        };
        let is_built = normal
            .global
            .as_ref()
            .is_some_and(|head| head.kind == Kind::Constructor);
        // A `let` on the way to the constructor would be lost.
        if class == Class::Data && !(is_built && scrutinee.resolved().term.head_name().is_some()) {
            return Ok(None);
        }
        let params = normal.args.clone();
        let (arm, mut fields) = self
            .arm_for(normal, arms)?
            .ok_or_else(|| self.refuse(cause(class)))?;
        if is_built {
            let mut types = Vec::new();
            self.fields(&*self.global(&arm.ctor)?, &params, |place, field| {
                types.push(field.ty.clone());
                fields
                    .get(place)
                    .cloned()
                    .unwrap_or_else(|| field.unknown())
            })?;
            let names = field_names(arm, fields.len());
            for ((field, name), ty) in fields
                .iter_mut()
                .zip(names)
                .zip(&types)
                .filter(|((_, name), _)| *name != "_")
            {
                *field = self.shared(body, name, ty, field.clone(), lets)?;
            }
        }
        Ok(Some(bind(arm, &fields, scope).of(&arm.body)))
    }

    /// A `match` on data or on a decision. Each arm is given the arguments.
    fn matching(
        &mut self,
        body: &mut Body,
        scrutinee: &Value,
        arms: &[Arm],
        scope: &Scope,
        args: Vec<Value>,
    ) -> Result<surface::Term> {
        let subject = self.emit_part(body, scrutinee, Vec::new())?;
        let mut rows = Vec::new();
        for arm in arms {
            let ctor = self.global(&arm.ctor)?;
            let (inductive, mut types) = (self.inductive(&ctor)?, Vec::new());
            let mut fields = self.fields(&ctor, &[], |_, field| {
                types.push(field.ty.clone());
                field.unknown()
            })?;
            let mut patterns = Vec::new();
            if !inductive.own.is("Specif", "sumbool") {
                for ((field, name), ty) in fields
                    .iter_mut()
                    .zip(field_names(arm, types.len()))
                    .zip(&types)
                {
                    let own;
                    (own, *field) = self.local(name, ty);
                    patterns.push(self.pattern(
                        if name == "_" { name } else { &own },
                        false,
                        Vec::new(),
                    ));
                }
            }
            let place = inductive
                .ctors
                .iter()
                .position(|other| other.path == ctor.path)
                .unwrap_or(0);
            let pattern = surface::Pattern {
                kind: surface::PatternKind::Nth(place, patterns),
                span: self.span,
                depth: 0,
            };
            let term =
                self.emit_part(body, &bind(arm, &fields, scope).of(&arm.body), args.clone())?;
            rows.push(Row {
                alternatives: vec![vec![pattern]],
                body: term,
            });
        }
        let is_test = ["left", "true"].iter().any(|base| {
            self.global(&arms[0].ctor)
                .is_ok_and(|ctor| ctor.base() == *base && ctor.is_rocqs_own())
        });
        Ok(self.node(match <[Row; 2]>::try_from(rows) {
            Ok([yes, no]) if is_test => TermKind::If(
                Box::new(self.tested(subject)),
                Box::new(yes.body),
                Box::new(no.body),
            ),
            Ok(rows) => TermKind::Match(vec![subject], rows.into()),
            Err(rows) => TermKind::Match(vec![subject], rows),
        }))
    }

    /// One of Rocq's decisions is a boolean only under an `if`.
    pub(super) fn as_boolean(&mut self, decision: surface::Term) -> surface::Term {
        let [yes, no] = [0, 1]
            .map(|index| Box::new(self.entity(Entity::Ctor(DataId::BOOL.ctor(index)), Vec::new())));
        self.node(TermKind::If(Box::new(decision), yes, no))
    }

    fn tested(&self, subject: surface::Term) -> surface::Term {
        let truth = |term: &surface::Term| match self.printed.names.get(name_of(term)?)? {
            Entity::Ctor(ctor) => Some(ctor.index),
            _ => None,
        };
        let is_decision = |term: &surface::Term| {
            matches!(&term.kind, TermKind::Apply(head, _)
            if matches!(name_of(head).and_then(|name| self.printed.names.get(name)), Some(Entity::Decision(_))))
        };
        match subject.kind {
            TermKind::If(decision, yes, no)
                if is_decision(&decision) && truth(&yes) == Some(0) && truth(&no) == Some(1) =>
            {
                *decision
            }
            _ => subject,
        }
    }
}
