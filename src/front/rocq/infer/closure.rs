//! Functions as values. Each ends up as a variable or a `fun`, so that it is known where it is used.

use super::checker::{Checker, Local};
use super::shape::{binds_type, names_in};
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, NameProblem, Result, over_limit};
use crate::front::rocq::syntax::tree::{Binder, Definition, Ident, Order, Pattern, Term, TermKind};
use crate::typed::limits;
use crate::typed::termination::UNDECIDED;
use crate::typed::tree::{Expr, ExprKind, LocalFix, VarId};
use crate::typed::types::Type;
use crate::typed::unify::function_type;

/// A `let` that waits for its body.
pub enum Binding {
    Let(VarId, Box<Expr>),
    Fix(Box<LocalFix>),
}

pub fn wrap(bindings: Vec<Binding>, body: Expr, span: Span) -> Expr {
    bindings.into_iter().rev().fold(body, |body, binding| {
        let ty = body.ty.clone();
        let kind = match binding {
            Binding::Let(var, value) => ExprKind::Let(var, value, Box::new(body)),
            Binding::Fix(fix) => ExprKind::LetFix(fix, Box::new(body)),
        };
        Expr { kind, ty, span }
    })
}

/// The parameters that are written as patterns.
pub fn patterns<'t>(binders: &'t [Binder], params: &[VarId]) -> Vec<(VarId, &'t Pattern)> {
    let pairs = params.iter().zip(binders);
    pairs
        .filter_map(|(&param, binder)| Some((param, binder.pattern.as_ref()?)))
        .collect()
}

/// The binders of a term that is evidently a function, as the body of `Fixpoint f a := fix g b := ...` is.
pub fn evident_binders(term: &Term) -> Vec<&Ident> {
    let (binders, body) = match &term.kind {
        TermKind::Fun(binders, body) => (&binders[..], &**body),
        TermKind::Fix(fix) => (&fix.binders[..], &fix.body),
        TermKind::Let(name, value, body) => match &body.kind {
            TermKind::Name(last) if last.name == name.text => (&[][..], &**value),
            _ => (&[][..], &**body),
        },
        TermKind::LetPattern(.., body) => (&[][..], &**body),
        TermKind::If(_, yes, no) => return longest([&**yes, &**no].into_iter()),
        TermKind::Match(_, rows) => return longest(rows.iter().map(|row| &row.body)),
        _ => return Vec::new(),
    };
    binders
        .iter()
        .map(|binder| &binder.name)
        .chain(evident_binders(body))
        .take(limits::WIDTH)
        .collect()
}

fn longest<'t>(branches: impl Iterator<Item = &'t Term>) -> Vec<&'t Ident> {
    branches
        .map(evident_binders)
        .max_by_key(Vec::len)
        .unwrap_or_default()
}

