//! Reads a term as a type.

use super::checker::{Checker, Local, Mode};
use super::decision::decided;
use super::proposition::conclusion;
use super::resolve::Resolved;
use super::shape::{names_in, spine};
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::Problem;
use crate::front::rocq::error::{At, NameProblem, Result, TypeProblem};
use crate::front::rocq::scope::entity::{Calculus, Entity};
use crate::front::rocq::scope::env::Signature;
use crate::front::rocq::syntax::tree::Opaque;
use crate::front::rocq::syntax::tree::{
    Argument, Binder, Brackets, Flag, Operator, Reference, Term, TermKind,
};
use crate::typed::types::{DataId, Passing, Type};
use crate::typed::unify::function_type;

impl Checker<'_> {
    pub fn ty(&mut self, term: &Term) -> Result<Type> {
        let span = term.span;
        self.env.spend(1, span)?;
        if let Some(term) = self.unprojected(term) {
            return self.ty(&term);
        }
        if decided(term).is_some() {
            return self.decision_type(span);
        }
        let (head, args) = spine(term);
        let construct = match (&head.kind, args) {
            (TermKind::Name(reference), _) => {
                let takes_statics = self.takes_statics(head);
                let mut args = self.without_statics(head, args);
                let is_hole = |arg: &&Argument| matches!(arg.value.kind, TermKind::Hole);
                // A `_` may stand for a bundle.
                while takes_statics
                    && let Some(hole) = args.iter().position(is_hole)
                    && let Err(error) = self.named_type(reference, head.span, &args, span)
                    && matches!(error.problem, Problem::Type(TypeProblem::Arity { .. }))
                {
                    args.remove(hole);
                }
                return self.named_type(reference, head.span, &args, span);
            }
            (TermKind::Hole, []) => return Ok(self.fresh()),
            (TermKind::Typed(ty), []) => return Ok(ty.instantiate(&self.own_types)),
            (TermKind::Scoped(inner, _) | TermKind::Cast(inner, _), []) => return self.ty(inner),
            (TermKind::Binary(operator, left, right), []) if !operator.is_logical() => {
                return self.binary_type(*operator, left, right, span);
            }
            (TermKind::Forall(binders, body), []) => return self.forall_type(binders, body),
            (TermKind::Prop, []) if self.mode == Mode::Claim => return Ok(Type::Prop),
            (TermKind::Foreign(foreign), _) => Construct::Foreign(foreign.clone()),
            (TermKind::Prop | TermKind::Not(_) | TermKind::Binary(..), _) => Construct::Proposition,
            (TermKind::Sort, _) => Construct::TypeAsValue,
            (TermKind::Match(..) | TermKind::If(..) | TermKind::Project(..), _) => {
                Construct::DependentType
            }
            _ => return Err(NameProblem::NotA("a type").at(span)),
        };
        Err(construct.at(span))
    }

    fn binary_type(
        &mut self,
        operator: Operator,
        left: &Term,
        right: &Term,
        span: Span,
    ) -> Result<Type> {
        self.env.scope.settings().notations.check_operator(
            operator,
            Some("type_scope"),
            &[],
            span,
        )?;
        let (left, right) = match operator {
            Operator::Arrow => (self.ty(left)?, self.ty(right)?),
            _ => self.without_decision(|checker| Ok((checker.ty(left)?, checker.ty(right)?)))?,
        };
        match (operator, self.env.scope.standard("Datatypes", "sum")) {
            (Operator::Arrow, _) => Ok(function_type(vec![left], right)),
            (Operator::Mul, _) => Ok(Type::Data(DataId::PROD, vec![left, right])),
            (Operator::Add, Some(Entity::Data(sum))) => Ok(Type::Data(sum, vec![left, right])),
            _ => Err(NameProblem::NotA("a type").at(span)),
        }
    }

    fn forall_type(&mut self, binders: &[Binder], body: &Term) -> Result<Type> {
        let point = self.bound();
        let params = self.local_params(binders, names_in(body), None)?;
        let result = self.ty(body)?;
        self.unbind(point);
        if let Some(names) = decided(conclusion(body)) {
            self.guess_operands(
                &Vec::from_iter(params.iter().map(|&param| self.type_of(param).clone())),
                &names,
            );
        }
        Ok(function_type(
            params
                .iter()
                .map(|&param| self.type_of(param).clone())
                .collect(),
            result,
        ))
    }

    /// The type of a binder of a value: as written, by `Implicit Types`, or unknown.
    pub fn binder_type(&mut self, binder: &Binder) -> Result<Type> {
        if let Some(ty) = &binder.ty {
            // `` `{Eq A} `` is of a class, whatever else has that name.
            if binder.name.text == "_" && binder.brackets != Brackets::Round {
                return Err(
                    NameProblem::Opaque(names_in(spine(ty).0).concat(), Opaque::Class).at(ty.span),
                );
            }
            let ty = self.ty(ty)?;
            return match binder.brackets {
                Brackets::Round => Ok(ty),
                _ => Err(Construct::ImplicitValue.at(binder.name.span)),
            };
        }
        let stem = binder
            .name
            .text
            .trim_end_matches(|c: char| c.is_numeric() || c == '\'' || c == '_');
        let implicit = self.env.scope.settings().implicit_types.get(stem);
        Ok(implicit
            .filter(|_| self.mode == Mode::Code)
            .cloned()
            .unwrap_or_else(|| self.fresh()))
    }

    fn named_type(
        &mut self,
        reference: &Reference,
        at: Span,
        args: &[&Argument],
        span: Span,
    ) -> Result<Type> {
        let arity = |expected| {
            TypeProblem::Arity {
                name: reference.name.clone(),
                expected,
                found: args.len(),
            }
            .at(span)
        };
        match (self.lookup(&reference.name, at)?, args) {
            (Resolved::Local(Local::Type(ty)), []) => Ok(ty),
            (Resolved::Local(Local::Type(_)), _) => Err(arity(0)),
            (Resolved::Global(Entity::Calculus(Calculus::T)), [inner]) => {
                Ok(self.ty(&inner.value)?.thunk())
            }
            (Resolved::Global(Entity::Calculus(Calculus::T)), _) => Err(arity(1)),
            (Resolved::Global(entity @ (Entity::Data(_) | Entity::Alias(_))), _) => {
                let ty = self.without_decision(|checker| {
                    checker.applied_type(entity, reference, args, span)
                })?;
                self.decision =
                    matches!(entity, Entity::Alias(at) if self.env.aliases[at].is_decision)
                        .then_some(span)
                        .or(self.decision);
                Ok(ty)
            }
            (Resolved::Local(_), _) => Err(Construct::DependentType.at(at)),
            _ => Err(NameProblem::NotA("a type").at(at)),
        }
    }

    fn applied_type(
        &mut self,
        entity: Entity,
        reference: &Reference,
        args: &[&Argument],
        span: Span,
    ) -> Result<Type> {
        let signature = self.signature(entity, span)?;
        let is_own = matches!(entity, Entity::Data(data) if self.declaring.contains(&data));
        let is_uniform =
            is_own && args.is_empty() && self.env.scope.settings().has(Flag::UniformParameters);
        let mut types = self.supplied_types(entity, span)?;
        let params = &signature.type_params[types.len()..];
        let is_written =
            |passing| (reference.explicit || passing == Passing::Explicit) && !is_uniform;
        let expected = params
            .iter()
            .filter(|param| is_written(param.passing))
            .count();
        let mut positional = args.iter().filter(|arg| arg.name.is_none());
        if positional.clone().count() != expected {
            return Err(TypeProblem::Arity {
                name: reference.name.clone(),
                expected,
                found: args.len(),
            }
            .at(span));
        }
        for param in params {
            let named = || {
                args.iter().find(|arg| {
                    arg.name
                        .as_ref()
                        .is_some_and(|name| name.text == param.name)
                })
            };
            let arg = if is_written(param.passing) {
                positional.next()
            } else {
                named()
            };
            types.push(match (arg, self.local(&param.name)) {
                (Some(arg), _) if !(is_own && matches!(arg.value.kind, TermKind::Hole)) => {
                    self.ty(&arg.value)?
                }
                (_, Some(Local::Type(own))) if is_own => own.clone(),
                _ => self.fresh(),
            });
        }
        match entity {
            Entity::Data(data) => Ok(Type::Data(data, types)),
            // Aliases of aliases can double a type's size each time.
            _ => self.resolve(&signature.result.instantiate(&types), span),
        }
    }

    pub fn signature(&self, entity: Entity, span: Span) -> Result<Signature> {
        Signature::of(entity, self.program, self.env)
            .ok_or_else(|| NameProblem::NotA("a function").at(span))
    }

    /// The leading type arguments that open sections supply.
    pub fn supplied_types(&mut self, entity: Entity, span: Span) -> Result<Vec<Type>> {
        let mut types = Vec::new();
        for position in self.supplied(entity, span)? {
            if let Local::Type(ty) = self.section_variable(position, span)? {
                types.push(ty);
            }
        }
        Ok(types)
    }

    /// Whether a term is a type, going by its head.
    pub fn is_type(&self, term: &Term) -> bool {
        match &spine(term).0.kind {
            TermKind::Name(reference) => {
                match (self.local(&reference.name), self.global(&reference.name)) {
                    (Some(local), _) => matches!(local, Local::Type(_)),
                    (_, Some(Entity::Section(position))) => self.env.section[position].ty.is_none(),
                    (_, Some(Entity::Member(member))) => self.env.section.iter().any(|variable| {
                        variable.source.member() == Some(member) && variable.ty.is_none()
                    }),
                    (_, entity) => {
                        matches!(
                            entity,
                            Some(
                                Entity::Data(_) | Entity::Alias(_) | Entity::Calculus(Calculus::T)
                            )
                        )
                    }
                }
            }
            TermKind::Project(..) => self
                .unprojected(term)
                .is_some_and(|term| self.is_type(&term)),
            TermKind::Scoped(inner, key) => key.text == "type" || self.is_type(inner),
            TermKind::Cast(left, _) | TermKind::Binary(Operator::Mul | Operator::Add, left, _) => {
                self.is_type(left)
            }
            TermKind::Binary(Operator::Arrow, ..)
            | TermKind::Forall(..)
            | TermKind::Sort
            | TermKind::Typed(_) => true,
            _ => false,
        }
    }
}
