//! Bundles: classes and records of types, comparisons and laws. A variable of such a type is read as one
//! section variable for each of its members, so a definition takes those that it uses.

use super::loader::Loader;
use crate::diagnostic::Span;
use crate::front::rocq::error::{At, NameProblem, Result};
use crate::front::rocq::infer::proposition::is_proposition;
use crate::front::rocq::infer::shape::{binds_type, names_in, spine};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::{Class, SectionVariable, Source};
use crate::front::rocq::scope::names::Block;
use crate::front::rocq::syntax::tree::{
    Binder, Brackets, Ident, Inductive, Opaque, Reference, Term, TermKind,
};
use crate::typed::given::compared;
use crate::typed::tree::Dialect;
use crate::typed::types::Type;
use crate::typed::unify::substitute;

impl Loader<'_> {
    pub fn add_member(&mut self, name: &Ident) -> usize {
        self.env.members.push((self.name(name), name.span));
        self.env.members.len() - 1
    }

    /// Declares a bundle, and gives whether this is one. A record has to hold a type or a comparison,
    /// and no data.
    pub fn class(&mut self, declared: &Inductive, is_class: bool) -> bool {
        let is_read = !self.env.is_linked
            && self.env.scope.opaque().is_none()
            && !self.file.is_loading
            && self.program.dialect == Dialect::Rocq;
        let ([ctor], true) = (
            &declared.constructors[..],
            is_read && (is_class || declared.is_record),
        ) else {
            return false;
        };
        let fields = match declared.is_record {
            true => ctor.binders.clone(),
            false => vec![Binder {
                name: ctor.name.clone(),
                brackets: Brackets::Round,
                ty: ctor.ty.clone().map(Into::into),
                pattern: None,
            }],
        };
        let first = self.env.section.len();
        self.env
            .scope
            .open(Block::Section(first), declared.name.clone());
        let bound = self.class_parameters(&declared.binders, &fields);
        let inherited = self.env.section.len() - first;
        let members = bound.map(|()| self.members(&fields));
        self.env.scope.close();
        let variables = self.env.section.split_off(first);
        let types = || {
            variables
                .iter()
                .filter(|variable| variable.source.member().is_some())
                .map(|variable| variable.ty.as_ref())
        };
        let is_bundle = types().any(|ty| ty.is_none_or(|ty| compared(ty).is_some()))
            && !types().any(|ty| matches!(ty, Some(Type::Data(..))));
        let Some(members) = members.ok().filter(|_| is_class || is_bundle) else {
            return false;
        };
        let outer = self
            .env
            .section
            .iter()
            .map(|variable| variable.declared)
            .collect();
        self.env.classes.push(Class {
            constructor: ctor.name.text.clone(),
            outer,
            variables,
            params: inherited,
        });
        self.env
            .scope
            .define(&ctor.name.text, Entity::Opaque(Opaque::Class));
        self.env.scope.define(
            &declared.name.text,
            Entity::Class(self.env.classes.len() - 1),
        );
        fields
            .iter()
            .zip(members)
            .for_each(|(field, member)| self.env.scope.define(&field.name.text, member));
        true
    }

    fn class_parameters(&mut self, params: &[Binder], fields: &[Binder]) -> Result<()> {
        let later = Vec::from_iter(
            params
                .iter()
                .chain(fields)
                .filter_map(|binder| binder.ty.as_deref())
                .flat_map(names_in),
        );
        for param in params {
            let entity = match binds_type(param, &later) || param.ty.is_none() {
                true => self.type_variable(&param.name, param.brackets)?,
                false => self.variable(param)?,
            };
            self.env.scope.show(&param.name.text, entity);
        }
        Ok(())
    }

    /// Reads fields as section variables, and gives what the name of each is to mean.
    fn members(&mut self, fields: &[Binder]) -> Vec<Entity> {
        let mut members = Vec::new();
        for field in fields {
            let entity = self
                .variable(field)
                .unwrap_or(Entity::Opaque(Opaque::Class));
            self.env.scope.show(&field.name.text, entity);
            members.push(match entity {
                Entity::Section(at) => {
                    let member = self.add_member(&field.name);
                    self.env.section[at].source = Source::Member(member);
                    Entity::Member(member)
                }
                Entity::Bundle(..) => Entity::Opaque(Opaque::Class),
                other => other,
            });
        }
        members
    }

    /// The class of a binder of a bundle, with the term that names it.
    pub fn class_of<'t>(&self, binder: &'t Binder) -> Option<(usize, &'t Term)> {
        let ty = binder.ty.as_deref()?;
        match self.checker().entity_of(spine(ty).0)? {
            Entity::Class(class) => Some((class, ty)),
            _ => None,
        }
    }

    /// Adds the members of a bundle to the section. `None` if the binder is of something else.
    pub fn bundle(&mut self, binder: &Binder) -> Option<Result<Entity>> {
        let (class, ty) = self.class_of(binder)?;
        Some(self.instance(&self.env.classes[class].clone(), ty, binder.name.span))
    }

    fn instance(&mut self, class: &Class, ty: &Term, declared: Span) -> Result<Entity> {
        let unread =
            || NameProblem::Opaque(names_in(spine(ty).0).concat(), Opaque::Class).at(ty.span);
        if !self
            .env
            .section
            .iter()
            .map(|variable| variable.declared)
            .take(class.outer.len())
            .eq(class.outer.iter().copied())
        {
            return Err(unread());
        }
        let mut types = Vec::from_iter((0..class.outer.len()).map(Type::Var));
        let mut written = Vec::new();
        for arg in spine(ty).1 {
            written.extend(self.type_argument(&arg.value)?);
        }
        // A type that is left out is that of the other arguments, and so most likely the latest.
        let latest = self
            .env
            .section
            .iter()
            .rposition(|variable| variable.ty.is_none())
            .map(Type::Var);
        let (mut written, start) = (written.into_iter(), self.env.section.len());
        for (place, variable) in class.variables.iter().enumerate() {
            let ty = variable
                .ty
                .as_ref()
                .map(|ty| substitute(ty, &mut |at| types[at].clone()));
            types.push(match (variable.source.member(), &ty) {
                // A bundle that the class is over may be in scope already.
                (Some(member), _) => Type::Var(
                    match self
                        .env
                        .member(member, &[])
                        .filter(|at| place < class.params && self.env.section[*at].ty == ty)
                    {
                        Some(known) => known,
                        None => self.push_variable(SectionVariable {
                            declared,
                            ty,
                            ..variable.clone()
                        })?,
                    },
                ),
                (None, None) => written.next().or(latest.clone()).ok_or_else(unread)?,
                (None, Some(_)) => Type::UNIT,
            });
        }
        Ok(Entity::Bundle(start, self.env.section.len()))
    }

    /// An argument of a class, if it is a type. A name that means nothing yet is generalized.
    fn type_argument(&mut self, arg: &Term) -> Result<Option<Type>> {
        if let TermKind::Name(Reference { name, .. }) = &arg.kind
            && self.env.scope.lookup(name).is_none()
        {
            let entity = self.type_variable(
                &Ident {
                    text: name.clone(),
                    span: arg.span,
                },
                Brackets::Curly,
            )?;
            self.env.scope.show(name, entity);
        }
        let mut checker = self.checker();
        let is_type = checker.is_type(arg) && !is_proposition(arg, &[], &self.env.scope);
        is_type
            .then(|| {
                checker
                    .ty(arg)
                    .and_then(|ty| checker.settle_declared(&ty, arg.span))
            })
            .transpose()
    }
}
