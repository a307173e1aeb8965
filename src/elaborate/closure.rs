//! What the source's variables stand for during elaboration. A function is never a core value: it
//! is a closure that the elaborator itself carries to the places where it is applied.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::copy::Copier;
use super::split::Split;
use crate::core::tree as core;
use crate::diagnostic::Span;
use crate::typed::tree::{Expr, ExprKind, Foldr, FunId, LocalFix, Program, VarId, Variable};
use crate::typed::types::Type;
use crate::typed::visit::subterms;

#[derive(Clone)]
pub enum Binding<'a> {
    Data(core::VarId),
    Function(Rc<Closure<'a>>),
}

/// One use of the code of a top-level definition.
pub struct Frame<'a> {
    pub owner: FunId,
    variables: &'a [Variable],
    /// The owner's type arguments, over the type parameters of the function being built.
    type_args: Vec<Type>,
    bindings: HashMap<VarId, Binding<'a>>,
}

impl<'a> Frame<'a> {
    pub fn new(program: &'a Program, owner: FunId, type_args: Vec<Type>) -> Self {
        Frame {
            owner,
            variables: &program.functions[owner.0].variables,
            type_args,
            bindings: HashMap::new(),
        }
    }

    /// The variable as it was declared.
    pub fn variable(&self, var: VarId) -> &'a Variable {
        &self.variables[var.0]
    }

    pub fn ty(&self, ty: &Type) -> Type {
        ty.instantiate(&self.type_args)
    }

    pub fn bind(&mut self, var: VarId, binding: Binding<'a>) {
        self.bindings.insert(var, binding);
    }

    pub fn get(&self, var: VarId) -> &Binding<'a> {
        &self.bindings[&var]
    }

    /// Roughly how many expressions `expr` comes to if every function in it is inlined.
    pub fn weight(&self, expr: &Expr) -> usize {
        let mut weight = 0usize;
        for expr in subterms(expr) {
            let applied = match &expr.kind {
                ExprKind::Apply(var, _) | ExprKind::Var(var) => self.bindings.get(var),
                _ => None,
            };
            weight = weight.saturating_add(match (applied, &expr.kind) {
                (Some(Binding::Function(closure)), _) => closure.weight,
                (_, ExprKind::Match(matching)) => 4 * matching.rows.len(),
                _ => 1,
            });
        }
        weight
    }
}

#[derive(Clone, Copy)]
pub enum Code<'a> {
    Lambda(&'a [VarId], &'a Expr),
    /// The body of a `match` row. It captures the variables of its patterns.
    Row(&'a Expr),
    Fix(&'a LocalFix),
    /// A `foldr`, as a function of its list.
    Fold(&'a Foldr),
}

impl<'a> Code<'a> {
    pub fn body(self) -> &'a Expr {
        match self {
            Code::Lambda(_, body) | Code::Row(body) => body,
            Code::Fix(fix) => &fix.body,
            Code::Fold(fold) => &fold.step,
        }
    }
}

/// What is known of a piece of code whatever its variables stand for.
pub struct Summary {
    /// Equal for code that differs only in its place and in the names of its variables.
    pub shape: usize,
    pub free: Vec<VarId>,
    type_params: BTreeSet<usize>,
}

#[derive(Clone)]
pub struct Closure<'a> {
    /// Stays the same when the closure is passed to a lifted function.
    pub identity: usize,
    pub code: Code<'a>,
    pub summary: Rc<Summary>,
    pub owner: FunId,
    /// `unit` stands for those that the code does not mention.
    pub type_args: Vec<Type>,
    /// One for each free variable.
    pub captured: Vec<Binding<'a>>,
    /// The size of one application, inlined.
    pub weight: usize,
}

impl<'a> Closure<'a> {
    /// The frame in which the code runs, without its parameters.
    pub fn frame(self: &Rc<Self>, program: &'a Program) -> Frame<'a> {
        let mut frame = Frame::new(program, self.owner, self.type_args.clone());
        for (var, binding) in self.summary.free.iter().zip(&self.captured) {
            frame.bind(*var, binding.clone());
        }
        if let Code::Fix(fix) = self.code {
            frame.bind(fix.name, Binding::Function(self.clone()));
        }
        frame
    }
}

/// Makes closures.
pub struct Closures<'a> {
    split: &'a Split<'a>,
    made: usize,
    shapes: HashMap<String, usize>,
    applications: HashMap<FunId, HashMap<VarId, usize>>,
}

impl<'a> Closures<'a> {
    pub fn new(split: &'a Split<'a>) -> Self {
        Closures {
            split,
            made: 0,
            shapes: HashMap::new(),
            applications: HashMap::new(),
        }
    }

    pub fn close(&mut self, code: Code<'a>, frame: &Frame<'a>) -> Rc<Closure<'a>> {
        let summary = self.summary(code, frame);
        self.close_summarised(code, summary, frame)
    }

    /// For code that is closed in many places, so that it is read only once.
    pub fn close_summarised(
        &mut self,
        code: Code<'a>,
        summary: Rc<Summary>,
        frame: &Frame<'a>,
    ) -> Rc<Closure<'a>> {
        let mut type_args = vec![Type::UNIT; frame.type_args.len()];
        for &index in &summary.type_params {
            type_args[index] = frame.type_args[index].clone();
        }
        let captured = summary.free.iter().map(|var| frame.get(*var).clone());
        self.made += 1;
        Rc::new(Closure {
            identity: self.made,
            code,
            owner: frame.owner,
            type_args,
            captured: captured.collect(),
            weight: match code {
                Code::Lambda(_, body) => frame.weight(body),
                Code::Row(_) | Code::Fix(_) | Code::Fold(_) => 1,
            },
            summary,
        })
    }

    /// In how many places a definition applies one of its variables.
    pub fn applications(&mut self, owner: FunId, var: VarId) -> usize {
        self.applications.entry(owner).or_insert_with(|| {
            let mut counts = HashMap::new();
            for expr in subterms(&self.split.program.functions[owner.0].body) {
                if let ExprKind::Apply(var, _) = expr.kind {
                    *counts.entry(var).or_default() += 1;
                }
            }
            counts
        })[&var]
    }

    pub fn summary(&mut self, code: Code<'a>, frame: &Frame<'a>) -> Rc<Summary> {
        let identity: Vec<_> = (0..frame.type_args.len()).map(Type::Var).collect();
        let mut variables = Vec::new();
        let mut copier = Copier::new(
            self.split,
            frame.owner,
            &identity,
            &mut variables,
            Span::default(),
        );
        // A copy has no places and numbers its variables in order, so its text shows its shape.
        let text = match code {
            Code::Lambda(params, body) => format!("{:?}", copier.lambda(params, body)),
            Code::Row(body) => format!("{:?}", copier.expr(body)),
            Code::Fix(fix) => format!("{:?}", copier.fix(fix)),
            Code::Fold(fold) => {
                let (kind, ty, span) = (ExprKind::Nat(0), Type::NAT, Span::default());
                format!("{:?}", copier.fold(fold, Expr { kind, ty, span }))
            }
        };
        let (free, type_params) = (copier.free, copier.type_params);
        let types: Vec<_> = variables.iter().map(|variable| &variable.ty).collect();
        let (text, next) = (format!("{text}{types:?}"), self.shapes.len());
        Rc::new(Summary {
            shape: *self.shapes.entry(text).or_insert(next),
            free,
            type_params,
        })
    }
}
