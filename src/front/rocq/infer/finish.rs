//! After inference: writes every type out, refuses what is not first-order enough, and gives each
//! definition its own numbering of variables.

use super::checker::{Checker, Mode};
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, Result, TypeProblem};
use crate::typed::tree::{Dialect, Expr, ExprKind, VarId, Variable};
use crate::typed::types::Type;
use crate::typed::unify::{has_unknown, substitute};
use crate::typed::visit::{try_each_mut, variables_mut};
use std::collections::HashMap;

fn is_function(ty: &Type) -> bool {
    matches!(ty, Type::Fun(..))
}

/// Refuses a type that cannot be that of a field or a type argument.
pub fn check_storable(ty: &Type, span: Span) -> Result<()> {
    if ty.any(&is_function) {
        Err(Construct::StoredFunction.at(span))
    } else if ty.any(&|part| *part == Type::Prop) {
        Err(Construct::Proposition.at(span))
    } else {
        Ok(())
    }
}

fn check_shape(ty: &Type, nested: Construct, span: Span) -> Result<()> {
    match ty {
        Type::Fun(_, result) if is_function(result) => Err(Construct::ReturnedFunction.at(span)),
        Type::Fun(params, _) if params.iter().any(is_function) => Err(nested.at(span)),
        Type::Fun(params, result) => params
            .iter()
            .chain([&**result])
            .try_for_each(|ty| check_shape(ty, nested.clone(), span)),
        Type::Prop => Ok(()),
        ty => check_storable(ty, span),
    }
}

impl Checker<'_> {
    /// A type of a signature, which must be fully known.
    pub fn settle_declared(&self, ty: &Type, span: Span) -> Result<Type> {
        let ty = self.resolve(ty, span)?;
        if has_unknown(&ty) {
            return Err(TypeProblem::Undetermined.at(span));
        }
        check_shape(&ty, Construct::ThirdOrder, span).map(|()| ty)
    }

    /// Where Rocq has no say, a type that nothing determines is `nat`.
    pub fn settle_type(&self, ty: &Type, span: Span) -> Result<Type> {
        let mut ty = self.resolve(ty, span)?;
        if has_unknown(&ty) {
            if self.mode == Mode::Code && self.program.dialect == Dialect::Rocq {
                return Err(TypeProblem::Undetermined.at(span));
            }
            ty = substitute(&ty, &mut |index| {
                Some(Type::Var(index))
                    .filter(|ty| !has_unknown(ty))
                    .unwrap_or(Type::NAT)
            });
        }
        check_shape(&ty, Construct::HigherOrderLocal, span).map(|()| ty)
    }

    /// Writes out the types of the variables from `first` on.
    pub fn settle_variables(&mut self, first: usize) -> Result<()> {
        for index in first..self.variables.len() {
            let (variable, span) = &self.variables[index];
            self.variables[index].0.ty = self.settle_type(&variable.ty, *span)?;
        }
        Ok(())
    }

    pub fn settle(&self, expr: &mut Expr) -> Result<()> {
        try_each_mut(expr, |expr| {
            let span = expr.span;
            expr.ty = self.settle_type(&expr.ty, span)?;
            match &mut expr.kind {
                ExprKind::Var(_) | ExprKind::Lambda(..) => return Ok(()),
                ExprKind::Call(_, types, _) => {
                    for ty in types {
                        *ty = self.settle_type(ty, span)?;
                        check_storable(ty, span)?;
                    }
                }
                ExprKind::Match(matching) => {
                    let mut subjects = matching
                        .scrutinees
                        .iter()
                        .map(|subject| self.head(&subject.ty));
                    if subjects.any(|ty| matches!(ty, Type::Fun(..) | Type::Prop)) {
                        return Err(Construct::ComputedFunction.at(span));
                    }
                }
                _ => {}
            }
            if is_function(&expr.ty) {
                Err(Construct::ComputedFunction.at(span))
            } else {
                Ok(())
            }
        })
    }
}

/// Carries one definition out of a checker, whose tables may hold other definitions too.
pub struct Numbering<'c, 'a> {
    checker: &'c Checker<'a>,
    /// The checker's type variables that become the definition's parameters, in order.
    types: Vec<usize>,
    numbers: HashMap<VarId, VarId>,
    pub variables: Vec<Variable>,
    /// Whether a type mentioned a parameter of another definition of the group.
    escaped: bool,
}

impl<'c, 'a> Numbering<'c, 'a> {
    pub fn new(checker: &'c Checker<'a>, types: Vec<usize>) -> Self {
        Numbering {
            checker,
            types,
            numbers: HashMap::new(),
            variables: Vec::new(),
            escaped: false,
        }
    }

    /// For a checker whose type variables and first `kept` variables are already the final ones.
    pub fn keeping(checker: &'c Checker<'a>, kept: usize) -> Self {
        let mut numbering = Numbering::new(checker, (0..checker.type_names.len()).collect());
        (0..kept).for_each(|index| numbering.variable(&mut VarId(index)));
        numbering
    }

    pub fn ty(&mut self, ty: &mut Type) {
        if ty.any(&|part| matches!(part, Type::Var(_))) {
            *ty = substitute(ty, &mut |variable| {
                let position = self.types.iter().position(|&own| own == variable);
                self.escaped |= position.is_none();
                Type::Var(position.unwrap_or(0))
            });
        }
    }

    pub fn variable(&mut self, var: &mut VarId) {
        while let Some(&earlier) = self.checker.merged.get(var) {
            *var = earlier;
        }
        if !self.numbers.contains_key(var) {
            let mut variable = self.checker.variables[var.0].0.clone();
            self.ty(&mut variable.ty);
            self.numbers.insert(*var, VarId(self.variables.len()));
            self.variables.push(variable);
        }
        *var = self.numbers[var];
    }

    pub fn expr(&mut self, expr: &mut Expr) -> Result<()> {
        try_each_mut(expr, |expr| {
            self.ty(&mut expr.ty);
            if let ExprKind::Call(_, types, _) = &mut expr.kind {
                types.iter_mut().for_each(|ty| self.ty(ty));
            }
            variables_mut(&mut expr.kind, &mut |var| self.variable(var));
            if self.escaped {
                Err(TypeProblem::Undetermined.at(expr.span))
            } else {
                Ok(())
            }
        })
    }
}