impl Checker<'_> {
    /// Takes the `let`s off a function, leaving a variable or a `fun`.
    pub fn function_value(&self, mut expr: Expr, bindings: &mut Vec<Binding>) -> Result<Expr> {
        loop {
            let (binding, body) = match expr.kind {
                ExprKind::Var(_) | ExprKind::Lambda(..) => return Ok(expr),
                ExprKind::Let(var, value, body) => (Binding::Let(var, value), body),
                ExprKind::LetFix(fix, body) => (Binding::Fix(fix), body),
                ExprKind::Match(_) => return Err(Construct::ComputedFunction.at(expr.span)),
                _ => return Err(Construct::StoredFunction.at(expr.span)),
            };
            bindings.push(binding);
            expr = *body;
        }
    }

    /// A variable for a value, bound by `bindings` unless it is a function that has a name already.
    pub fn name_value(
        &mut self,
        name: Option<&Ident>,
        mut value: Expr,
        bindings: &mut Vec<Binding>,
    ) -> Result<VarId> {
        if self.is_function(&value.ty) {
            value = self.function_value(value, bindings)?;
            if let ExprKind::Var(var) = value.kind {
                return Ok(var);
            }
        }
        let span = name.map_or(value.span, |name| name.span);
        let var = self.variable(name.map(|name| name.text.as_str()), value.ty.clone(), span);
        bindings.push(Binding::Let(var, Box::new(value)));
        Ok(var)
    }

    pub fn let_value(
        &mut self,
        name: &Ident,
        value: &Term,
        bindings: &mut Vec<Binding>,
    ) -> Result<VarId> {
        let value = self.infer(value)?;
        self.name_value(Some(name), value, bindings)
    }

    /// Binds the parameters of a local function; `later` holds the names in its result type.
    pub fn local_params<'t>(
        &mut self,
        binders: &'t [Binder],
        mut later: Vec<&'t str>,
        expected: Option<&[Type]>,
    ) -> Result<Vec<VarId>> {
        later.extend(
            binders
                .iter()
                .filter_map(|binder| binder.ty.as_deref())
                .flat_map(names_in),
        );
        let mut params = Vec::new();
        for (index, binder) in binders.iter().enumerate() {
            if binds_type(binder, &later) {
                return Err(Construct::PolymorphicLocal.at(binder.name.span));
            }
            let ty = self.binder_type(binder)?;
            if let Some(expected) = expected {
                self.unify(&expected[index], &ty, binder.name.span)?;
            }
            params.push(self.bind_value(&binder.name, ty));
        }
        Ok(params)
    }

    pub fn lambda(
        &mut self,
        binders: &[Binder],
        body: &Term,
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        let (known, result) = match self.head(expected).clone() {
            Type::Fun(mut params, result) if params.len() >= binders.len() => {
                let rest = params.split_off(binders.len());
                (Some(params), function_type(rest, *result))
            }
            _ => (None, self.fresh()),
        };
        let point = self.bound();
        let mut params = self.local_params(binders, Vec::new(), known.as_deref())?;
        let mut body = self.destructured(&params, &patterns(binders, &params), body, &result)?;
        self.unbind(point);
        if self.is_function(&body.ty) {
            let (more, inner) = self.expand(body)?;
            params.extend(more);
            body = inner;
        }
        let ty = self.type_of_function(&params, &body.ty, span)?;
        self.fit(
            Expr {
                kind: ExprKind::Lambda(params, Box::new(body)),
                ty,
                span,
            },
            expected,
        )
    }

    fn type_of_function(&self, params: &[VarId], result: &Type, span: Span) -> Result<Type> {
        if params.len() > limits::WIDTH {
            return Err(over_limit("parameters", limits::WIDTH, span));
        }
        let params = params.iter().map(|&param| self.type_of(param).clone());
        Ok(Type::Fun(params.collect(), Box::new(result.clone())))
    }

    /// New parameters for a function type, and its result. Any other type is its own result.
    pub fn parameters_of(&mut self, ty: &Type, span: Span) -> (Vec<VarId>, Type) {
        match self.head(ty).clone() {
            Type::Fun(params, result) => (
                params
                    .into_iter()
                    .map(|ty| self.variable(None, ty, span))
                    .collect(),
                *result,
            ),
            other => (Vec::new(), other),
        }
    }

    /// The parameters and body of a function, by eta expansion where it is not a `fun`.
    pub fn expand(&mut self, mut function: Expr) -> Result<(Vec<VarId>, Expr)> {
        let (params, result) = self.parameters_of(&function.ty, function.span);
        self.saturate(&mut function, &params, &result)?;
        Ok((params, function))
    }

    /// Applies a function to variables, under its `let`s and in each of its branches.
    pub fn saturate(&mut self, function: &mut Expr, args: &[VarId], result: &Type) -> Result<()> {
        if args.is_empty() {
            return Ok(());
        }
        let span = function.span;
        function.ty = result.clone();
        match &mut function.kind {
            ExprKind::Var(var) => {
                function.kind = ExprKind::Apply(
                    *var,
                    args.iter().map(|&arg| self.use_of(arg, span)).collect(),
                );
            }
            ExprKind::Lambda(params, body) => {
                for (&param, &arg) in params.iter().zip(args) {
                    self.merged.insert(param, arg);
                    if self.variables[arg.0].0.name.is_none() {
                        self.variables[arg.0].0.name = self.variables[param.0].0.name.take();
                    }
                }
                function.kind = std::mem::replace(&mut body.kind, ExprKind::Nat(0));
            }
            ExprKind::Let(_, _, body) | ExprKind::LetFix(_, body) => {
                self.saturate(body, args, result)?
            }
            ExprKind::Match(matching) => {
                matching.written.applied.extend(args);
                for row in &mut matching.rows {
                    self.saturate(&mut row.body, args, result)?;
                }
            }
            _ => return Err(Construct::StoredFunction.at(span)),
        }
        Ok(())
    }

    /// The position of the parameter that `{struct}` names.
    pub fn structural_argument(
        &self,
        order: Option<&Order>,
        params: &[VarId],
    ) -> Result<Option<usize>> {
        match order {
            None | Some(Order::Measure(..)) => Ok(None),
            Some(Order::WellFounded(span)) => Err(Construct::WellFounded.at(*span)),
            Some(Order::Struct(name)) => {
                let is_named =
                    |param: &VarId| self.variables[param.0].0.name.as_ref() == Some(&name.text);
                let position = params.iter().rposition(is_named);
                position
                    .map(Some)
                    .ok_or_else(|| NameProblem::NotA("a parameter of this function").at(name.span))
            }
        }
    }

    /// `fix f ...` becomes `let fix f ... in f`.
    pub fn local_fix(
        &mut self,
        definition: &Definition,
        expected: &Type,
        span: Span,
    ) -> Result<Expr> {
        self.fix_depth += 1;
        if self.fix_depth > limits::BLOCK_DEPTH {
            return Err(over_limit(
                "inner `fix`es inside each other",
                limits::BLOCK_DEPTH,
                definition.name.span,
            ));
        }
        let point = self.bound();
        let later = definition.result.iter().flat_map(names_in).collect();
        let mut params = self.local_params(&definition.binders, later, None)?;
        let decreasing = self
            .structural_argument(definition.order.as_ref(), &params)?
            .unwrap_or(UNDECIDED);
        let patterns = patterns(&definition.binders, &params);
        let declared = match &definition.result {
            Some(result) => self.ty(result)?,
            None => match self.head(expected).clone() {
                Type::Fun(all, result) => {
                    function_type(all.get(params.len()..).unwrap_or(&[]).to_vec(), *result)
                }
                _ => {
                    let more = evident_binders(&definition.body)
                        .iter()
                        .map(|_| self.fresh())
                        .collect();
                    function_type(more, self.fresh())
                }
            },
        };
        let (more, result) = self.parameters_of(&declared, span);
        params.extend(&more);
        let ty = self.type_of_function(&params, &result, span)?;
        self.anticipate(expected, &ty);

        // A parameter of the same name hides the function.
        let bound = self.unbind(point);
        let name = self.bind_value(&definition.name, ty);
        self.rebind(bound);
        let mut body = self.destructured(
            &params[..definition.binders.len()],
            &patterns,
            &definition.body,
            &declared,
        )?;
        self.saturate(&mut body, &more, &result)?;
        self.unbind(point);
        self.fix_depth -= 1;

        let fix = Binding::Fix(Box::new(LocalFix {
            name,
            params,
            decreasing,
            body,
        }));
        Ok(wrap(
            vec![fix],
            self.fit(self.use_of(name, span), expected)?,
            span,
        ))
    }

    pub fn rebind(&mut self, names: Vec<(String, Local)>) {
        names
            .into_iter()
            .for_each(|(name, local)| self.bind(&name, local));
    }
}
