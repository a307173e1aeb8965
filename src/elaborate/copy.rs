//! Copies typed expressions into another table of variables.

use std::collections::{BTreeSet, HashMap};

use super::split::Split;
use crate::diagnostic::Span;
use crate::typed::tree::{
    Expr, ExprKind, Foldr, FunId, LocalFix, Match, Pattern, Row, VarId, Variable, Written,
};
use crate::typed::types::Type;

/// Copies code of one definition as it was before splitting, numbering its variables in the order
/// in which they appear.
pub struct Copier<'a> {
    split: &'a Split<'a>,
    owner: FunId,
    type_args: &'a [Type],
    target: &'a mut Vec<Variable>,
    span: Span,
    renamed: HashMap<VarId, VarId>,
    /// The variables that were used without being bound or [`Copier::rename`]d.
    pub free: Vec<VarId>,
    /// The type parameters that were met.
    pub type_params: BTreeSet<usize>,
}

impl<'a> Copier<'a> {
    /// Every copy gets the one `span`.
    pub fn new(
        split: &'a Split<'a>,
        owner: FunId,
        type_args: &'a [Type],
        target: &'a mut Vec<Variable>,
        span: Span,
    ) -> Self {
        Copier {
            split,
            owner,
            type_args,
            target,
            span,
            renamed: HashMap::new(),
            free: Vec::new(),
            type_params: BTreeSet::new(),
        }
    }

    pub fn rename(&mut self, from: VarId, to: VarId) {
        self.renamed.insert(from, to);
    }

    fn ty(&mut self, ty: &Type) -> Type {
        map_type_params(ty, &mut |index| {
            self.type_params.insert(index);
            self.type_args[index].clone()
        })
    }

    /// The alternatives of an or-pattern bind one variable several times.
    pub fn binder(&mut self, var: VarId) -> VarId {
        if let Some(copy) = self.renamed.get(&var) {
            return *copy;
        }
        let Variable { name, ty } = &self.split.program.functions[self.owner.0].variables[var.0];
        let (name, ty) = (name.clone(), self.ty(ty));
        self.target.push(Variable { name, ty });
        let copy = VarId(self.target.len() - 1);
        self.rename(var, copy);
        copy
    }

    fn binders(&mut self, vars: &[VarId]) -> Vec<VarId> {
        vars.iter().map(|var| self.binder(*var)).collect()
    }

    fn used(&mut self, var: VarId) -> VarId {
        if !self.renamed.contains_key(&var) {
            self.free.push(var);
        }
        self.binder(var)
    }

    pub fn lambda(&mut self, params: &[VarId], body: &Expr) -> ExprKind {
        ExprKind::Lambda(self.binders(params), self.boxed(body))
    }

    pub fn fix(&mut self, fix: &LocalFix) -> Box<LocalFix> {
        Box::new(LocalFix {
            name: self.binder(fix.name),
            params: self.binders(&fix.params),
            decreasing: fix.decreasing,
            body: self.expr(&fix.body),
        })
    }

    /// The same fold over another list.
    pub fn fold(&mut self, fold: &Foldr, list: Expr) -> ExprKind {
        ExprKind::Foldr(Box::new(Foldr {
            element: self.binder(fold.element),
            rest: self.binder(fold.rest),
            step: self.expr(&fold.step),
            base: self.expr(&fold.base),
            list,
        }))
    }

    fn boxed(&mut self, expr: &Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    fn exprs(&mut self, exprs: &[Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    pub fn expr(&mut self, expr: &Expr) -> Expr {
        let expr: &Expr = self.split.original(self.owner, expr);
        let kind = match &expr.kind {
            ExprKind::Var(var) => ExprKind::Var(self.used(*var)),
            ExprKind::Nat(number) => ExprKind::Nat(*number),
            ExprKind::Con(ctor, args) => ExprKind::Con(*ctor, self.exprs(args)),
            ExprKind::Prim(prim, args) => ExprKind::Prim(*prim, self.exprs(args)),
            ExprKind::Project(ctor, field, of) => ExprKind::Project(*ctor, *field, self.boxed(of)),
            ExprKind::Call(function, types, args) => {
                let types = types.iter().map(|ty| self.ty(ty)).collect();
                ExprKind::Call(*function, types, self.exprs(args))
            }
            ExprKind::Apply(var, args) => ExprKind::Apply(self.used(*var), self.exprs(args)),
            ExprKind::Lambda(params, body) => self.lambda(params, body),
            ExprKind::Let(var, bound, body) => {
                ExprKind::Let(self.binder(*var), self.boxed(bound), self.boxed(body))
            }
            ExprKind::LetFix(fix, body) => ExprKind::LetFix(self.fix(fix), self.boxed(body)),
            ExprKind::Match(matching) => ExprKind::Match(Match {
                style: matching.style,
                scrutinees: self.exprs(&matching.scrutinees),
                rows: matching.rows.iter().map(|row| self.row(row)).collect(),
                written: self.written(&matching.written),
            }),
            ExprKind::Lazy(body) => ExprKind::Lazy(self.boxed(body)),
            ExprKind::Force(body) => ExprKind::Force(self.boxed(body)),
            ExprKind::Tick(body) => ExprKind::Tick(self.boxed(body)),
            ExprKind::Foldr(fold) => {
                let list = self.expr(&fold.list);
                self.fold(fold, list)
            }
            ExprKind::Logic(logic, args) => ExprKind::Logic(*logic, self.exprs(args)),
            ExprKind::Measure(measure, args) => ExprKind::Measure(*measure, self.exprs(args)),
        };
        let (ty, span) = (self.ty(&expr.ty), self.span);
        Expr { kind, ty, span }
    }

    /// After the rows, so that a variable which they do not use is not captured for this.
    fn written(&self, written: &Written) -> Written {
        let applied = written
            .applied
            .iter()
            .map(|var| self.renamed.get(var).copied());
        Written {
            decision: written.decision,
            applied: applied.collect::<Option<_>>().unwrap_or_default(),
        }
    }

    fn row(&mut self, row: &Row) -> Row {
        let alternatives = row.alternatives.iter();
        Row {
            alternatives: alternatives.map(|each| self.patterns(each)).collect(),
            body: self.expr(&row.body),
        }
    }

    fn patterns(&mut self, patterns: &[Pattern]) -> Vec<Pattern> {
        patterns.iter().map(|each| self.pattern(each)).collect()
    }

    fn pattern(&mut self, pattern: &Pattern) -> Pattern {
        match pattern {
            Pattern::Wild | Pattern::Nat(_) => pattern.clone(),
            Pattern::Var(var) => Pattern::Var(self.binder(*var)),
            Pattern::Con(ctor, fields) => Pattern::Con(*ctor, self.patterns(fields)),
            Pattern::As(inner, var) => {
                Pattern::As(Box::new(self.pattern(inner)), self.binder(*var))
            }
            Pattern::Or(alternatives) => Pattern::Or(self.patterns(alternatives)),
        }
    }
}

/// Replaces each type parameter, from left to right.
pub fn map_type_params(ty: &Type, replace: &mut impl FnMut(usize) -> Type) -> Type {
    let mut inside = |ty: &Type| map_type_params(ty, replace);
    match ty {
        Type::Var(index) => replace(*index),
        Type::Data(data, args) => Type::Data(*data, args.iter().map(inside).collect()),
        Type::Thunk(ty) => inside(ty).thunk(),
        Type::Fun(params, result) => Type::Fun(
            params.iter().map(&mut inside).collect(),
            Box::new(inside(result)),
        ),
        Type::ApproxVar(_) | Type::Prop => ty.clone(),
    }
}
