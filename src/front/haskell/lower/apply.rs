//! Expressions. The arguments of a term wait on a stack until its head is known, so that `.`, `$`,
//! sections and partial applications leave no trace.

use super::frame::{ERROR, LENGTH, Mode, expr, is_atomic, numeral, operation};
use super::lowerer::Lowerer;
use crate::diagnostic::{Diagnostic, Span};
use crate::front::haskell::error::{Construct, Problem, Result, over_limit};
use crate::front::haskell::infer::term::{LocalId, Term, TermKind};
use crate::front::haskell::infer::ty::{Substitution, Ty};
use crate::front::haskell::infer::world::{LIBRARY, Role};
use crate::front::haskell::scope::table::{CtorRef, DefId};
use crate::front::haskell::syntax::tree::Literal;
use crate::typed::limits;
use crate::typed::surface::{Cause, Failure};
use crate::typed::tree::{Expr, ExprKind, FunId, Logic, VarId};
use crate::typed::types::{DataId, Type};
use std::rc::Rc;

#[derive(Clone)]
pub enum Arg<'w> {
    /// A variable or a constant.
    Ready(Expr),
    Pending(&'w Term, Env<'w>),
}

struct Binding<'w> {
    local: LocalId,
    meaning: Arg<'w>,
    outer: Option<Rc<Binding<'w>>>,
}

#[derive(Clone)]
pub struct Env<'w> {
    pub types: Rc<Substitution>,
    locals: Option<Rc<Binding<'w>>>,
    /// Inside code that is written out: where it is used, and in how many such.
    pub inlined: Option<(Span, usize)>,
}

impl<'w> Env<'w> {
    pub fn new(types: Substitution) -> Env<'w> {
        Env {
            types: Rc::new(types),
            locals: None,
            inlined: None,
        }
    }

    pub fn with(&self, local: LocalId, meaning: Arg<'w>) -> Env<'w> {
        Env {
            locals: Some(Rc::new(Binding {
                local,
                meaning,
                outer: self.locals.clone(),
            })),
            ..self.clone()
        }
    }

    pub fn get(&self, local: LocalId) -> Arg<'w> {
        let mut bindings =
            std::iter::successors(self.locals.as_deref(), |binding| binding.outer.as_deref());
        bindings
            .find(|binding| binding.local == local)
            .expect("a variable is bound before it is used")
            .meaning
            .clone()
    }

    pub fn place(&self, span: Span) -> Span {
        self.inlined.map_or(span, |(place, _)| place)
    }
}

/// The `let`s that have to stand around some code, the outermost first.
pub type Shared = Vec<(VarId, Expr)>;

fn literal(literal: Literal, span: Span) -> Expr {
    match literal {
        Literal::Number(number) => numeral(DataId::Z, number, span),
        Literal::Character(code) => numeral(DataId::ASCII, code.into(), span),
    }
}

impl<'w> Lowerer<'w> {
    pub fn type_of(&self, term: &Term, env: &Env) -> Result<Ty> {
        self.closed(&term.ty, &env.types, env.place(term.span))
    }

    /// The type of a term on all its arguments.
    pub fn result_of(&mut self, term: &Term, env: &Env) -> Result<Type> {
        self.ty(
            self.type_of(term, env)?.parameters().1,
            env.place(term.span),
        )
    }

    /// A term on all the arguments that its type has.
    pub fn value(
        &mut self,
        term: &'w Term,
        env: &Env<'w>,
        mut stack: Vec<Arg<'w>>,
    ) -> Result<Expr> {
        let span = env.place(term.span);
        self.work += 1;
        if self.work > limits::PROGRAM_SIZE / 4 {
            return Err(over_limit(
                "subterms in a program",
                limits::PROGRAM_SIZE / 4,
                span,
            ));
        }
        match &term.kind {
            TermKind::Local(local) => self.applied(env.get(*local), stack, span),
            TermKind::Literal(value) => Ok(literal(*value, span)),
            TermKind::Error => {
                let ty = self.result_of(term, env)?;
                self.fail(Cause::Error, &ty, span)
            }
            TermKind::Apply(head, args) => {
                stack.splice(..0, args.iter().map(|arg| Arg::Pending(arg, env.clone())));
                let value = self.value(head, env, stack)?;
                Ok(
                    if matches!(value.kind, ExprKind::Match(_) | ExprKind::Let(..)) {
                        value
                    } else {
                        Expr { span, ..value }
                    },
                )
            }
            TermKind::Function(clauses) => {
                let ty = self.result_of(term, env)?;
                self.clauses(clauses, env, stack, &ty, span)
            }
            TermKind::Ctor(ctor) => {
                let ty = self.result_of(term, env)?;
                self.construct(*ctor, stack, ty, span)
            }
            TermKind::Def(id) => self.definition(*id, term, env, stack),
            TermKind::Method(class, index) => {
                let (ty, declared) = (self.type_of(term, env)?, &self.world.classes[*class]);
                if self.frame.mode == Mode::Claim
                    && declared.is_comparison
                    && declared.name == "Eq"
                    && !self.world.is_primitive(ty.parameters().0[0])
                {
                    return Ok(expr(
                        ExprKind::Logic([Logic::Eq, Logic::Ne][*index], self.arguments(stack)?),
                        Type::Prop,
                        span,
                    ));
                }
                match self.method(*class, *index, &ty, span)? {
                    Some(id) => self.definition(id, term, env, stack),
                    None => {
                        let ty = self.result_of(term, env)?;
                        self.fail(Cause::NoCase, &ty, span)
                    }
                }
            }
        }
    }

