//! Checks a term against the type that its context expects.

use super::checker::{Checker, Local, Mode};
use super::literal::Literal;
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, NameProblem, Result, TypeProblem};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::standard;
use crate::front::rocq::syntax::tree::{Ident, Operator, Term, TermKind};
use crate::typed::builtin::list;

use crate::typed::tree::{Expr, ExprKind, Logic};
use crate::typed::types::{CtorId, Type};

impl Checker<'_> {
    pub fn check(&mut self, term: &Term, expected: &Type) -> Result<Expr> {
        let span = term.span;
        self.env.spend(1, span)?;
        match &term.kind {
            TermKind::Name(_) | TermKind::Apply(..) => self.application(term, expected),
            TermKind::Number(value) => {
                self.literal_term(Literal::Number((*value).into()), expected, span)
            }
            TermKind::Text(bytes) => self.literal_term(Literal::Text(bytes), expected, span),
            TermKind::Negative(inner) => self.negative(inner, expected, span),
            TermKind::Binary(operator, left, right) => {
                self.binary(*operator, [left, right], expected, span)
            }
            TermKind::Not(inner) => self.logic(Logic::Not, &[inner], expected, span),
            TermKind::List(items, tail) => self.list(items, tail.as_deref(), expected, span),
            TermKind::Pair(left, right) => {
                self.apply_entity(Entity::Ctor(CtorId::PAIR), &[left, right], expected, span)
            }
            TermKind::Record(fields) => self.record(fields, expected, span),
            TermKind::Project(..) if self.unprojected(term).is_some() => {
                self.application(term, expected)
            }
            TermKind::Project(record, field) => self.project(record, field, expected, span),
            TermKind::Cast(inner, ty) => self.cast(inner, ty, expected),
            TermKind::Scoped(inner, key) => {
                self.scoped(key, |checker| checker.check(inner, expected))
            }
            TermKind::Fun(binders, body) => self.lambda(binders, body, expected, span),
            TermKind::Fix(definition) => self.local_fix(definition, expected, span),
            TermKind::Let(name, value, body) => self.let_in(name, value, body, expected, span),
            TermKind::LetPattern(pattern, value, body) => {
                self.let_pattern(pattern, value, body, expected, span)
            }
            TermKind::If(condition, yes, no) => self.if_then(condition, [yes, no], expected, span),
            TermKind::Match(scrutinees, rows) => self.matching(scrutinees, rows, expected, span),
            TermKind::Expanded {
                declared,
                symbol,
                term,
            } => self.expanded(*declared, *symbol, term, expected),
            TermKind::Hole => Err(NameProblem::NotA("a value in place of `_`").at(span)),
            TermKind::Sort | TermKind::Prop | TermKind::Typed(_) => {
                Err(Construct::TypeAsValue.at(span))
            }
            TermKind::Forall(..) => Err(Construct::Quantifier.at(span)),
            TermKind::Foreign(foreign) => Err(Construct::Foreign(foreign.clone()).at(span)),
        }
    }

    pub fn infer(&mut self, term: &Term) -> Result<Expr> {
        let unknown = self.fresh();
        self.check(term, &unknown)
    }

    fn cast(&mut self, inner: &Term, ty: &Term, expected: &Type) -> Result<Expr> {
        let ty = self.ty(ty)?;
        let inner = self.check(inner, &ty)?;
        self.fit(inner, expected)
    }

    fn binary(
        &mut self,
        operator: Operator,
        operands: [&Term; 2],
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        self.check_operator(operator, span)?;
        match standard::meaning(operator) {
            Some(meaning) => self.operator(operator, meaning, operands, expected, span),
            None => self.relation(operator, operands, expected, span),
        }
    }

    fn relation(
        &mut self,
        operator: Operator,
        operands: [&Term; 2],
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        let logic = relation(operator);
        let is_order = |logic| {
            matches!(
                logic,
                Logic::Eq | Logic::Le | Logic::Lt | Logic::Ge | Logic::Gt
            )
        };
        match &operands[0].kind {
            // `a <= b <= c` is `a <= b /\ b <= c`.
            TermKind::Binary(inner, _, middle) if is_order(logic) && is_order(relation(*inner)) => {
                let first = self.check(operands[0], &Type::Prop)?;
                let second = self.logic(logic, &[middle, operands[1]], &Type::Prop, span)?;
                let kind = ExprKind::Logic(Logic::And, vec![first, second]);
                self.fit(
                    Expr {
                        kind,
                        ty: Type::Prop,
                        span,
                    },
                    expected,
                )
            }
            _ => self.logic(logic, &operands, expected, span),
        }
    }

    fn logic(
        &mut self,
        logic: Logic,
        operands: &[&Term],
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        if self.mode != Mode::Claim {
            return Err(Construct::Proposition.at(span));
        }
        let ty = match logic {
            Logic::Eq | Logic::Ne => self.fresh(),
            Logic::Le | Logic::Lt | Logic::Ge | Logic::Gt => {
                let order = self.order(logic, [operands[0], operands[1]], span)?;
                return self.fit(order, expected);
            }
            _ => Type::Prop,
        };
        let operands = operands
            .iter()
            .map(|operand| self.check(operand, &ty))
            .collect::<Result<_>>()?;
        if matches!(logic, Logic::Eq | Logic::Ne)
            && matches!(self.head(&ty), Type::Prop | Type::Fun(..))
        {
            return Err(NameProblem::NotA("an equation between values").at(span));
        }
        self.fit(
            Expr {
                kind: ExprKind::Logic(logic, operands),
                ty: Type::Prop,
                span,
            },
            expected,
        )
    }

    /// Built from the end without recursion, since a list in a call may be very long.
    fn list(
        &mut self,
        items: &[Term],
        tail: Option<&Term>,
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        self.check_brackets(expected, span)?;
        if tail.is_some() {
            self.check_operator(Operator::Cons, span)?;
        }
        let element = self.fresh();
        let ty = list(element.clone());
        self.anticipate(expected, &ty);
        let fields = self.field_types(CtorId::CONS, &[element]);
        let items = items
            .iter()
            .map(|item| self.check(item, &fields[0]))
            .collect::<Result<Vec<_>>>()?;
        let mut rest = match tail {
            Some(tail) => self.check(tail, &fields[1])?,
            None => Expr {
                kind: ExprKind::Con(CtorId::NIL, Vec::new()),
                ty: ty.clone(),
                span,
            },
        };
        for (index, item) in items.into_iter().enumerate().rev() {
            let span = if index == 0 { span } else { item.span.to(span) };
            if fields[1].is_thunk() && !self.head(&rest.ty).is_thunk() {
                rest = Expr {
                    span: rest.span,
                    kind: ExprKind::Lazy(Box::new(rest)),
                    ty: fields[1].clone(),
                };
            }
            rest = Expr {
                kind: ExprKind::Con(CtorId::CONS, vec![item, rest]),
                ty: ty.clone(),
                span,
            };
        }
        self.fit(rest, expected)
    }

    pub fn field_types(&self, ctor: CtorId, args: &[Type]) -> Vec<Type> {
        let fields = &self.program.data[ctor.data.0].ctors[ctor.index].fields;
        fields
            .iter()
            .map(|field| field.ty.instantiate(args))
            .collect()
    }

    fn field(&self, name: &Ident) -> Result<(CtorId, usize)> {
        self.check_visible(&name.text, name.span)?;
        let entity = self
            .global(&name.text)
            .ok_or_else(|| self.unknown(&name.text, name.span))?;
        match self.usable(entity, &name.text, name.span)? {
            Entity::Field(ctor, index) => Ok((ctor, index)),
            _ => Err(NameProblem::NotA("a field of a record").at(name.span)),
        }
    }

    /// The constructor of a record, and what is given for each of its fields.
    pub fn arrange<'t, T>(
        &self,
        fields: &'t [(Ident, T)],
        span: Span,
    ) -> Result<(CtorId, Vec<Option<&'t T>>)> {
        let (first, _) = fields
            .first()
            .ok_or_else(|| NameProblem::NotA("a record with fields").at(span))?;
        let (ctor, _) = self.field(first)?;
        let mut values = vec![None; self.program.data[ctor.data.0].ctors[0].fields.len()];
        for (name, value) in fields {
            let (owner, index) = self.field(name)?;
            if owner != ctor || values[index].replace(value).is_some() {
                return Err(TypeProblem::Field {
                    name: name.text.clone(),
                    is_missing: false,
                }
                .at(name.span));
            }
        }
        Ok((ctor, values))
    }

    fn record(&mut self, fields: &[(Ident, Term)], expected: &Type, span: Span) -> Result<Expr> {
        let (ctor, values) = self.arrange(fields, span)?;
        if let Some(missing) = values.iter().position(Option::is_none) {
            let name = self.program.data[ctor.data.0].ctors[0].fields[missing]
                .name
                .clone();
            return Err(TypeProblem::Field {
                name: name.unwrap_or_default(),
                is_missing: true,
            }
            .at(span));
        }
        let values: Vec<_> = values.into_iter().flatten().collect();
        self.apply_entity(Entity::Ctor(ctor), &values, expected, span)
    }

    fn project(
        &mut self,
        record: &Term,
        field: &Ident,
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        let (ctor, index) = self.field(field)?;
        self.apply_entity(Entity::Field(ctor, index), &[record], expected, span)
    }

    fn let_in(
        &mut self,
        name: &Ident,
        value: &Term,
        body: &Term,
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        let mut bindings = Vec::new();
        let var = self.let_value(name, value, &mut bindings)?;
        let point = self.bound();
        self.bind(&name.text, Local::Value(var));
        let body = self.check(body, expected)?;
        self.unbind(point);
        Ok(super::closure::wrap(bindings, body, span))
    }
}

fn relation(operator: Operator) -> Logic {
    match operator {
        Operator::Eq => Logic::Eq,
        Operator::Ne => Logic::Ne,
        Operator::Le => Logic::Le,
        Operator::Lt => Logic::Lt,
        Operator::Ge => Logic::Ge,
        Operator::Gt => Logic::Gt,
        Operator::And => Logic::And,
        Operator::Or => Logic::Or,
        Operator::Iff => Logic::Iff,
        _ => Logic::Implies,
    }
}
