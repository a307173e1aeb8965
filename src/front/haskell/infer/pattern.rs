//! Checks patterns.

use super::checker::Checker;
use super::term::{Pattern, PatternKind};
use super::ty::Ty;
use crate::diagnostic::Span;
use crate::front::haskell::error::{Problem, Result};
use crate::front::haskell::scope::fixity::{Grouped, group};
use crate::front::haskell::scope::table::{CtorRef, Entity, Space};
use crate::front::haskell::syntax::tree::{self, Name, PatternKind as Written};

impl Checker<'_> {
    /// Their variables come into scope.
    pub fn patterns(&mut self, patterns: &[tree::Pattern], types: &[Ty]) -> Result<Vec<Pattern>> {
        distinct(patterns.iter().flat_map(tree::Pattern::variables))?;
        patterns
            .iter()
            .zip(types)
            .map(|(pattern, ty)| self.pattern(pattern, ty))
            .collect()
    }

    fn pattern(&mut self, pattern: &tree::Pattern, ty: &Ty) -> Result<Pattern> {
        let span = pattern.span;
        let kind = match &pattern.kind {
            Written::Wild => PatternKind::Wild,
            Written::Var(name) => PatternKind::As(
                self.bind(&name.text, ty.clone()),
                Box::new(Pattern {
                    kind: PatternKind::Wild,
                    span,
                }),
            ),
            Written::As(name, inner) => PatternKind::As(
                self.bind(&name.text, ty.clone()),
                Box::new(self.pattern(inner, ty)?),
            ),
            Written::Literal(literal) => {
                let (equal, value) = (
                    self.name(&Name::base("==", span))?,
                    self.literal(*literal, span)?,
                );
                self.unify(ty, &value.ty, span)?;
                let (operand, _) = self.split(&equal.ty, span)?;
                self.unify(ty, &operand, span)?;
                PatternKind::Literal(Box::new([equal, value]))
            }
            Written::Con(name, fields) => {
                let (ctor, types) = self.opened(name, fields.len(), ty, span)?;
                PatternKind::Con(
                    ctor,
                    fields
                        .iter()
                        .zip(&types)
                        .map(|(field, ty)| self.pattern(field, ty))
                        .collect::<Result<_>>()?,
                )
            }
            Written::Chain(links) => {
                let grouped = group(links, &|name| self.fixity(name))?;
                return self.grouped_pattern(&grouped, ty);
            }
            Written::Record(name, fields) => {
                let all = self
                    .by_position(self.constructor(name)?, fields)?
                    .into_iter()
                    .map(|field| field.cloned().unwrap_or_else(|| tree::Pattern::wild(span)));
                let positional = tree::Pattern {
                    kind: Written::Con(name.clone(), all.collect()),
                    span,
                };
                return self.record_order(&positional, name, fields, ty);
            }
            Written::Lazy(inner) => PatternKind::Lazy(Box::new(self.pattern(inner, ty)?)),
            Written::Bang(inner) => PatternKind::Bang(Box::new(self.pattern(inner, ty)?)),
            Written::Typed(inner, signature) => {
                let own = self.annotation(signature)?;
                self.unify(ty, &own, span)?;
                return self.pattern(inner, ty);
            }
        };
        Ok(Pattern { kind, span })
    }

    /// Fields are matched in the order of the declaration, so the text may not test them in another.
    fn record_order(
        &mut self,
        positional: &tree::Pattern,
        name: &Name,
        fields: &[(Name, tree::Pattern)],
        ty: &Ty,
    ) -> Result<Pattern> {
        let declared = &self.world.ctor(self.constructor(name)?).fields;
        let tested = fields
            .iter()
            .filter(|(_, field)| !matches!(field.kind, Written::Wild | Written::Var(_)));
        if !tested
            .map(|(name, _)| {
                declared
                    .iter()
                    .position(|field| field.name.as_ref() == Some(&name.text))
            })
            .is_sorted()
        {
            return Err(Problem::Expected(
                "fields that are tested in the order of their declaration",
            )
            .at(positional.span));
        }
        self.pattern(positional, ty)
    }

    fn grouped_pattern(&mut self, grouped: &Grouped<tree::Pattern>, ty: &Ty) -> Result<Pattern> {
        match grouped {
            Grouped::Operand(operand) => self.pattern(operand, ty),
            Grouped::Infix(name, sides) => {
                let (ctor, types) = self.opened(name, 2, ty, name.span)?;
                let fields = vec![
                    self.grouped_pattern(&sides[0], &types[0])?,
                    self.grouped_pattern(&sides[1], &types[1])?,
                ];
                Ok(Pattern {
                    span: fields[0].span.to(fields[1].span),
                    kind: PatternKind::Con(ctor, fields),
                })
            }
            Grouped::Minus(span, _) => Err(Problem::Expected("a pattern").at(*span)),
        }
    }

    pub fn constructor(&self, name: &Name) -> Result<CtorRef> {
        match self.global(Space::Value, name)? {
            Entity::Ctor(ctor) => Ok(ctor),
            _ => Err(Problem::Expected("a constructor").at(name.span)),
        }
    }

    /// A constructor of `ty` that is given `found` fields, and their types.
    fn opened(
        &mut self,
        name: &Name,
        found: usize,
        ty: &Ty,
        span: Span,
    ) -> Result<(CtorRef, Vec<Ty>)> {
        let ctor = self.constructor(name)?;
        let expected = self.world.ctor(ctor).fields.len();
        if expected != found {
            return Err(Problem::Arity {
                name: name.written(),
                expected,
                found,
            }
            .at(span));
        }
        Ok((ctor, self.field_types(ctor, ty, span)?))
    }

    pub fn field_types(&mut self, ctor: CtorRef, ty: &Ty, span: Span) -> Result<Vec<Ty>> {
        let scheme = self.world.ctor_scheme(ctor)?;
        let own = self.world.types.instantiate(&scheme);
        let (fields, whole) = own.parameters();
        self.unify(ty, whole, span)?;
        Ok(fields.into_iter().cloned().collect())
    }

    /// What record syntax gives for each field of a constructor.
    pub fn by_position<'s, T>(
        &self,
        ctor: CtorRef,
        given: &'s [(Name, T)],
    ) -> Result<Vec<Option<&'s T>>> {
        distinct(given.iter().map(|(name, _)| name))?;
        let declared = &self.world.ctor(ctor).fields;
        if let Some((name, _)) = given.iter().find(|(name, _)| {
            declared
                .iter()
                .all(|field| field.name.as_ref() != Some(&name.text))
        }) {
            return Err(Problem::Expected("a field of this constructor").at(name.span));
        }
        Ok(declared
            .iter()
            .map(|field| {
                given
                    .iter()
                    .find(|(name, _)| field.name.as_ref() == Some(&name.text))
                    .map(|(_, value)| value)
            })
            .collect())
    }
}

pub fn distinct<'s>(names: impl IntoIterator<Item = &'s Name>) -> Result<()> {
    let mut seen = std::collections::HashSet::new();
    names
        .into_iter()
        .find(|name| !seen.insert(&name.text))
        .map_or(Ok(()), |name| {
            Err(Problem::Duplicate(name.text.clone()).at(name.span))
        })
}