    pub fn applied(&mut self, head: Arg<'w>, stack: Vec<Arg<'w>>, span: Span) -> Result<Expr> {
        match head {
            Arg::Pending(term, env) => self.value(term, &env, stack),
            Arg::Ready(Expr {
                kind: ExprKind::Var(var),
                ty: Type::Fun(_, result),
                ..
            }) => Ok(expr(
                ExprKind::Apply(var, self.arguments(stack)?),
                *result,
                span,
            )),
            Arg::Ready(value) => Ok(Expr { span, ..value }),
        }
    }

    fn definition(
        &mut self,
        id: DefId,
        term: &'w Term,
        env: &Env<'w>,
        stack: Vec<Arg<'w>>,
    ) -> Result<Expr> {
        let (def, span) = (self.world.def(id), env.place(term.span));
        let (types, ty) = (
            self.at(id, &self.type_of(term, env)?, &env.types)?,
            self.result_of(term, env)?,
        );
        let Ok(Some(body)) = &def.body else {
            return self.primitive(&def.name.text, stack, ty, span);
        };
        if let Role::Selector(data) = def.role
            && let whole = self.type_of(term, env)?.parameters().0[0].clone()
            && let Type::Data(id, _) = self.ty(&whole, span)?
            && self.program.data[id.0].is_record
        {
            let index = self.world.data[data.0].ctors[0]
                .fields
                .iter()
                .position(|field| field.name.as_ref() == Some(&def.name.text));
            return self.project(id.ctor(0), index.unwrap_or_default(), stack, ty, span);
        }
        if def.is_inline {
            let depth = env.inlined.map_or(0, |(_, depth)| depth) + 1;
            if depth > limits::BLOCK_DEPTH {
                return Err(Construct::GrowingInstances.at(span));
            }
            return self.value(
                body,
                &Env {
                    types: Rc::new(types),
                    locals: env.locals.clone(),
                    inlined: Some((span, depth)),
                },
                stack,
            );
        }
        let args = self.arguments(
            self.captures(def)
                .into_iter()
                .map(|local| env.get(local))
                .chain(stack)
                .collect(),
        )?;
        let (draft, types) = self.draft(id, &types, span)?;
        if self.frame.mode != Mode::Code && def.module == LIBRARY && def.name.text == "length" {
            return Ok(operation(
                "of_nat",
                vec![expr(ExprKind::Call(LENGTH, types, args), Type::NAT, span)],
                span,
            ));
        }
        Ok(expr(ExprKind::Call(FunId(draft), types, args), ty, span))
    }

    /// A strict field is evaluated first, and so is that of a `newtype`.
    fn construct(
        &mut self,
        ctor: CtorRef,
        stack: Vec<Arg<'w>>,
        ty: Type,
        span: Span,
    ) -> Result<Expr> {
        let (mut args, mut shared) = (self.arguments(stack)?, Shared::new());
        for (arg, field) in args.iter_mut().zip(&self.world.ctor(ctor).fields) {
            if field.is_strict
                && self.frame.mode == Mode::Code
                && !matches!(arg.kind, ExprKind::Con(..))
            {
                shared.push(self.frame.forced(arg.clone()));
                *arg = self.frame.var(shared[shared.len() - 1].0, span);
            }
        }
        let value = expr(ExprKind::Con(self.ctor(ctor, &ty), args), ty, span);
        Ok(self.around(shared, value))
    }

