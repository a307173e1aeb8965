//! Follows which values are parts of a function's parameters, as Rocq's guard checker does.

mod size;

use super::tree::{
    Dialect, Expr, ExprKind, FunId, Function, LocalFix, Match, Measure, Pattern, Prim, Program,
    VarId,
};
use super::types::{CtorId, Type};
use super::visit::children;
use crate::diagnostic::Span;
use size::Size;
use std::collections::HashMap;

/// What is known of each argument of a call.
pub type Sizes = Vec<Size>;

/// The calls to look for.
#[derive(Clone, Copy)]
pub enum Recursion<'a> {
    Group(&'a [FunId]),
    Local(VarId),
    Measure(Measure),
}

pub struct Site {
    /// The callee's place in the group.
    pub callee: usize,
    pub args: Sizes,
    pub span: Span,
}

/// What functions apply their function parameters to.
pub struct Flows {
    /// The functions from this one on are being defined, so Rocq cannot unfold them.
    first_opaque: FunId,
    /// For a function at some arguments, by the position of the parameter.
    known: HashMap<(FunId, Sizes), HashMap<usize, Sizes>>,
}

impl Flows {
    /// Looks only into the first `defined` functions.
    pub fn through(defined: usize) -> Flows {
        Flows {
            first_opaque: FunId(defined),
            known: HashMap::new(),
        }
    }
}

struct Walk<'a> {
    program: &'a Program,
    flows: &'a mut Flows,
    recursion: Recursion<'a>,
    parts: HashMap<VarId, Size>,
    /// What holds of the arguments at every application of a function variable so far.
    applied: HashMap<VarId, Sizes>,
    sites: Vec<Site>,
}

/// The recursive calls in a body, with their arguments measured against `params`.
pub fn sites(
    params: &[VarId],
    body: &Expr,
    recursion: Recursion,
    program: &Program,
    flows: &mut Flows,
) -> Vec<Site> {
    let mut walk = Walk::new(program, flows, recursion);
    walk.assume(params, (0..params.len()).map(Size::parameter));
    walk.visit(body);
    walk.sites
}

/// The variable that an expression is in the pure output, which has no thunks.
fn variable(expr: &Expr) -> Option<VarId> {
    match &expr.kind {
        ExprKind::Var(var) => Some(*var),
        ExprKind::Force(inner) | ExprKind::Lazy(inner) | ExprKind::Tick(inner) => variable(inner),
        _ => None,
    }
}

fn splits(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Wild | Pattern::Var(_) => false,
        Pattern::As(inner, _) => splits(inner),
        Pattern::Or(choices) => choices.iter().any(splits),
        Pattern::Con(..) | Pattern::Nat(_) => true,
    }
}

