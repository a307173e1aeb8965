//! Typed expressions, of programs and of claims, as pure Rocq terms.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::inference::{Application, shows_its_type};
use crate::app;
use crate::gallina::tree::{Binder, Fix, LetKind, Local, Pattern, Row, Term};
use crate::translate::context::{Context, DEFS, TypeScope, data_type, logic};
use crate::typed::tree::{
    self as typed, Expr, ExprKind, FunId, Match, MatchStyle, Measure, VarId, Variable, Written,
};
use crate::typed::types::{DataId, Type};

/// Translates the expressions of one definition.
pub struct Terms<'a> {
    cx: &'a Context<'a>,
    scope: &'a TypeScope,
    variables: &'a [Variable],
    locals: RefCell<FxHashMap<VarId, Local>>,
    defined: FxHashMap<VarId, Term>,
    pub(super) inner_fix: Option<InnerFix>,
    /// The functions that are defined as decisions.
    pub(super) decisions: Vec<VarId>,
    /// The terms must be convertible with the user's: see [`Written`].
    as_written: bool,
}

/// The `fix` that stands for a function inside its own definition.
pub(super) struct InnerFix {
    pub function: FunId,
    pub name: Local,
    /// The type parameters that it takes before those values that are not fixed.
    pub varying: Vec<usize>,
    /// The positions of those values.
    pub values: Vec<usize>,
}

