//! What is checked of any pragma once its types are known.

use crate::front::rocq::error::TypeProblem;
use crate::front::rocq::error::{At, NameProblem, Result};
use crate::front::rocq::infer::checker::Checker;
use crate::front::rocq::infer::finish::Numbering;
use crate::front::rocq::scope::standard::module_of;
use crate::typed::operation::Operation;
use crate::typed::standin::approximation;
use crate::typed::termination::check_inner;
use crate::typed::tree::Logic;
use crate::typed::tree::Prim;
use crate::typed::tree::{Expr, ExprKind, Measure, StructureSpec, Variable};
use crate::typed::types::CtorId;
use crate::typed::types::{DataId, Type};
use crate::typed::visit::subterms;
use crate::typed::visit::try_each_mut;

/// The data type that a demand is on, under `T` or not.
fn demanded(ty: &Type, checker: &Checker) -> Option<DataId> {
    match ty {
        Type::Data(DataId::T, args) if !matches!(args[0], Type::Data(DataId::T, _)) => {
            demanded(&args[0], checker)
        }
        Type::Data(data, _) => checker.program.data[data.0].approximates,
        _ => None,
    }
}

/// The type of the values whose demands have this type.
pub(super) fn approximated(demand: &Type, checker: &Checker) -> Option<Type> {
    let all = |args: &[Type]| {
        args.iter()
            .map(|arg| approximated(arg, checker))
            .collect::<Option<Vec<_>>>()
    };
    match demand {
        Type::ApproxVar(index) => Some(Type::Var(*index)),
        Type::Data(DataId::T, inside) => Some(approximated(&inside[0], checker)?.thunk()),
        Type::Data(data, _) if data.is_flat() => Some(demand.clone()),
        Type::Data(data, args) => Some(Type::Data(
            checker.program.data[data.0].approximates?,
            all(args)?,
        )),
        _ => None,
    }
}

/// Whether a structure at these type arguments is one that a pragma with `patterns` is about.
fn suits(patterns: &[Type], args: &[Type]) -> bool {
    let is_used = |index: &usize| {
        patterns
            .iter()
            .any(|ty| ty.any(&|part| *part == Type::Var(*index)))
    };
    Type::matching(patterns, args, (0..).take_while(is_used).count()).is_some()
}

/// The potential or invariant that is being defined.
#[derive(Clone, Copy)]
pub(super) struct Own<'a> {
    pub measure: Measure,
    pub data: DataId,
    pub args: &'a [Type],
    pub arity: usize,
}

/// Whether `demand` is the type of the demands on a `value`, with thunks around either or not.
fn approximates(demand: &Type, value: &Type, checker: &Checker) -> bool {
    match demand {
        Type::Data(DataId::T, inside) => approximates(&inside[0], value, checker),
        _ => {
            *demand
                == approximation(
                    checker.under_thunks(value),
                    Type::ApproxVar,
                    &checker.env.standins,
                )
        }
    }
}

/// An equation of binary numbers is stated by their `eqb`, as an inequality is by their `leb`, so that
/// the prover can decide it.
fn as_test(claim: &mut Expr) {
    if let ExprKind::Logic(logic @ (Logic::Eq | Logic::Ne), sides) = &mut claim.kind
        && let Type::Data(data, _) = sides[0].ty
        && data.is_binary()
        && let Some(eqb) = Operation::named(module_of(data), "eqb")
    {
        let truth = if *logic == Logic::Eq {
            CtorId::TRUE
        } else {
            CtorId::FALSE
        };
        let both = [
            ExprKind::Prim(Prim::Library(eqb), std::mem::take(sides)),
            ExprKind::Con(truth, Vec::new()),
        ];
        claim.kind = ExprKind::Logic(
            Logic::Eq,
            both.map(|kind| Expr {
                kind,
                ty: Type::BOOL,
                span: claim.span,
            })
            .into(),
        );
    }
}

impl Checker<'_> {
    pub(super) fn finish_claims(
        &mut self,
        exprs: &mut [Expr],
        kept: usize,
        own: Option<Own>,
    ) -> Result<Vec<Variable>> {
        self.settle_variables(kept)?;
        let mut numbering = Numbering::keeping(self, kept);
        for expr in exprs {
            self.settle(expr)?;
            numbering.expr(expr)?;
            try_each_mut(expr, |part| -> Result<()> {
                as_test(part);
                Ok(())
            })?;
            subterms(expr).try_for_each(|part| self.check_measured(part, own))?;
            check_inner(expr, &numbering.variables, self.program)?;
        }
        Ok(numbering.variables)
    }

    pub(super) fn check_measured(&self, expr: &Expr, own: Option<Own>) -> Result<()> {
        let ExprKind::Measure(measure, args) = &expr.kind else {
            return Ok(());
        };
        let structure = |spec: &Option<StructureSpec>, name: &str| {
            let own = own
                .filter(|own| own.measure == *measure)
                .map(|own| (own.data, own.args.to_vec(), own.arity));
            let unknown = || {
                NameProblem::Unknown {
                    name: name.to_owned(),
                    similar: None,
                }
                .at(expr.span)
            };
            own.or(spec
                .as_ref()
                .map(|spec| (spec.data, spec.args.clone(), spec.params().len())))
                .ok_or_else(unknown)
        };
        let last = &args[args.len() - 1];
        let ty = &last.ty;
        let (fits, what) = match measure {
            Measure::SizeX | Measure::SizeXForced => return Ok(()),
            Measure::Spine => (
                demanded(ty, self).is_some(),
                "a demand on a data type, such as `outD`",
            ),
            Measure::Constructors | Measure::Depth => (
                self.program.measured(ty).is_some(),
                "a value of a data type, or a demand on one",
            ),
            Measure::Potential => {
                let (data, patterns, arity) = structure(&self.program.potential, "potential")?;
                let is_general = patterns
                    .iter()
                    .all(|pattern| matches!(pattern, Type::Var(_)));
                let value = approximated(ty, self);
                let is_suited = |value: &Type| matches!(self.under_thunks(value), Type::Data(_, args) if suits(&patterns, args));
                let is_own = demanded(ty, self) == Some(data)
                    && (is_general || value.as_ref().is_some_and(is_suited));
                match (arity, &args[..]) {
                    (1, [_]) => (is_own, "a demand on the data structure"),
                    (2, [version, _]) => (
                        is_own && approximates(ty, &version.ty, self),
                        "a demand on the version before it",
                    ),
                    (expected, _) => {
                        return Err(TypeProblem::Arity {
                            name: "potential".to_owned(),
                            expected,
                            found: args.len(),
                        }
                        .at(expr.span));
                    }
                }
            }
            Measure::Invariant => {
                let (data, patterns, _) = structure(&self.program.invariant, "invariant")?;
                (
                    matches!(ty, Type::Data(found, args) if *found == data && suits(&patterns, args)),
                    "a value of the data structure",
                )
            }
        };
        if fits {
            Ok(())
        } else {
            Err(NameProblem::NotA(what).at(last.span))
        }
    }
}