impl<'a> Walk<'a> {
    fn new(program: &'a Program, flows: &'a mut Flows, recursion: Recursion<'a>) -> Walk<'a> {
        Walk {
            program,
            flows,
            recursion,
            parts: HashMap::new(),
            applied: HashMap::new(),
            sites: Vec::new(),
        }
    }

    fn assume(&mut self, vars: &[VarId], sizes: impl IntoIterator<Item = Size>) {
        self.parts.extend(vars.iter().copied().zip(sizes));
    }

    /// The size of an argument or of the value of a `let`.
    fn size(&self, expr: &Expr) -> Size {
        let is_suspended = self.program.dialect != Dialect::Explicit
            && !matches!(self.recursion, Recursion::Measure(_));
        if is_suspended {
            self.suspended_size(expr)
        } else {
            self.evaluated_size(expr)
        }
    }

    /// A suspended computation is a new thunk, which Rocq does not see as a part in the clairvoyant
    /// function. A constructor that computes nothing needs no thunk.
    fn suspended_size(&self, expr: &Expr) -> Size {
        match &expr.kind {
            ExprKind::Var(_) | ExprKind::Lazy(_) => self.evaluated_size(expr),
            ExprKind::Con(ctor, fields) if self.only_allocates(expr) => {
                Size::built(*ctor, fields.iter().map(|field| self.suspended_size(field)))
            }
            _ => Size::default(),
        }
    }

    fn only_allocates(&self, expr: &Expr) -> bool {
        match (&expr.kind, self.program.dialect) {
            (ExprKind::Con(ctor, fields), dialect @ (Dialect::Rocq | Dialect::Haskell)) => {
                let declared = &self.program.data[ctor.data.0].ctors[ctor.index].fields;
                let is_lazy = |ty: &Type| {
                    *ty != Type::NAT && (*ty != Type::BOOL || dialect == Dialect::Haskell)
                };
                let mut pairs = declared.iter().zip(fields);
                pairs.all(|(declared, field)| is_lazy(&declared.ty) || self.only_allocates(field))
            }
            (ExprKind::Con(_, parts) | ExprKind::Prim(_, parts), Dialect::Explicit) => {
                parts.iter().all(|part| self.only_allocates(part))
            }
            (ExprKind::Nat(_), _) | (ExprKind::Var(_) | ExprKind::Lazy(_), Dialect::Explicit) => {
                true
            }
            _ => false,
        }
    }

    fn evaluated_size(&self, expr: &Expr) -> Size {
        match &expr.kind {
            ExprKind::Var(var) => self.parts.get(var).cloned().unwrap_or_default(),
            ExprKind::Force(inner) => self.evaluated_size(inner),
            ExprKind::Lazy(inner) => self.suspended_size(inner),
            ExprKind::Con(ctor, fields) => {
                Size::built(*ctor, fields.iter().map(|field| self.evaluated_size(field)))
            }
            ExprKind::Project(ctor, index, record) => {
                self.field(&self.evaluated_size(record), *ctor, *index)
            }
            ExprKind::Prim(Prim::Pred | Prim::Sub, args) => {
                self.evaluated_size(&args[0]).without_constructors()
            }
            _ => Size::default(),
        }
    }

    fn sizes(&self, args: &[Expr]) -> Sizes {
        args.iter().map(|arg| self.size(arg)).collect()
    }

    /// The same for a recursive call, whose structural argument is strict if it is a number.
    fn recursive_sizes(&self, args: &[Expr]) -> Sizes {
        args.iter()
            .map(|arg| {
                if arg.ty == Type::NAT {
                    self.evaluated_size(arg)
                } else {
                    self.size(arg)
                }
            })
            .collect()
    }

    fn field(&self, whole: &Size, ctor: CtorId, index: usize) -> Size {
        whole.field(ctor, index, &self.program.data)
    }

    fn visit(&mut self, expr: &Expr) {
        match (&expr.kind, self.recursion) {
            (ExprKind::Let(var, value, body), _) => self.visit_let(*var, value, body),
            (ExprKind::LetFix(fix, body), _) => self.visit_fix(fix, body),
            (ExprKind::Match(matching), _) => self.visit_match(matching),
            (ExprKind::Call(callee, _, args), _) => self.visit_call(*callee, args, expr.span),
            (ExprKind::Apply(function, args), _) => {
                let is_own = matches!(self.recursion, Recursion::Local(own) if own == *function);
                let sizes = if is_own {
                    self.recursive_sizes(args)
                } else {
                    self.sizes(args)
                };
                self.applied_to(*function, sizes, expr.span);
                args.iter().for_each(|arg| self.visit(arg));
            }
            (ExprKind::Measure(measure, args), Recursion::Measure(own)) if *measure == own => {
                self.sites.push(Site {
                    callee: 0,
                    args: self.sizes(args),
                    span: expr.span,
                });
                args.iter().for_each(|arg| self.visit(arg));
            }
            (kind, _) => {
                if let ExprKind::Foldr(fold) = kind {
                    let list: Size = self.size(&fold.list).without_constructors();
                    self.assume(&[fold.element], [self.field(&list, CtorId::CONS, 0)]);
                }
                children(expr)
                    .into_iter()
                    .for_each(|child| self.visit(child));
            }
        }
    }

    /// A local function is visited after its uses, which say what its parameters are.
    fn visit_let(&mut self, var: VarId, value: &Expr, body: &Expr) {
        if let ExprKind::Lambda(..) = value.kind {
            self.visit(body);
            let sizes = self.applied.remove(&var);
            self.pass(value, sizes.unwrap_or_default());
        } else {
            self.visit(value);
            self.assume(&[var], [self.size(value)]);
            self.visit(body);
        }
    }

    /// Only the structural argument of an inner `fix` keeps its size.
    fn visit_fix(&mut self, fix: &LocalFix, body: &Expr) {
        self.visit(body);
        let size = self
            .applied
            .remove(&fix.name)
            .and_then(|sizes| sizes.get(fix.decreasing).map(Size::without_constructors));
        self.assume(&fix.params[fix.decreasing..], size);
        self.visit(&fix.body);
    }

    fn visit_match(&mut self, matching: &Match) {
        let (mut subjects, mut replaced) = (Sizes::new(), Vec::new());
        for (column, subject) in matching.scrutinees.iter().enumerate() {
            self.visit(subject);
            subjects.push(self.evaluated_size(subject));
            // Once Rocq has split a variable, it puts the pattern in its place in the later
            // scrutinees, where it is then no part of anything.
            let mut rows = matching.rows.iter().flat_map(|row| &row.alternatives);
            if let Some(var) = variable(subject)
                && rows.any(|patterns| splits(&patterns[column]))
            {
                replaced.extend(self.parts.remove_entry(&var));
            }
        }
        self.parts.extend(replaced);
        for row in &matching.rows {
            let mut bound = HashMap::new();
            for (pattern, size) in row
                .alternatives
                .iter()
                .flat_map(|patterns| patterns.iter().zip(&subjects))
            {
                self.take_apart(pattern, size, &mut bound);
            }
            self.parts.extend(bound);
            self.visit(&row.body);
        }
    }

    fn take_apart(&self, pattern: &Pattern, size: &Size, bound: &mut HashMap<VarId, Size>) {
        if let Pattern::Var(var) | Pattern::As(_, var) = pattern {
            let known = bound
                .remove(var)
                .map_or_else(|| size.clone(), |earlier| earlier.meet(size));
            bound.insert(*var, known);
        }
        match pattern {
            Pattern::As(inner, _) => self.take_apart(inner, size, bound),
            Pattern::Or(choices) => choices
                .iter()
                .for_each(|choice| self.take_apart(choice, size, bound)),
            Pattern::Con(ctor, fields) => {
                for (index, field) in fields.iter().enumerate() {
                    self.take_apart(field, &self.field(size, *ctor, index), bound);
                }
            }
            Pattern::Wild | Pattern::Var(_) | Pattern::Nat(_) => {}
        }
    }

    fn visit_call(&mut self, callee: FunId, args: &[Expr], span: Span) {
        let function = &self.program.functions[callee.0];
        let is_function = |arg: &Expr| matches!(arg.ty, Type::Fun(..));
        let (mut flows, mut skipped) = (HashMap::new(), 0);
        if let Recursion::Group(group) = self.recursion
            && let Some(callee) = group.iter().position(|&member| member == callee)
        {
            self.sites.push(Site {
                callee,
                args: self.recursive_sizes(args),
                span,
            });
            skipped = function.fixed;
        } else if callee < self.flows.first_opaque && args.iter().any(is_function) {
            flows = self.flows_of(callee, function, self.sizes(args));
        }
        for (index, arg) in args.iter().enumerate().skip(skipped) {
            if is_function(arg) {
                self.pass(arg, flows.remove(&index).unwrap_or_default());
            } else {
                self.visit(arg);
            }
        }
    }

    /// Rocq unfolds the callee, which helps only for what stands outside the callee's own `fix`.
    fn flows_of(
        &mut self,
        callee: FunId,
        function: &Function,
        mut args: Sizes,
    ) -> HashMap<usize, Sizes> {
        let outside = if function.decreasing.is_some() {
            function.fixed
        } else {
            args.len()
        };
        for (index, size) in args.iter_mut().enumerate().skip(outside) {
            *size = match Some(index) == function.decreasing {
                true => size.without_constructors(),
                false => Size::default(),
            };
        }
        let key = (callee, args);
        if key.1.iter().all(Size::is_unknown) || self.flows.known.contains_key(&key) {
            return self.flows.known.get(&key).cloned().unwrap_or_default();
        }
        self.flows.known.insert(key.clone(), HashMap::new());
        let own = [callee];
        let mut walk = Walk::new(self.program, self.flows, Recursion::Group(&own));
        walk.assume(&function.params, key.1.iter().cloned());
        walk.visit(&function.body);
        let params = function.params[..outside].iter().enumerate();
        let flows: HashMap<_, _> = params
            .filter_map(|(at, param)| Some((at, walk.applied.remove(param)?)))
            .collect();
        self.flows.known.insert(key, flows.clone());
        flows
    }

    /// Visits a function that will be applied to arguments of these sizes.
    fn pass(&mut self, function: &Expr, sizes: Sizes) {
        match &function.kind {
            ExprKind::Var(var) => self.applied_to(*var, sizes, function.span),
            ExprKind::Lambda(params, body) => {
                self.assume(params, sizes);
                self.visit(body);
            }
            _ => self.visit(function),
        }
    }

    fn applied_to(&mut self, function: VarId, args: Sizes, span: Span) {
        if matches!(self.recursion, Recursion::Local(own) if own == function) {
            return self.sites.push(Site {
                callee: 0,
                args,
                span,
            });
        }
        let common = match self.applied.remove(&function) {
            Some(earlier) => earlier
                .into_iter()
                .zip(&args)
                .map(|(a, b)| a.meet(b))
                .collect(),
            None => args,
        };
        self.applied.insert(function, common);
    }
}
