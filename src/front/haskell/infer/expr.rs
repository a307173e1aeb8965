//! Checks expressions and clauses.

use super::checker::{Bound, Checker};
use super::term::{Clause, Pattern, PatternKind, Rhs, Term, TermKind};
use super::ty::Ty;
use super::world::{LIBRARY, Role};
use crate::diagnostic::Span;
use crate::front::haskell::error::{Problem, Result};
use crate::front::haskell::scope::fixity::{Grouped, group};
use crate::front::haskell::scope::table::{CtorRef, Entity, Space};
use crate::front::haskell::syntax::tree::{self, Expr, ExprKind, Link, Literal, Name};

impl Checker<'_> {
    pub fn check(&mut self, expr: &Expr, ty: &Ty) -> Result<Term> {
        if let ExprKind::Function(clauses) = &expr.kind {
            return self.function(clauses, ty, expr.span);
        }
        let term = self.infer(expr)?;
        self.unify(ty, &term.ty, expr.span)?;
        Ok(term)
    }

    pub fn infer(&mut self, expr: &Expr) -> Result<Term> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Name(name) => self.name(name),
            ExprKind::Literal(literal) => self.literal(*literal, span),
            ExprKind::Apply(head, _) if self.is_error(head) => Ok(self.error(span)),
            // The value that a `case` is about says most, so it comes first.
            ExprKind::Apply(head, args) if matches!(head.kind, ExprKind::Function(_)) => {
                let args: Vec<Term> = args
                    .iter()
                    .map(|arg| self.infer(arg))
                    .collect::<Result<_>>()?;
                let ty = self.world.types.unknown();
                let head = self.check(
                    head,
                    &Ty::function(args.iter().map(|arg| arg.ty.clone()), ty.clone()),
                )?;
                Ok(Term {
                    kind: TermKind::Apply(Box::new(head), args),
                    ty,
                    span,
                })
            }
            ExprKind::Apply(head, args) => {
                let head = self.infer(head)?;
                self.apply(head, args, span, Self::check)
            }
            ExprKind::Chain(links) => {
                let grouped = group(links, &|name| self.fixity(name));
                // The fixity of an operator that is not known is only a guess.
                for link in links.iter().filter(|_| grouped.is_err()) {
                    if let Link::Operator(name) = link {
                        self.name(name)?;
                    }
                }
                self.grouped(&grouped?)
            }
            ExprKind::Function(_) => {
                let ty = self.world.types.unknown();
                self.check(expr, &ty)
            }
            ExprKind::Typed(inner, signature) => {
                let ty = self.annotation(signature)?;
                self.check(inner, &ty)
            }
            ExprKind::Record(whole, fields) => match &whole.kind {
                ExprKind::Name(name)
                    if name
                        .text
                        .starts_with(|first: char| first.is_uppercase() || first == ':') =>
                {
                    let (head, given) = (
                        self.name(name)?,
                        self.by_position(self.constructor(name)?, fields)?,
                    );
                    self.apply(head, &given, span, |this, field, ty| {
                        field.map_or(
                            Ok(Term {
                                kind: TermKind::Error,
                                ty: ty.clone(),
                                span,
                            }),
                            |field| this.check(field, ty),
                        )
                    })
                }
                _ => self.update(whole, fields, span),
            },
            ExprKind::Refused(error) => Err(error.clone()),
        }
    }

    pub fn literal(&mut self, literal: Literal, span: Span) -> Result<Term> {
        let plain = |literal: Literal, ty: Ty| Term {
            kind: TermKind::Literal(literal),
            ty,
            span,
        };
        let (function, arg) = match literal {
            Literal::Character(_) => return Ok(plain(literal, self.world.base("Char"))),
            _ if !self.world.is_overloaded => return Ok(plain(literal, self.world.base("Int"))),
            Literal::Number(number @ ..0) => {
                ("negate", self.literal(Literal::Number(-number), span)?)
            }
            Literal::Number(_) => ("fromInteger", plain(literal, self.world.base("Int"))),
        };
        let head = self.name(&Name::base(function, span))?;
        self.apply(head, &[arg], span, |this, arg, ty| {
            this.unify(ty, &arg.ty, span).map(|()| arg.clone())
        })
    }

    fn error(&mut self, span: Span) -> Term {
        Term {
            kind: TermKind::Error,
            ty: self.world.types.unknown(),
            span,
        }
    }

    fn is_library(&self, name: &Name, wanted: &str) -> bool {
        let is_it = |entity: Entity| matches!(entity, Entity::Def(id) if self.world.def(id).module == LIBRARY);
        name.text == wanted
            && self.local(name).is_none()
            && self.global(Space::Value, name).is_ok_and(is_it)
    }

    fn is_error(&self, expr: &Expr) -> bool {
        matches!(&expr.kind, ExprKind::Name(name) if self.is_library(name, "error"))
    }

    fn apply<T>(
        &mut self,
        head: Term,
        args: &[T],
        span: Span,
        check: impl Fn(&mut Self, &T, &Ty) -> Result<Term>,
    ) -> Result<Term> {
        let mut ty = head.ty.clone();
        let (head, mut terms) = match head.kind {
            TermKind::Apply(head, terms) => (head, terms),
            _ => (Box::new(head), Vec::new()),
        };
        for arg in args {
            let (param, result) = self.split(&ty, span)?;
            terms.push(check(self, arg, &param)?);
            ty = result;
        }
        Ok(Term {
            kind: TermKind::Apply(head, terms),
            ty,
            span,
        })
    }

    fn grouped(&mut self, grouped: &Grouped<Expr>) -> Result<Term> {
        let (name, operands) = match grouped {
            Grouped::Operand(operand) => return self.infer(operand),
            Grouped::Infix(name, sides)
                if self.is_library(name, "$")
                    && matches!(sides[0], Grouped::Operand(head) if self.is_error(head)) =>
            {
                return Ok(self.error(extent(grouped)));
            }
            Grouped::Infix(name, sides) => ((*name).clone(), &sides[..]),
            Grouped::Minus(span, inner) => match **inner {
                Grouped::Operand(Expr {
                    kind: ExprKind::Literal(Literal::Number(number)),
                    ..
                }) => {
                    return self.infer(&Expr {
                        kind: ExprKind::Literal(Literal::Number(-number)),
                        span: extent(grouped),
                    });
                }
                _ => (Name::base("negate", *span), std::slice::from_ref(&**inner)),
            },
        };
        let head = self.name(&name)?;
        self.apply(head, operands, extent(grouped), |this, operand, ty| {
            let term = this.grouped(operand)?;
            this.unify(ty, &term.ty, term.span).map(|()| term)
        })
    }

    pub fn name(&mut self, name: &Name) -> Result<Term> {
        let (span, bound) = (name.span, self.local(name));
        self.mentioned.extend(bound);
        let entity = match bound {
            Some(Bound::Local(local)) => {
                self.world.locals[local.0].uses += 1;
                return Ok(Term {
                    kind: TermKind::Local(local),
                    ty: self.world.locals[local.0].ty.clone(),
                    span,
                });
            }
            Some(Bound::Def(id)) => Entity::Def(id),
            None => self.global(Space::Value, name)?,
        };
        let (kind, scheme) = match entity {
            Entity::Def(id) => match (&self.world.def(id).scheme, &self.world.def(id).body) {
                (Some(scheme), _) => (TermKind::Def(id), scheme.clone()),
                (None, Err(error)) => return Err(error.clone()),
                (None, Ok(_)) => return Err(Problem::Cycle(name.written()).at(span)),
            },
            Entity::Method(class, index) => (
                TermKind::Method(class, index),
                self.world.classes[class].methods[index].scheme.clone()?,
            ),
            Entity::Ctor(ctor) => (TermKind::Ctor(ctor), self.world.ctor_scheme(ctor)?),
            _ => return Err(Problem::Expected("a value").at(span)),
        };
        Ok(Term {
            kind,
            ty: self.world.types.instantiate(&scheme),
            span,
        })
    }

    /// `r { f = e }` is a `case` with a row for each constructor that has the fields.
    fn update(&mut self, whole: &Expr, fields: &[(Name, Expr)], span: Span) -> Result<Term> {
        let misplaced = || Problem::Expected("fields of one constructor").at(span);
        let Entity::Def(selector) =
            self.global(Space::Value, &fields.first().ok_or_else(misplaced)?.0)?
        else {
            return Err(misplaced());
        };
        let Role::Selector(data) = self.world.def(selector).role else {
            return Err(misplaced());
        };
        let (subject, ty, mut clauses) =
            (self.infer(whole)?, self.world.types.unknown(), Vec::new());
        for ctor in (0..self.world.data[data.0].ctors.len()).map(|index| CtorRef {
            data,
            index,
            is_demand: false,
        }) {
            let Ok(given) = self.by_position(ctor, fields) else {
                continue;
            };
            let (old, new) = (
                self.field_types(ctor, &subject.ty, whole.span)?,
                self.field_types(ctor, &ty, span)?,
            );
            let (mut patterns, mut args) = (Vec::new(), Vec::new());
            for (position, value) in given.into_iter().enumerate() {
                let name = self.world.ctor(ctor).fields[position]
                    .name
                    .clone()
                    .unwrap_or_default();
                let (kept, wild) = (
                    self.hidden(&name, old[position].clone()),
                    Pattern {
                        kind: PatternKind::Wild,
                        span,
                    },
                );
                patterns.push(Pattern {
                    kind: PatternKind::As(kept, Box::new(wild)),
                    span,
                });
                args.push(match value {
                    Some(value) => self.check(value, &new[position])?,
                    None => {
                        self.unify(&new[position], &old[position], span)?;
                        Term {
                            kind: TermKind::Local(kept),
                            ty: old[position].clone(),
                            span,
                        }
                    }
                });
            }
            let head = Term {
                kind: TermKind::Ctor(ctor),
                ty: Ty::function(new.into_iter(), ty.clone()),
                span,
            };
            let value = Term {
                kind: TermKind::Apply(Box::new(head), args),
                ty: ty.clone(),
                span,
            };
            clauses.push(Clause {
                patterns: vec![Pattern {
                    kind: PatternKind::Con(ctor, patterns),
                    span,
                }],
                rhs: Rhs::Value(value),
            });
        }
        if clauses.is_empty() {
            return Err(misplaced());
        }
        let cases = Term {
            kind: TermKind::Function(clauses),
            ty: Ty::Arrow.on([subject.ty.clone(), ty.clone()]),
            span,
        };
        Ok(Term {
            kind: TermKind::Apply(Box::new(cases), vec![subject]),
            ty,
            span,
        })
    }

    pub fn function(&mut self, clauses: &[tree::Clause], ty: &Ty, span: Span) -> Result<Term> {
        let (mut params, mut result) = (Vec::new(), ty.clone());
        for pattern in &clauses[0].patterns {
            let (param, rest) = self.split(&result, pattern.span)?;
            params.push(param);
            result = rest;
        }
        let clause = |clause: &tree::Clause| {
            self.scoped(|this| {
                Ok(Clause {
                    patterns: this.patterns(&clause.patterns, &params)?,
                    rhs: this.rhs(&clause.rhs, &result)?,
                })
            })
        };
        Ok(Term {
            kind: TermKind::Function(clauses.iter().map(clause).collect::<Result<_>>()?),
            ty: ty.clone(),
            span,
        })
    }

    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let checked = check(self);
        self.scope.truncate(outer);
        checked
    }

    pub fn rhs(&mut self, rhs: &tree::Rhs, ty: &Ty) -> Result<Rhs> {
        self.scoped(|this| Ok(match rhs {
            tree::Rhs::Value(value) => Rhs::Value(this.check(value, ty)?),
            tree::Rhs::First(all) => Rhs::First(all.iter().map(|rhs| this.rhs(rhs, ty)).collect::<Result<_>>()?),
            tree::Rhs::Guard(pattern, value, rest) => {
                let is_test = matches!(&pattern.kind, tree::PatternKind::Con(name, _) if name.text == "True" && name.qualifier.is_some());
                let value = if is_test { this.check(value, &this.world.base("Bool"))? } else { this.infer(value)? };
                let pattern = this.patterns(std::slice::from_ref(pattern), std::slice::from_ref(&value.ty))?.remove(0);
                Rhs::Guard(pattern, value, Box::new(this.rhs(rest, ty)?))
            }
            tree::Rhs::Let(group, rest) => {
                let values = this.local_group(group)?;
                values.into_iter().rfold(this.rhs(rest, ty)?, |rest, (pattern, value)| Rhs::Let(pattern, value, Box::new(rest)))
            }
        }))
    }
}

fn extent(grouped: &Grouped<Expr>) -> Span {
    fn end(mut grouped: &Grouped<Expr>, side: usize) -> Span {
        loop {
            grouped = match grouped {
                Grouped::Operand(operand) => return operand.span,
                Grouped::Minus(span, _) if side == 0 => return *span,
                Grouped::Minus(_, inner) => inner,
                Grouped::Infix(_, sides) => &sides[side],
            };
        }
    }
    end(grouped, 0).to(end(grouped, 1))
}
