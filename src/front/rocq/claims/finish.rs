//! What is checked of any pragma once its types are known.

use crate::front::rocq::error::TypeProblem;
use crate::front::rocq::error::{At, NameProblem, Result};
use crate::front::rocq::infer::checker::Checker;
use crate::front::rocq::infer::finish::Numbering;
use crate::front::rocq::scope::standin::approximation;
use crate::typed::termination::check_inner;
use crate::typed::tree::{Expr, ExprKind, Measure, StructureSpec, Variable};
use crate::typed::types::{DataId, Type};
use crate::typed::visit::subterms;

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

/// The potential or invariant that is being defined.
#[derive(Clone, Copy)]
pub(super) struct Own {
    pub measure: Measure,
    pub data: DataId,
    pub arity: usize,
}

/// Whether `demand` is the type of the demands on a `value`, with thunks around either or not.
fn approximates(demand: &Type, value: &Type, checker: &Checker) -> bool {
    match demand {
        Type::Data(DataId::T, inside) => approximates(&inside[0], value, checker),
        _ => *demand == approximation(checker.under_thunks(value), Type::ApproxVar, checker.env),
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
                .map(|own| (own.data, own.arity));
            let unknown = || {
                NameProblem::Unknown {
                    name: name.to_owned(),
                    similar: None,
                }
                .at(expr.span)
            };
            own.or(spec.as_ref().map(|spec| (spec.data, spec.params().len())))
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
                let (data, arity) = structure(&self.program.potential, "potential")?;
                match (arity, &args[..]) {
                    (1, [_]) => (
                        demanded(ty, self) == Some(data),
                        "a demand on the data structure",
                    ),
                    (2, [version, _]) => (
                        demanded(ty, self) == Some(data) && approximates(ty, &version.ty, self),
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
                let (data, _) = structure(&self.program.invariant, "invariant")?;
                (
                    matches!(ty, Type::Data(found, _) if *found == data),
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
