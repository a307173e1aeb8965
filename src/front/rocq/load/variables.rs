//! The variables of sections, and what is read as one: a `Parameter`, and a declaration's binders up to
//! its last bundle.

use super::loader::{Loader, Role};
use crate::front::rocq::error::{Result, over_limit};
use crate::front::rocq::infer::proposition::is_proposition;
use crate::front::rocq::infer::shape::names_in;
use crate::front::rocq::infer::shape::{binds_type, spine};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::{SectionVariable, Source, Subject, Weight};
use crate::front::rocq::scope::names::Block;
use crate::front::rocq::syntax::tree::Brackets;
use crate::front::rocq::syntax::tree::{Binder, Declaration, Ident, Opaque, Operator, TermKind};
use crate::typed::given::compared;
use crate::typed::limits;
use crate::typed::tree::Dialect;
use crate::typed::types::Type;

impl Loader<'_> {
    pub fn variables(&mut self, names: &[Ident], binders: &[Binder]) {
        if !matches!(self.env.scope.top().block, Block::Section(_))
            || self.env.scope.opaque().is_some()
        {
            return self.parameters(names, binders);
        }
        for binder in binders {
            let entity = self
                .variable(binder)
                .unwrap_or_else(|error| self.fail_with(Subject::Stray, &error, Weight::Silent));
            self.env.scope.show(&binder.name.text, entity);
        }
        for name in names
            .iter()
            .filter(|name| binders.iter().all(|binder| binder.name.text != name.text))
        {
            self.env
                .scope
                .show(&name.text, Entity::Opaque(Opaque::Axiom));
        }
    }

    pub fn variable(&mut self, binder: &Binder) -> Result<Entity> {
        let Ident { text: name, span } = binder.name.clone();
        if let Some(bundle) = self.bundle(binder) {
            return bundle;
        } else if binder
            .ty
            .as_deref()
            .is_some_and(|ty| is_proposition(ty, &[], &self.env.scope))
        {
            self.note_relation(binder);
            return Ok(Entity::Opaque(Opaque::Proposition));
        }
        let (ty, is_decision) = match binds_type(binder, &[]) {
            true => (None, false),
            false => {
                let mut checker = self.checker();
                let ty = checker.binder_type(binder)?;

                (
                    Some(checker.settle_declared(&ty, span)?),
                    checker.decision.is_some(),
                )
            }
        };
        self.push_variable(SectionVariable {
            name,
            declared: span,
            brackets: binder.brackets,
            ty,
            source: Source::Plain,
            is_decision,
        })
        .map(Entity::Section)
    }

    pub fn push_variable(&mut self, variable: SectionVariable) -> Result<usize> {
        if self.env.section.len() >= limits::WIDTH {
            return Err(over_limit(
                "section variables",
                limits::WIDTH,
                variable.declared,
            ));
        }
        self.env.section.push(variable);
        Ok(self.env.section.len() - 1)
    }

    /// Of `R : A -> A -> Prop` or `R : relation A`.
    fn note_relation(&mut self, binder: &Binder) {
        let operand = binder
            .ty
            .as_deref()
            .and_then(|ty| match (&ty.kind, spine(ty).1) {
                (TermKind::Binary(Operator::Arrow, operand, _), _) => Some(&**operand),
                (_, [only]) => Some(&only.value),
                _ => None,
            });
        let operand = operand.and_then(|operand| self.checker().ty(operand).ok());
        self.env
            .relations
            .extend(operand.map(|ty| (binder.name.text.clone(), ty)));
    }

    /// A type, a comparison, and a value of such a type become variables. The rest stay assumptions.
    pub fn parameters(&mut self, names: &[Ident], binders: &[Binder]) {
        self.define_opaque(names, Opaque::Axiom);
        let is_in_section = self
            .env
            .scope
            .frames
            .iter()
            .any(|frame| matches!(frame.block, Block::Section(_)));
        let is_read = self.takes_parameters
            && !is_in_section
            && self.env.scope.opaque().is_none()
            && !self.file.is_loading
            && self.program.dialect == Dialect::Rocq;
        for binder in binders.iter().filter(|_| is_read) {
            let count = self.env.section.len();
            let is_kept = |variable: &SectionVariable| match &variable.ty {
                Some(ty @ Type::Fun(..)) => compared(ty).is_some(),
                Some(ty) => ty.any(&|part| matches!(part, Type::Var(_))),
                None => true,
            };
            match self.variable(binder) {
                Ok(Entity::Section(at)) if is_kept(&self.env.section[at]) => {
                    self.env.section[at].source = Source::Parameter(self.add_member(&binder.name));
                    self.env
                        .scope
                        .define(&binder.name.text, Entity::Section(at));
                }
                _ => self.env.section.truncate(count),
            }
        }
    }

    /// Makes the variables of a section out of a declaration's binders up to its last bundle or relation,
    /// and gives the rest of it. The section is to be ended with [`Loader::end_lifted`].
    pub fn lift(&mut self, declaration: &Declaration) -> Option<Result<Declaration>> {
        let is_static = |binder: &Binder| {
            self.class_of(binder).is_some()
                || binder
                    .ty
                    .as_deref()
                    .is_some_and(|ty| is_proposition(ty, &[], &self.env.scope))
        };
        let is_read = !self.env.is_linked
            && self.file.role != Role::Prelude
            && self.program.dialect == Dialect::Rocq;
        let binders = declaration.first_binders();
        let count = binders.iter().rposition(is_static).filter(|_| is_read)? + 1;
        let lifted = &binders[..count];
        let mut rest = declaration.clone();
        rest.binders_mut()
            .into_iter()
            .for_each(|binders| drop(binders.drain(..count.min(binders.len()))));
        self.env.lifted_from = Some(self.env.section.len());
        self.env.scope.open(
            Block::Section(self.env.section.len()),
            lifted[0].name.clone(),
        );
        let later = Vec::from_iter(
            lifted
                .iter()
                .filter_map(|binder| binder.ty.as_deref())
                .flat_map(names_in),
        );
        let bind = |binder: &Binder| -> Result<()> {
            let entity = match binds_type(binder, &later) {
                true => self.type_variable(&binder.name, binder.brackets)?,
                false => self.variable(binder)?,
            };
            self.env.scope.show(&binder.name.text, entity);
            Ok(())
        };
        Some(lifted.iter().try_for_each(bind).map(|()| rest))
    }

    pub fn end_lifted(&mut self) {
        if let Some(outer) = self.env.lifted_from.take() {
            self.env.scope.close();
            self.env.section.truncate(outer);
        }
    }

    pub fn type_variable(&mut self, name: &Ident, brackets: Brackets) -> Result<Entity> {
        let variable = SectionVariable {
            name: name.text.clone(),
            declared: name.span,
            brackets,
            ty: None,
            source: Source::Plain,
            is_decision: false,
        };
        self.push_variable(variable).map(Entity::Section)
    }
}
