//! Clauses, guards and patterns. What a pattern of Rocq's cannot do, such as comparing with a
//! literal or forcing a variable, becomes a *step* after the match, as does all that is to its right.

use super::apply::{Arg, Env, Shared};
use super::frame::{Mode, branch};
use super::lowerer::Lowerer;
use super::rows::Row;
use crate::diagnostic::Span;
use crate::front::haskell::error::Result;
use crate::front::haskell::infer::term::{
    Clause, LocalId, Pattern, PatternKind, Rhs, Term, TermKind,
};
use crate::typed::surface::Cause;
use crate::typed::tree::{self as typed, Expr, ExprKind};
use crate::typed::types::Type;

/// What is done once a row's patterns have matched. It gets what to do if it fails.
type Then<'t, 'w> = &'t dyn Fn(&mut Lowerer<'w>, &Env<'w>, &Expr) -> Result<Expr>;

#[derive(Clone)]
enum Step<'w> {
    Match(&'w Pattern, Expr),
    /// The pattern is matched when one of its variables is needed.
    Lazy(&'w Pattern, Expr),
}

/// A row that is being taken apart.
struct Splitting<'w> {
    env: Env<'w>,
    steps: Vec<Step<'w>>,
    /// The next pattern is matched now, even if it is a `newtype`'s.
    is_needed: bool,
}

