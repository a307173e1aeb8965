//! Checks patterns, and demands, which are written like them.

use super::checker::{Checker, Mode};
use super::literal::Literal;
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, MatchProblem, NameProblem, Result, TypeProblem, over_limit};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::entity::Witness;
use crate::front::rocq::syntax::tree::{
    self as surface, Flag, Ident, Operator, PatternKind, Reference,
};
use crate::typed::builtin::list;
use crate::typed::limits;
use crate::typed::tree::{Pattern, VarId};
use crate::typed::types::{CtorId, DataId, Passing, Type};
use indexmap::{IndexMap, IndexSet};

/// What the patterns of one row have bound.
#[derive(Default)]
pub struct Bound {
    /// Every alternative uses the same variable for a name.
    pub variables: IndexMap<String, VarId>,
    /// The names bound in the alternative being read.
    names: IndexSet<String>,
    /// The place of each node of the checked pattern, in preorder.
    pub spans: Vec<Span>,
}

impl Checker<'_> {
    pub fn pattern(
        &mut self,
        pattern: &surface::Pattern,
        ty: &Type,
        bound: &mut Bound,
    ) -> Result<Pattern> {
        let span = pattern.span;
        self.env.spend(1, span)?;
        let ty = &if self.mode == Mode::Value {
            self.under_thunks(ty)
        } else {
            ty
        }
        .clone();
        match &pattern.kind {
            PatternKind::Wild => Ok(bound.leaf(Pattern::Wild, span)),
            PatternKind::Number(value) => {
                self.number_pattern(Literal::Number(*value), ty, bound, span)
            }
            PatternKind::Text(bytes) => self.number_pattern(Literal::Text(bytes), ty, bound, span),
            PatternKind::Apply(reference, args) => {
                self.named_pattern(reference, args, ty, bound, span)
            }
            PatternKind::List(items, tail) => {
                self.list_pattern(items, tail.as_deref(), ty, bound, span)
            }
            PatternKind::Pair(left, right) => {
                self.constructor(CtorId::PAIR, &[Some(left), Some(right)], ty, bound, span)
            }
            PatternKind::Record(fields) => {
                let (ctor, fields) = self.arrange(fields, span)?;
                self.constructor(ctor, &fields, ty, bound, span)
            }
            PatternKind::Nth(index, fields) => match self.head(ty) {
                Type::Data(data, _)
                    if self.program.data[data.0]
                        .ctors
                        .get(*index)
                        .is_some_and(|ctor| ctor.fields.len() == fields.len()) =>
                {
                    self.constructor(
                        data.ctor(*index),
                        &Vec::from_iter(fields.iter().map(Some)),
                        ty,
                        bound,
                        span,
                    )
                }
                _ => Err(Construct::DependentType.at(span)),
            },
            PatternKind::Fields(names) => self.fields_pattern(names, ty, bound, span),
            PatternKind::Scoped(inner, key) => {
                self.scoped(key, |checker| checker.pattern(inner, ty, bound))
            }
            PatternKind::Cast(inner, declared) => {
                let declared = self.ty(declared)?;
                self.expect_pattern(ty, &declared, span)?;
                self.pattern(inner, ty, bound)
            }
            PatternKind::As(..) | PatternKind::Or(_) if self.mode == Mode::Value => {
                Err(NameProblem::NotA("a value with `_` for what is not forced").at(span))
            }
            PatternKind::As(inner, name) => {
                let inner = self.pattern(inner, ty, bound)?;
                Ok(match self.pattern_variable(name, ty, bound)? {
                    Pattern::Var(var) => Pattern::As(Box::new(inner), var),
                    _ => inner,
                })
            }
            PatternKind::Or(choices) => {
                let read = |checker: &mut Self, choice: &surface::Pattern, bound: &mut Bound| {
                    Ok((checker.pattern(choice, ty, bound)?, choice.span))
                };
                self.alternatives(choices, bound, read).map(Pattern::Or)
            }
        }
    }

    /// Reads each of several alternatives, which must bind the same names.
    pub fn alternatives<S, T>(
        &mut self,
        choices: &[S],
        bound: &mut Bound,
        read: impl Fn(&mut Self, &S, &mut Bound) -> Result<(T, Span)>,
    ) -> Result<Vec<T>> {
        let start = bound.names.len();
        let (mut first, mut checked) = (None, Vec::new());
        for choice in choices {
            let (alternative, span) = read(self, choice, bound)?;
            let names = bound.names.split_off(start);
            let first = first.get_or_insert_with(|| names.clone());
            if let Some(odd) = first.symmetric_difference(&names).next() {
                return Err(MatchProblem::UnevenAlternatives(odd.clone()).at(span));
            }
            checked.push(alternative);
        }
        bound.names.extend(first.into_iter().flatten());
        Ok(checked)
    }

    fn pattern_variable(&mut self, name: &Ident, ty: &Type, bound: &mut Bound) -> Result<Pattern> {
        if name.text == "_" {
            return Ok(Pattern::Wild);
        }
        if !bound.names.insert(name.text.clone()) {
            return Err(NameProblem::Duplicate(name.text.clone()).at(name.span));
        }
        let new = || self.variable(Some(&name.text), ty.clone(), name.span);
        let var = *bound.variables.entry(name.text.clone()).or_insert_with(new);
        self.unify(self.type_of(var), ty, name.span)?;
        Ok(Pattern::Var(var))
    }

    fn number_pattern(
        &self,
        literal: Literal,
        ty: &Type,
        bound: &mut Bound,
        span: Span,
    ) -> Result<Pattern> {
        let value = match (self.literal_pattern(&literal, ty, span)?, literal) {
            (Some((pattern, nodes)), _) => {
                bound.spans.extend(vec![span; nodes]);
                return Ok(pattern);
            }
            (None, Literal::Number(value)) => value as u64,
            (None, Literal::Text(_)) => unreachable!("a text is never a `nat`"),
        };
        if value > limits::PATTERN_NUMERAL && self.mode != Mode::Value {
            return Err(MatchProblem::LargeNumeral.at(span));
        } else if value == u64::MAX {
            return Err(over_limit("for a numeral", usize::MAX - 1, span));
        }
        self.check_numeral(ty, span)?;
        self.expect_pattern(ty, &self.numbered(ty), span)?;
        Ok(bound.leaf(Pattern::Nat(value), span))
    }

    pub fn expect_pattern(&self, ty: &Type, found: &Type, span: Span) -> Result<()> {
        if self.head(ty).is_thunk() {
            return Err(MatchProblem::Thunk.at(span));
        }
        self.unify(ty, found, span)
    }

    /// The constructor that a name means. Claims and demands go by the type first, where a name
    /// such as `NilA` can belong to several.
    fn constructor_named(&self, name: &str, ty: &Type) -> Option<Entity> {
        if let (Mode::Claim | Mode::Value, Type::Data(data, _)) = (self.mode, self.head(ty))
            && let decl = &self.program.data[data.0]
            && (self.mode == Mode::Value || decl.approximates.is_some() || *data == DataId::T)
            && let Some(index) = decl.ctors.iter().position(|ctor| ctor.name.base == name)
        {
            return Some(Entity::Ctor(data.ctor(index)));
        }
        self.global(name)
    }

    fn named_pattern(
        &mut self,
        reference: &Reference,
        args: &[surface::Pattern],
        ty: &Type,
        bound: &mut Bound,
        span: Span,
    ) -> Result<Pattern> {
        let name = &reference.name;
        let can_bind = args.is_empty()
            && !reference.explicit
            && !name.contains('.')
            && self.mode != Mode::Value;
        let ctor = match self.constructor_named(name, ty) {
            Some(Entity::Witness(Witness::Side(side))) if !can_bind && self.reads_decisions() => {
                self.decision = Some(span);
                return self.constructor(
                    DataId::BOOL.ctor(usize::from(!side)),
                    &[],
                    ty,
                    bound,
                    span,
                );
            }
            Some(Entity::Ctor(ctor)) => self.check_visible(name, span).map(|()| ctor)?,
            // Most likely a constructor of a type that failed.
            Some(failed @ Entity::Failed(_))
                if name.starts_with(char::is_uppercase) && self.unknowns.is_unknown(ty) =>
            {
                return self.usable(failed, name, span).map(|_| Pattern::Wild);
            }
            _ if can_bind => {
                return self.pattern_variable(
                    &Ident {
                        text: name.clone(),
                        span,
                    },
                    ty,
                    bound,
                );
            }
            Some(other) => {
                self.usable(other, name, span)?;
                return Err(NameProblem::NotA("a constructor").at(span));
            }
            None => return Err(self.unknown(name, span)),
        };
        let signature = self.signature(Entity::Ctor(ctor), span)?;
        let open = signature
            .type_params
            .iter()
            .skip(self.env.supplied(Entity::Ctor(ctor)).len());
        let types = open
            .filter(|param| reference.explicit || param.passing == Passing::Explicit)
            .count();
        let fields = signature.params.len();
        let omits_types =
            self.mode == Mode::Value || self.env.scope.settings().has(Flag::AsymmetricPatterns);
        let types = if omits_types && args.len() == fields {
            0
        } else {
            types
        };
        // A `_` may stand for a bundle.
        let types = if self.is_foreign(Entity::Ctor(ctor)) {
            args.len().saturating_sub(fields)
        } else {
            types
        };
        if args.len() != types + fields {
            return Err(TypeProblem::Arity {
                name: name.clone(),
                expected: types + fields,
                found: args.len(),
            }
            .at(span));
        }
        if let Some(written) = args[..types]
            .iter()
            .find(|arg| !matches!(arg.kind, PatternKind::Wild))
        {
            return Err(NameProblem::NotA("`_` for the type argument").at(written.span));
        }
        let fields: Vec<_> = args[types..].iter().map(Some).collect();
        self.constructor(ctor, &fields, ty, bound, span)
    }

    /// The types of a constructor's fields, when it builds a value of type `ty`.
    fn fields_at(&mut self, ctor: CtorId, ty: &Type, span: Span) -> Result<Vec<Type>> {
        // In its section, a type has the section's variables for its first parameters.
        let mut args = match self.mode {
            Mode::Code => self.supplied_types(Entity::Ctor(ctor), span)?,
            _ => Vec::new(),
        };
        args.resize_with(self.program.data[ctor.data.0].params.len(), || self.fresh());
        let fields = self.field_types(ctor, &args);
        self.expect_pattern(ty, &Type::Data(ctor.data, args), span)?;
        Ok(fields)
    }

    fn constructor(
        &mut self,
        ctor: CtorId,
        fields: &[Option<&surface::Pattern>],
        ty: &Type,
        bound: &mut Bound,
        span: Span,
    ) -> Result<Pattern> {
        let types = self.fields_at(ctor, ty, span)?;
        bound.spans.push(span);
        let mut checked = Vec::new();
        for (field, ty) in fields.iter().zip(&types) {
            checked.push(match field {
                Some(field) => self.pattern(field, ty, bound)?,
                None => bound.leaf(Pattern::Wild, span),
            });
        }
        Ok(constructed(ctor, checked))
    }

    fn fields_pattern(
        &mut self,
        names: &[Ident],
        ty: &Type,
        bound: &mut Bound,
        span: Span,
    ) -> Result<Pattern> {
        let data = self.data_with(1, DataId::PROD, ty, span)?;
        let types = self.fields_at(data.ctor(0), ty, span)?;
        if types.len() != names.len() {
            let name = self.program.data[data.0].ctors[0].name.base.clone();
            return Err(TypeProblem::Arity {
                name,
                expected: types.len(),
                found: names.len(),
            }
            .at(span));
        }
        let fields = names
            .iter()
            .zip(&types)
            .map(|(name, ty)| self.pattern_variable(name, ty, bound));
        Ok(Pattern::Con(data.ctor(0), fields.collect::<Result<_>>()?))
    }

    /// The data type of `ty`, which must have `count` constructors; `default` if it is unknown.
    pub fn data_with(
        &self,
        count: usize,
        default: DataId,
        ty: &Type,
        span: Span,
    ) -> Result<DataId> {
        match self.head(ty) {
            Type::Data(data, _) if self.program.data[data.0].ctors.len() == count => Ok(*data),
            Type::Thunk(_) => Err(MatchProblem::Thunk.at(span)),
            _ if self.unknowns.is_unknown(ty) => Ok(default),
            _ => Err(MatchProblem::Constructors {
                ty: self.show(ty),
                expected: count,
            }
            .at(span)),
        }
    }

    /// Built from the end without recursion, since a demand may be very long.
    fn list_pattern(
        &mut self,
        items: &[surface::Pattern],
        tail: Option<&surface::Pattern>,
        ty: &Type,
        bound: &mut Bound,
        span: Span,
    ) -> Result<Pattern> {
        let element = self.fresh();
        self.expect_pattern(ty, &list(element.clone()), span)?;
        let fields = self.field_types(CtorId::CONS, &[element]);
        if tail.is_some() {
            self.check_operator(Operator::Cons, span)?;
        }
        if self.mode != Mode::Value
            && fields[1].is_thunk()
            && items.len() > usize::from(tail.is_some())
        {
            return Err(MatchProblem::Thunk.at(span));
        }
        let mut heads = Vec::new();
        for item in items {
            bound.spans.push(if heads.is_empty() {
                span
            } else {
                item.span.to(span)
            });
            heads.push(self.pattern(item, &fields[0], bound)?);
        }
        let end = match tail {
            Some(tail) => self.pattern(tail, &fields[1], bound)?,
            None => {
                let bracket = if items.is_empty() {
                    span
                } else {
                    Span {
                        start: span.end - 1,
                        ..span
                    }
                };
                bound.leaf(Pattern::Con(CtorId::NIL, Vec::new()), bracket)
            }
        };
        Ok(heads.into_iter().rev().fold(end, |rest, head| {
            Pattern::Con(CtorId::CONS, vec![head, rest])
        }))
    }
}

impl Bound {
    fn leaf(&mut self, pattern: Pattern, span: Span) -> Pattern {
        self.spans.push(span);
        pattern
    }
}

pub fn constructed(ctor: CtorId, fields: Vec<Pattern>) -> Pattern {
    if ctor == CtorId::ZERO {
        Pattern::Nat(0)
    } else {
        Pattern::Con(ctor, fields)
    }
}
