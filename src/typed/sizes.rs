//! Follows which values are parts of a function's parameters, as Rocq's guard checker does.

use super::tree::{
    Dialect, Expr, ExprKind, FunId, Function, LocalFix, Match, Measure, Pattern, Prim, Program,
    VarId,
};
use super::types::{CtorId, DataId, Type};
use super::visit::children;
use crate::diagnostic::Span;
use std::collections::HashMap;

/// A value that is a parameter or a part of one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Part {
    pub parameter: usize,
    pub is_proper: bool,
    nesting: Nesting,
}

/// For each type argument of a part's type, whether the parameter's type recurs through it. The
/// elements of a `list (list nat)` are no parts, but the children of a tree in a list are.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Nesting(Vec<Option<Nesting>>);

/// What is known of each argument of a call.
pub type Sizes = Vec<Option<Part>>;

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

/// For a function at some arguments, what it applies each of its function parameters to.
pub type Flows = HashMap<(FunId, Sizes), HashMap<usize, Sizes>>;

struct Walk<'a> {
    program: &'a Program,
    flows: &'a mut Flows,
    recursion: Recursion<'a>,
    parts: HashMap<VarId, Part>,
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
    let whole = |parameter| {
        Some(Part {
            parameter,
            is_proper: false,
            nesting: Nesting::default(),
        })
    };
    let mut walk = Walk::new(program, flows, recursion);
    walk.assume(params, (0..params.len()).map(whole));
    walk.visit(body);
    walk.sites
}

fn meet(left: Option<Part>, right: &Option<Part>) -> Option<Part> {
    let (left, right) = (left?, right.as_ref()?);
    (left.parameter == right.parameter && left.nesting == right.nesting).then_some(Part {
        is_proper: left.is_proper && right.is_proper,
        ..left
    })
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

    fn assume(&mut self, vars: &[VarId], sizes: impl IntoIterator<Item = Option<Part>>) {
        self.parts.extend(
            vars.iter()
                .zip(sizes)
                .filter_map(|(&var, size)| Some((var, size?))),
        );
    }

    /// The size of an argument or of the value of a `let`. A suspended computation is a new thunk, which
    /// Rocq does not see as a part in the clairvoyant function.
    fn size(&self, expr: &Expr) -> Option<Part> {
        let is_suspended = self.program.dialect == Dialect::Rocq
            && !matches!(self.recursion, Recursion::Measure(_));
        if is_suspended && !matches!(expr.kind, ExprKind::Var(_)) {
            None
        } else {
            self.evaluated_size(expr)
        }
    }

    fn evaluated_size(&self, expr: &Expr) -> Option<Part> {
        match &expr.kind {
            ExprKind::Var(var) => self.parts.get(var).cloned(),
            ExprKind::Force(inner) => self.evaluated_size(inner),
            ExprKind::Lazy(inner) if matches!(inner.kind, ExprKind::Var(_)) => self.size(inner),
            ExprKind::Project(ctor, index, record) => {
                self.field(&self.evaluated_size(record)?, *ctor, *index)
            }
            ExprKind::Prim(Prim::Pred | Prim::Sub, args) => self.evaluated_size(&args[0]),
            _ => None,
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

    fn field(&self, whole: &Part, ctor: CtorId, index: usize) -> Option<Part> {
        let data = &self.program.data[ctor.data.0];
        let nesting = whole
            .nesting
            .of(&data.ctors[ctor.index].fields[index].ty, &data.group)?;
        Some(Part {
            parameter: whole.parameter,
            is_proper: true,
            nesting,
        })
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
                    let element = self
                        .size(&fold.list)
                        .and_then(|list| self.field(&list, CtorId::CONS, 0));
                    self.assume(&[fold.element], [element]);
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
            .and_then(|sizes| sizes.into_iter().nth(fix.decreasing));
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
            self.parts.extend(
                bound
                    .into_iter()
                    .filter_map(|(var, size)| Some((var, size?))),
            );
            self.visit(&row.body);
        }
    }

    fn take_apart(
        &self,
        pattern: &Pattern,
        size: &Option<Part>,
        bound: &mut HashMap<VarId, Option<Part>>,
    ) {
        if let Pattern::Var(var) | Pattern::As(_, var) = pattern {
            let known = bound
                .remove(var)
                .map_or_else(|| size.clone(), |earlier| meet(earlier, size));
            bound.insert(*var, known);
        }
        match pattern {
            Pattern::As(inner, _) => self.take_apart(inner, size, bound),
            Pattern::Or(choices) => choices
                .iter()
                .for_each(|choice| self.take_apart(choice, size, bound)),
            Pattern::Con(ctor, fields) => {
                for (index, field) in fields.iter().enumerate() {
                    let size = size
                        .as_ref()
                        .and_then(|whole| self.field(whole, *ctor, index));
                    self.take_apart(field, &size, bound);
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
        } else if args.iter().any(is_function) {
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
        for index in (outside..args.len()).filter(|&index| Some(index) != function.decreasing) {
            args[index] = None;
        }
        let key = (callee, args);
        if key.1.iter().all(Option::is_none) || self.flows.contains_key(&key) {
            return self.flows.get(&key).cloned().unwrap_or_default();
        }
        self.flows.insert(key.clone(), HashMap::new());
        let own = [callee];
        let mut walk = Walk::new(self.program, self.flows, Recursion::Group(&own));
        walk.assume(&function.params, key.1.iter().cloned());
        walk.visit(&function.body);
        let params = function.params[..outside].iter().enumerate();
        let flows: HashMap<_, _> = params
            .filter_map(|(at, param)| Some((at, walk.applied.remove(param)?)))
            .collect();
        self.flows.insert(key, flows.clone());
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
                .map(|(a, b)| meet(a, b))
                .collect(),
            None => args,
        };
        self.applied.insert(function, common);
    }
}

impl Nesting {
    /// The nesting of a field of type `ty` in a value of one of the types `group`.
    fn of(&self, ty: &Type, group: &[DataId]) -> Option<Nesting> {
        match ty {
            Type::Var(index) => self.0.get(*index)?.clone(),
            Type::Thunk(inner) => self.of(inner, group),
            Type::Data(data, _) if group.contains(data) => Some(self.clone()),
            Type::Data(_, args) => {
                let args: Vec<_> = args.iter().map(|arg| self.of(arg, group)).collect();
                args.iter().any(Option::is_some).then_some(Nesting(args))
            }
            _ => None,
        }
    }
}