    pub fn fail(&mut self, cause: Cause, ty: &Type, span: Span) -> Result<Expr> {
        self.failures.push(Failure { span, cause });
        let place = expr(
            ExprKind::Nat(self.failures.len() as u64 - 1),
            Type::NAT,
            span,
        );
        let any = if self.frame.mode == Mode::Code {
            self.frame.witness(&self.program, ty, span)?
        } else {
            place.clone()
        };
        Ok(expr(
            ExprKind::Call(ERROR, vec![ty.clone()], vec![place, any]),
            ty.clone(),
            span,
        ))
    }

    pub fn arguments(&mut self, stack: Vec<Arg<'w>>) -> Result<Vec<Expr>> {
        stack.into_iter().map(|arg| self.argument(arg)).collect()
    }

    pub fn argument(&mut self, arg: Arg<'w>) -> Result<Expr> {
        match arg {
            Arg::Ready(value) => Ok(value),
            Arg::Pending(term, env) if self.type_of(term, &env)?.is_function() => {
                self.function(term, &env)
            }
            Arg::Pending(term, env) => self.value(term, &env, Vec::new()),
        }
    }

    /// A function as a value: the arguments that it already has are shared by all its applications.
    fn function(&mut self, term: &'w Term, env: &Env<'w>) -> Result<Expr> {
        let span = env.place(term.span);
        let (head, given) = match &term.kind {
            TermKind::Local(local) => return self.argument(env.get(*local)),
            TermKind::Apply(head, args) => (&**head, &args[..]),
            _ => (term, &[][..]),
        };
        if self.is_entered(head, given.len()) {
            let warning = Diagnostic::warning(
                "this function is computed once, but that is counted at each of its applications",
            )
            .label(span, "costs here may be too high")
            .hint("give the definition all its parameters");
            self.warnings
                .extend(Some(warning).filter(|warning| !self.warnings.contains(warning)));
        }
        let ty = self.ty(&self.type_of(term, env)?, span)?;
        let Type::Fun(types, _) = &ty else {
            return Err(Problem::Expected("a function").at(span));
        };
        let mut shared = Shared::new();
        let mut stack = self.share(
            given
                .iter()
                .map(|arg| Arg::Pending(arg, env.clone()))
                .collect(),
            &mut shared,
        )?;
        let params = Vec::from_iter(types.iter().map(|ty| self.frame.variable(None, ty.clone())));
        stack.extend(
            params
                .iter()
                .map(|param| Arg::Ready(self.frame.var(*param, span))),
        );
        let body = self.value(head, env, stack)?;
        Ok(self.around(
            shared,
            expr(ExprKind::Lambda(params, Box::new(body)), ty, span),
        ))
    }

    /// Whether so many arguments are enough for code to run that may do work.
    fn is_entered(&self, head: &Term, given: usize) -> bool {
        match &head.kind {
            TermKind::Def(id) => {
                !self.world.def(*id).is_inline && (1..=given).contains(&self.world.def(*id).arity())
            }
            TermKind::Function(clauses) => clauses[0].patterns.len() <= given,
            _ => false,
        }
    }

    /// Whether a term has no work that its uses would share.
    fn is_cheap(&self, term: &Term, env: &Env) -> bool {
        match &term.kind {
            TermKind::Local(local) => match env.get(*local) {
                Arg::Ready(_) => true,
                Arg::Pending(term, env) => self.is_cheap(term, &env),
            },
            TermKind::Literal(_) => true,
            _ if !self.type_of(term, env).is_ok_and(|ty| ty.is_function()) => false,
            TermKind::Apply(head, args) => {
                !self.is_entered(head, args.len())
                    && self.is_cheap(head, env)
                    && args.iter().all(|arg| self.is_cheap(arg, env))
            }
            _ => !self.is_entered(term, 0),
        }
    }

    /// Makes arguments fit to be used any number of times.
    pub fn share(&mut self, stack: Vec<Arg<'w>>, shared: &mut Shared) -> Result<Vec<Arg<'w>>> {
        let one = |arg: Arg<'w>| match &arg {
            Arg::Pending(term, env)
                if self.type_of(term, env)?.is_function() && self.is_cheap(term, env) =>
            {
                Ok(arg)
            }
            _ => self
                .argument(arg)
                .map(|value| Arg::Ready(self.named(value, shared))),
        };
        stack.into_iter().map(one).collect()
    }

    pub fn named(&mut self, value: Expr, shared: &mut Shared) -> Expr {
        if is_atomic(&value) {
            return value;
        }
        let (var, span) = (self.frame.variable(None, value.ty.clone()), value.span);
        shared.push((var, value));
        self.frame.var(var, span)
    }

    pub fn around(&self, shared: Shared, body: Expr) -> Expr {
        shared
            .into_iter()
            .rfold(body, |body, (var, value)| self.frame.bind(var, value, body))
    }
}