impl<'w> Lowerer<'w> {
    pub fn clauses(
        &mut self,
        clauses: &'w [Clause],
        env: &Env<'w>,
        stack: Vec<Arg<'w>>,
        ty: &Type,
        span: Span,
    ) -> Result<Expr> {
        let (arity, mut shared, mut args) = (clauses[0].patterns.len(), Shared::new(), Vec::new());
        let parts = self.tuple_parts(clauses, &stack);
        let given = parts.clone().unwrap_or_else(|| stack[..arity].to_vec());
        let columns = |clause: &'w Clause| match (
            &parts,
            clause.patterns.first().map(|pattern| &pattern.kind),
        ) {
            (Some(_), Some(PatternKind::Con(_, fields))) => &fields[..],
            (Some(_), _) => &[],
            (None, _) => &clause.patterns[..],
        };
        for (column, arg) in given.into_iter().enumerate() {
            let mut locals = clauses
                .iter()
                .filter_map(|clause| columns(clause).get(column)?.whole());
            let is_used_once =
                env.inlined.is_some() && locals.all(|local| self.world.locals[local.0].uses <= 1);
            let waits = is_used_once
                && matches!(&arg, Arg::Pending(term, env) if self.type_of(term, env)?.is_function());
            args.extend(if waits {
                vec![arg]
            } else {
                self.share(vec![arg], &mut shared)?
            });
        }
        let is_plain = matches!(
            clauses,
            [Clause {
                rhs: Rhs::Value(_),
                ..
            }]
        );
        let rest = if is_plain {
            stack[arity..].to_vec()
        } else {
            self.share(stack[arity..].to_vec(), &mut shared)?
        };
        let mut rows = Vec::new();
        for clause in clauses {
            rows.push(self.row(
                columns(clause),
                &args,
                env,
                ty,
                false,
                &|this, env, fallback| this.rhs(&clause.rhs, env, &rest, fallback),
            )?);
        }
        let otherwise = self.fail(Cause::NoCase, ty, span)?;
        let body = self.choose(&args, rows, otherwise, span)?;
        Ok(self.around(shared, body))
    }

    /// In `case (a, b) of`, if no row names the tuple, `a` and `b`.
    fn tuple_parts(&self, clauses: &[Clause], stack: &[Arg<'w>]) -> Option<Vec<Arg<'w>>> {
        let Arg::Pending(
            Term {
                kind: TermKind::Apply(head, parts),
                ..
            },
            env,
        ) = stack.first()?
        else {
            return None;
        };
        let TermKind::Ctor(ctor) = head.kind else {
            return None;
        };
        let is_plain = self.world.data[ctor.data.0].ctors.len() == 1
            && self
                .world
                .ctor(ctor)
                .fields
                .iter()
                .all(|field| !field.is_strict);
        let is_opened = |clause: &Clause| {
            matches!(
                &clause.patterns[..],
                [Pattern {
                    kind: PatternKind::Con(..) | PatternKind::Wild,
                    ..
                }]
            )
        };
        (is_plain && clauses.iter().all(is_opened)).then(|| {
            parts
                .iter()
                .map(|part| Arg::Pending(part, env.clone()))
                .collect()
        })
    }

    fn choose(
        &mut self,
        args: &[Arg<'w>],
        rows: Vec<Row>,
        otherwise: Expr,
        span: Span,
    ) -> Result<Expr> {
        let subjects = Vec::from_iter(args.iter().map(|arg| {
            if let Arg::Ready(value) = arg {
                Some(value.clone())
            } else {
                None
            }
        }));
        self.frame
            .first_of(&self.program, &subjects, rows, otherwise, span)
    }

    fn rhs(
        &mut self,
        rhs: &'w Rhs,
        env: &Env<'w>,
        stack: &[Arg<'w>],
        fallback: &Expr,
    ) -> Result<Expr> {
        match rhs {
            Rhs::Value(term) => self.value(term, env, stack.to_vec()),
            Rhs::First(all) => {
                let rows = all
                    .iter()
                    .map(|rhs| {
                        self.row(
                            &[],
                            &[],
                            env,
                            &fallback.ty,
                            false,
                            &|this, env, fallback| this.rhs(rhs, env, stack, fallback),
                        )
                    })
                    .collect::<Result<_>>()?;
                self.choose(&[], rows, fallback.clone(), fallback.span)
            }
            Rhs::Guard(pattern, term, rest) | Rhs::Let(pattern, term, rest) => {
                let (mut shared, span) = (Shared::new(), env.place(pattern.span));
                let subject = self.share(vec![Arg::Pending(term, env.clone())], &mut shared)?;
                let row = self.row(
                    std::slice::from_ref(pattern),
                    &subject,
                    env,
                    &fallback.ty,
                    false,
                    &|this, env, _| this.rhs(rest, env, stack, fallback),
                )?;
                let otherwise = if matches!(rhs, Rhs::Let(..)) {
                    self.fail(Cause::NoCase, &fallback.ty, span)?
                } else {
                    fallback.clone()
                };
                let body = self.choose(&subject, vec![row], otherwise, span)?;
                Ok(self.around(shared, body))
            }
        }
    }

    /// With no patterns it has a wildcard for each argument.
    fn row(
        &mut self,
        patterns: &'w [Pattern],
        args: &[Arg<'w>],
        env: &Env<'w>,
        ty: &Type,
        is_needed: bool,
        then: Then<'_, 'w>,
    ) -> Result<Row> {
        let (mut splitting, mut split) = (
            Splitting {
                env: env.clone(),
                steps: Vec::new(),
                is_needed,
            },
            vec![typed::Pattern::Wild; args.len()],
        );
        for ((pattern, arg), own) in patterns.iter().zip(args).zip(&mut split) {
            match arg {
                Arg::Ready(subject) => {
                    *own = self.split(pattern, Some(subject), &subject.ty, &mut splitting)?
                }
                Arg::Pending(..) => {
                    splitting.env = pattern
                        .variables()
                        .into_iter()
                        .fold(splitting.env, |env, local| env.with(local, arg.clone()))
                }
            }
        }
        let fallback = self.frame.variable(None, ty.clone());
        let span = env.place(
            patterns
                .first()
                .map_or_else(Span::default, |pattern| pattern.span),
        );
        let body = self.steps(
            &splitting.steps,
            &splitting.env,
            &self.frame.var(fallback, span),
            then,
        )?;
        Ok(Row {
            patterns: split,
            body,
            fallback,
        })
    }

    fn forces_nothing(&self, pattern: &Pattern) -> bool {
        match &pattern.kind {
            PatternKind::Wild | PatternKind::Lazy(_) => true,
            PatternKind::As(_, inner) => self.forces_nothing(inner),
            PatternKind::Con(ctor, fields) => {
                self.frame.mode == Mode::Code
                    && self.world.data[ctor.data.0].is_newtype
                    && fields.iter().all(|field| self.forces_nothing(field))
            }
            PatternKind::Literal(_) | PatternKind::Bang(_) => false,
        }
    }

    /// The part of a pattern that Rocq matches. `subject` is the value, if that has a name already.
    fn split(
        &mut self,
        pattern: &'w Pattern,
        subject: Option<&Expr>,
        ty: &Type,
        row: &mut Splitting<'w>,
    ) -> Result<typed::Pattern> {
        let is_lazy = !std::mem::take(&mut row.is_needed) && self.forces_nothing(pattern);
        let is_late = row.steps.iter().any(|step| matches!(step, Step::Match(..)));
        match (&pattern.kind, subject) {
            (PatternKind::Wild, _) => Ok(typed::Pattern::Wild),
            (PatternKind::Con(ctor, fields), _) if !is_lazy && !is_late => {
                let (ctor, args) = (
                    self.ctor(*ctor, ty),
                    if let Type::Data(_, args) = ty {
                        &args[..]
                    } else {
                        &[]
                    },
                );
                let types = Vec::from_iter(
                    self.program.data[ctor.data.0].ctors[ctor.index]
                        .fields
                        .iter()
                        .map(|field| field.ty.instantiate(args)),
                );
                Ok(typed::Pattern::Con(
                    ctor,
                    fields
                        .iter()
                        .zip(&types)
                        .map(|(field, ty)| self.split(field, None, ty, row))
                        .collect::<Result<_>>()?,
                ))
            }
            (_, None) => {
                let var = self.frame.variable(None, ty.clone());
                Ok(
                    match self.split(
                        pattern,
                        Some(&self.frame.var(var, row.env.place(pattern.span))),
                        ty,
                        row,
                    )? {
                        typed::Pattern::Wild => typed::Pattern::Var(var),
                        inner => typed::Pattern::As(Box::new(inner), var),
                    },
                )
            }
            (PatternKind::As(local, inner), Some(subject)) => {
                row.env = self.define(*local, subject, &row.env);
                self.split(inner, Some(subject), ty, row)
            }
            (kind, Some(subject)) => {
                row.steps.push(match kind {
                    PatternKind::Lazy(inner) => Step::Lazy(inner, subject.clone()),
                    _ if is_lazy => Step::Lazy(pattern, subject.clone()),
                    _ => Step::Match(pattern, subject.clone()),
                });
                Ok(typed::Pattern::Wild)
            }
        }
    }

    /// A variable without a name gets the user's.
    fn define(&mut self, local: LocalId, value: &Expr, env: &Env<'w>) -> Env<'w> {
        if let (ExprKind::Var(var), None) = (&value.kind, env.inlined) {
            self.frame.variables[var.0]
                .name
                .get_or_insert_with(|| self.world.local_name(local));
        }
        env.with(local, Arg::Ready(value.clone()))
    }

    fn steps(
        &mut self,
        steps: &[Step<'w>],
        env: &Env<'w>,
        fallback: &Expr,
        then: Then<'_, 'w>,
    ) -> Result<Expr> {
        let Some((first, later)) = steps.split_first() else {
            return then(self, env, fallback);
        };
        let go_on =
            |this: &mut Self, env: &Env<'w>, _: &Expr| this.steps(later, env, fallback, then);
        match first {
            Step::Lazy(pattern, subject) => {
                let (mut shared, mut inner) = (Shared::new(), env.clone());
                for local in pattern.variables() {
                    let part = self.select(pattern, subject, local, env)?;
                    let part = self.named(part, &mut shared);
                    inner = self.define(local, &part, &inner);
                }
                let body = go_on(self, &inner, fallback)?;
                Ok(self.around(shared, body))
            }
            Step::Match(
                Pattern {
                    kind: PatternKind::Literal(parts),
                    ..
                },
                subject,
            ) => {
                let [equal, value] = &**parts;
                let operands = vec![
                    Arg::Ready(subject.clone()),
                    Arg::Pending(value, env.clone()),
                ];
                let test = self.value(equal, env, operands)?;
                Ok(branch(test, go_on(self, env, fallback)?, fallback.clone()))
            }
            Step::Match(
                Pattern {
                    kind: PatternKind::Bang(inner),
                    ..
                },
                subject,
            ) => {
                let body = self.attempt(inner, subject, env, false, fallback.clone(), &go_on)?;
                Ok(self.force(subject.clone(), body))
            }
            Step::Match(pattern, subject) => {
                self.attempt(pattern, subject, env, false, fallback.clone(), &go_on)
            }
        }
    }

    fn attempt(
        &mut self,
        pattern: &'w Pattern,
        subject: &Expr,
        env: &Env<'w>,
        is_needed: bool,
        otherwise: Expr,
        then: Then<'_, 'w>,
    ) -> Result<Expr> {
        let args = [Arg::Ready(subject.clone())];
        let row = self.row(
            std::slice::from_ref(pattern),
            &args,
            env,
            &otherwise.ty,
            is_needed,
            then,
        )?;
        self.choose(&args, vec![row], otherwise, env.place(pattern.span))
    }

    /// One variable of a lazy pattern.
    fn select(
        &mut self,
        pattern: &'w Pattern,
        subject: &Expr,
        local: LocalId,
        env: &Env<'w>,
    ) -> Result<Expr> {
        let span = env.place(pattern.span);
        let ty = self.ty(
            &self.closed(&self.world.locals[local.0].ty, &env.types, span)?,
            span,
        )?;
        let otherwise = self.fail(Cause::NoCase, &ty, span)?;
        self.attempt(pattern, subject, env, true, otherwise, &|this, env, _| {
            this.argument(env.get(local))
        })
    }
}