impl<'a> Terms<'a> {
    pub fn new(cx: &'a Context<'a>, scope: &'a TypeScope, variables: &'a [Variable]) -> Terms<'a> {
        Terms {
            cx,
            scope,
            variables,
            locals: RefCell::default(),
            defined: FxHashMap::default(),
            inner_fix: None,
            decisions: Vec::new(),
            as_written: false,
        }
    }

    /// For the code of a function, and not its claims.
    pub fn of_code(
        cx: &'a Context<'a>,
        scope: &'a TypeScope,
        variables: &'a [Variable],
    ) -> Terms<'a> {
        Terms {
            as_written: cx.purpose.link().is_some(),
            ..Terms::new(cx, scope, variables)
        }
    }

    /// Puts `term` wherever this variable is used.
    pub fn define(&mut self, var: VarId, term: impl Into<Term>) {
        self.defined.insert(var, term.into());
    }

    /// The same each time.
    pub fn local(&self, var: VarId) -> Local {
        let name = self.variables[var.0].name.as_ref();
        let make = || name.map_or_else(|| Local::new("x"), Local::written);
        self.locals
            .borrow_mut()
            .entry(var)
            .or_insert_with(make)
            .clone()
    }

    /// `(x : ty)`
    pub fn binder(&self, var: VarId) -> Binder {
        Binder::typed(&self.local(var), self.ty(&self.variables[var.0].ty))
    }

    /// For a place where Rocq knows what type to expect.
    pub fn term(&self, expr: &'a Expr) -> Term {
        self.expr(expr, true)
    }

    fn ty(&self, ty: &Type) -> Term {
        self.cx.pure_type(self.scope, ty)
    }

    fn binders(&self, vars: &[VarId]) -> Vec<Binder> {
        vars.iter().map(|var| self.binder(*var)).collect()
    }

    fn variable(&self, var: VarId) -> Term {
        let defined = self.defined.get(&var).cloned();
        defined.unwrap_or_else(|| self.local(var).into())
    }

    fn all(&self, exprs: &'a [Expr]) -> Vec<Term> {
        exprs.iter().map(|expr| self.term(expr)).collect()
    }

    /// Unless its type is `known` from the context, the term shows it in full.
    fn expr(&self, expr: &'a Expr, known: bool) -> Term {
        let cx = self.cx;
        match &expr.kind {
            ExprKind::Var(var) => self.variable(*var),
            ExprKind::Nat(number) => Term::Nat(*number),
            ExprKind::Prim(op, operands) => cx.prim(*op, self.all(operands)),
            ExprKind::Con(ctor, fields) => {
                let (spelled, fields) = self.arguments(expr, fields, known);
                let types = self.scope.args(type_arguments(&expr.ty));
                cx.pure_con(*ctor, types.spelled(spelled), fields)
            }
            ExprKind::Project(ctor, field, record) => {
                let types = self.scope.args(type_arguments(&record.ty));
                cx.pure_field(*ctor, *field, types, self.expr(record, false))
            }
            ExprKind::Call(id, types, args) => match &self.inner_fix {
                Some(inner) if inner.function == *id => {
                    let types = inner.varying.iter().map(|index| self.ty(&types[*index]));
                    let values = inner
                        .values
                        .iter()
                        .map(|position| self.term(&args[*position]));
                    Term::from(&inner.name).app(types).app(values)
                }
                _ => {
                    let (spelled, args) = self.arguments(expr, args, known);
                    cx.typed_call(*id, self.scope.args(types).spelled(spelled), args)
                }
            },
            ExprKind::Apply(var, args) if self.decisions.contains(var) => {
                Term::as_boolean(self.variable(*var).app(self.all(args)))
            }
            ExprKind::Apply(var, args) => self.variable(*var).app(self.all(args)),
            ExprKind::Lambda(params, body) => {
                Term::fun(self.binders(params), self.expr(body, known))
            }
            ExprKind::Let(var, value, body) => {
                let (value, body) = (self.expr(value, false), self.expr(body, known));
                Term::let_in(LetKind::Plain, self.local(*var), value, body)
            }
            ExprKind::LetFix(local, body) => {
                let name = self.local(local.name);
                let fix = Term::Fix(Box::new(Fix {
                    name: name.clone(),
                    binders: self.binders(&local.params),
                    decreasing: self.local(local.params[local.decreasing]),
                    result: self.ty(&local.body.ty),
                    body: self.term(&local.body),
                }));
                Term::let_in(LetKind::Plain, name, fix, self.expr(body, known))
            }
            ExprKind::Match(cases) if cases.rows.is_empty() => {
                self.matching(cases, known).cast(self.ty(&expr.ty))
            }
            ExprKind::Match(cases) if self.as_written && !cases.written.applied.is_empty() => {
                let applied = &cases.written.applied;
                let types = applied.iter().map(|var| self.ty(&self.variables[var.0].ty));
                let function = self
                    .matching(cases, true)
                    .cast(Term::arrows(types, self.ty(&expr.ty)));
                function.app(applied.iter().map(|var| self.variable(*var)))
            }
            ExprKind::Match(cases) => self.matching(cases, known),
            ExprKind::Lazy(inner) | ExprKind::Force(inner) | ExprKind::Tick(inner) => {
                self.expr(inner, known)
            }
            ExprKind::Foldr(fold) => {
                let step = Term::fun(
                    self.binders(&[fold.element, fold.rest]),
                    self.term(&fold.step),
                );
                let fold_right = Term::rocq("List", "fold_right");
                app!(
                    fold_right,
                    step,
                    self.term(&fold.base),
                    self.term(&fold.list)
                )
            }
            ExprKind::Logic(op, operands) => {
                logic(*op, self.alike(&Vec::from_iter(operands), false))
            }
            ExprKind::Measure(measure, operands) => self.measure(*measure, operands),
        }
    }

    /// The arguments of a call or constructor, and whether its type arguments must be written.
    fn arguments(&self, whole: &'a Expr, args: &'a [Expr], known: bool) -> (bool, Vec<Term>) {
        let application = Application::of(self.cx, whole);
        match application.and_then(|application| application.sources(self.cx, known)) {
            None => (true, self.all(args)),
            Some(sources) => {
                let argument = |(arg, is_source): (_, bool)| self.expr(arg, !is_source);
                (false, args.iter().zip(sources).map(argument).collect())
            }
        }
    }

    /// Expressions of one type, of which one has to show it unless it is `known`.
    fn alike(&self, exprs: &[&'a Expr], known: bool) -> Vec<Term> {
        let shows = |expr: &&'a Expr| shows_its_type(self.cx, expr);
        let source = (!known).then(|| exprs.iter().position(shows).unwrap_or(0));
        let term = |(index, expr): (usize, &&'a Expr)| self.expr(expr, Some(index) != source);
        exprs.iter().enumerate().map(term).collect()
    }

    fn matching(&self, cases: &'a Match, known: bool) -> Term {
        let Written { decision, applied } = if self.as_written {
            &cases.written
        } else {
            &Written::default()
        };
        let bodies: Vec<_> = cases.rows.iter().map(|row| &row.body).collect();
        let row = |(row, body): (&typed::Row, Term)| Row {
            alternatives: row
                .alternatives
                .iter()
                .map(|ps| self.patterns(ps))
                .collect(),
            body: Term::fun(self.binders(applied), body),
        };
        let mut rows: Vec<_> = cases
            .rows
            .iter()
            .zip(self.alike(&bodies, known))
            .map(row)
            .collect();
        let mut scrutinees: Vec<_> = cases
            .scrutinees
            .iter()
            .map(|scrutinee| match (decision, &scrutinee.kind) {
                (Some((module, name)), ExprKind::Prim(_, operands)) => {
                    Term::rocq(module, name).app(self.all(operands))
                }
                (_, ExprKind::Call(..) | ExprKind::Prim(..) | ExprKind::Apply(..))
                    if self.as_written && cases.style == MatchStyle::If =>
                {
                    self.expr(scrutinee, false).as_decision()
                }
                _ => self.expr(scrutinee, false),
            })
            .collect();
        let take = |term: &mut Term| std::mem::replace(term, Term::Hole);
        match (cases.style, scrutinees.as_mut_slice(), rows.as_mut_slice()) {
            (MatchStyle::If, [test], [yes, no]) if cases.scrutinees[0].ty == Type::BOOL => {
                Term::if_else(take(test), take(&mut yes.body), take(&mut no.body))
            }
            (MatchStyle::Let, [value], [row]) if row.alternatives.len() == 1 => {
                let pattern = row.alternatives[0].remove(0);
                Term::let_in(LetKind::Plain, pattern, take(value), take(&mut row.body))
            }
            _ => Term::Match(scrutinees, rows),
        }
    }

    fn patterns(&self, patterns: &[typed::Pattern]) -> Vec<Pattern> {
        let translate = |pattern| self.pattern(pattern);
        patterns.iter().map(translate).collect()
    }

    fn pattern(&self, pattern: &typed::Pattern) -> Pattern {
        match pattern {
            typed::Pattern::Wild => Pattern::Wild,
            typed::Pattern::Var(var) => Pattern::Var(self.local(*var)),
            typed::Pattern::Nat(number) => Pattern::Nat(*number),
            typed::Pattern::Con(ctor, fields) => self.cx.pure_pattern(*ctor, self.patterns(fields)),
            typed::Pattern::As(inner, var) => {
                Pattern::As(Box::new(self.pattern(inner)), self.local(*var))
            }
            typed::Pattern::Or(alternatives) => Pattern::Or(self.patterns(alternatives)),
        }
    }

    fn measure(&self, measure: Measure, operands: &'a [Expr]) -> Term {
        let terms = operands.iter().map(|operand| self.expr(operand, false));
        let function = match measure {
            Measure::SizeX => Term::lib("Data", "sizeX"),
            Measure::SizeXForced => Term::lib("Data", "sizeX'"),
            Measure::Spine => Term::lib("Data", "spine"),
            Measure::Invariant => self.cx.top_level(DEFS, "invariant").into(),
            Measure::Potential | Measure::Constructors | Measure::Depth => {
                let (subject, version) = operands.split_last().expect("a measure has an operand");
                let ty = &subject.ty;
                let function = match self
                    .cx
                    .typed
                    .measured(ty)
                    .filter(|_| measure != Measure::Potential)
                {
                    Some((data, is_demand)) => self.cx.gauge(measure, data, is_demand),
                    None => self.cx.top_level(DEFS, "potential"),
                };
                let function = Term::from(function).app(terms.take(version.len()));
                return through_thunks(function, self.expr(subject, false), ty);
            }
        };
        function.app(terms)
    }
}

/// A `match` for each `T`, so that the guard checker sees through a recursive potential.
fn through_thunks(measure: Term, demand: Term, ty: &Type) -> Term {
    let Type::Data(DataId::T, inside) = ty else {
        return app!(measure, demand);
    };
    let forced = Local::new("d");
    let rows = [
        (
            Pattern::thunk(&forced),
            through_thunks(measure, Term::from(&forced), &inside[0]),
        ),
        (Pattern::undefined(), Term::Nat(0)),
    ];
    Term::case(demand, rows)
}

fn type_arguments(ty: &Type) -> &[Type] {
    data_type(ty).map_or(&[], |(_, args)| args)
}
