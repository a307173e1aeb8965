//! The pure definition of a lifted function: the source expression that a call to it replaces.

use super::closure::Code;
use super::copy::Copier;
use super::split::Split;
use super::survey::is_function;
use super::template::{Head, Slot, Template};
use crate::core::tree::Meaning;
use crate::diagnostic::Span;
use crate::typed::tree::{Expr, ExprKind, Program, VarId, Variable};
use crate::typed::types::Type;

/// `params` are the lifted function's own, captured variables first, with their source types.
pub fn meaning(
    split: &Split,
    template: &Template,
    params: Vec<Variable>,
    result: &Type,
    span: Span,
) -> Meaning {
    let count = params.len();
    let mut writer = Writer {
        program: &split.program,
        split,
        template,
        variables: params,
        names: vec![None; template.closures.len()],
        definitions: Vec::new(),
        span,
    };
    let kind = writer.call((template.captured.len()..count).map(VarId));
    let mut body = writer.expr(kind, result.clone());
    for definition in std::mem::take(&mut writer.definitions).into_iter().rev() {
        body = writer.expr(definition(Box::new(body)), result.clone());
    }
    Meaning {
        params: (0..count).map(VarId).collect(),
        body,
        variables: writer.variables,
    }
}

/// A `let` or `let fix` that waits for its body.
type Definition = Box<dyn FnOnce(Box<Expr>) -> ExprKind>;

struct Writer<'a, 'b> {
    program: &'b Program,
    split: &'b Split<'b>,
    template: &'b Template<'a>,
    variables: Vec<Variable>,
    /// By node: the local function that stands for it.
    names: Vec<Option<VarId>>,
    definitions: Vec<Definition>,
    span: Span,
}

impl Writer<'_, '_> {
    fn expr(&self, kind: ExprKind, ty: Type) -> Expr {
        let span = self.span;
        Expr { kind, ty, span }
    }

    fn var(&self, var: VarId) -> Expr {
        self.expr(ExprKind::Var(var), self.variables[var.0].ty.clone())
    }

    fn call(&mut self, mut data: impl Iterator<Item = VarId>) -> ExprKind {
        let (program, template) = (self.program, self.template);
        let node = match &template.key.head {
            Head::Definition(id, types) => {
                let function = &program.functions[id.0];
                let args = self.arguments(&function.params, &function.variables, data);
                return ExprKind::Call(*id, types.clone(), args);
            }
            Head::Node(node) => *node,
        };
        let closure = &template.closures[node];
        let params = match closure.code {
            Code::Row(body) => return self.copier(node).expr(body).kind,
            Code::Fold(fold) => {
                let list = self.var(data.next().expect("a fold takes its list"));
                return self.copier(node).fold(fold, list);
            }
            Code::Lambda(params, _) => params,
            Code::Fix(fix) => &fix.params,
        };
        let declared = &program.functions[closure.owner.0].variables;
        ExprKind::Apply(
            self.name(node, None),
            self.arguments(params, declared, data),
        )
    }

    fn arguments(
        &mut self,
        params: &[VarId],
        declared: &[Variable],
        mut data: impl Iterator<Item = VarId>,
    ) -> Vec<Expr> {
        let mut functions = self.template.key.arguments.iter();
        let args = params.iter().filter_map(|param| {
            if is_function(&declared[param.0].ty) {
                functions.next().map(|node| self.function(*node))
            } else {
                data.next().map(|var| self.var(var))
            }
        });
        args.collect()
    }

    fn function(&mut self, node: usize) -> Expr {
        let Code::Lambda(params, body) = self.template.closures[node].code else {
            let name = self.name(node, None);
            return self.var(name);
        };
        let mut copier = self.copier(node);
        let params: Vec<_> = params.iter().map(|param| copier.binder(*param)).collect();
        let body = copier.expr(body);
        let types = params.iter().map(|p| self.variables[p.0].ty.clone());
        let ty = Type::Fun(types.collect(), Box::new(body.ty.clone()));
        self.expr(ExprKind::Lambda(params, Box::new(body)), ty)
    }

    /// Defines a node as a local function, once.
    fn name(&mut self, node: usize, suggestion: Option<String>) -> VarId {
        if let Some(name) = self.names[node] {
            return name;
        }
        let (name, definition): (_, Definition) = match self.template.closures[node].code {
            Code::Fix(fix) => {
                let fix = self.copier(node).fix(fix);
                (fix.name, Box::new(|body| ExprKind::LetFix(fix, body)))
            }
            Code::Lambda(..) => {
                let lambda = Box::new(self.function(node));
                let var = VarId(self.variables.len());
                self.variables.push(Variable {
                    name: suggestion.or_else(|| Some("f".to_owned())),
                    ty: lambda.ty.clone(),
                });
                (var, Box::new(move |body| ExprKind::Let(var, lambda, body)))
            }
            Code::Row(_) | Code::Fold(_) => unreachable!("no variable stands for a row or a fold"),
        };
        self.definitions.push(definition);
        self.names[node] = Some(name);
        name
    }

    /// A copier for the code of a node, which knows what its free variables have become.
    fn copier(&mut self, node: usize) -> Copier<'_> {
        let closure = &self.template.closures[node];
        let node = &self.template.key.nodes[node];
        let source = &self.program.functions[closure.owner.0].variables;
        let mut renamed = Vec::new();
        for (&var, slot) in closure.summary.free.iter().zip(&node.slots) {
            renamed.push(match *slot {
                Slot::Captured(index) => (var, VarId(index)),
                Slot::Node(inner) => (var, self.name(inner, source[var.0].name.clone())),
            });
        }
        let mut copier = Copier::new(
            self.split,
            closure.owner,
            &node.type_args,
            &mut self.variables,
            self.span,
        );
        for (from, to) in renamed {
            copier.rename(from, to);
        }
        copier
    }
}
