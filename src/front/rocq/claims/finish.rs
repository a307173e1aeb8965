//! What is checked of any pragma once its types are known.

use crate::front::rocq::error::{At, NameProblem, Result};
use crate::front::rocq::infer::checker::Checker;
use crate::front::rocq::infer::finish::Numbering;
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

impl Checker<'_> {
    /// `own` is the measure being defined, with its structure.
    pub(super) fn finish_claims(
        &mut self,
        exprs: &mut [Expr],
        kept: usize,
        own: Option<(Measure, DataId)>,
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

    fn check_measured(&self, expr: &Expr, own: Option<(Measure, DataId)>) -> Result<()> {
        let ExprKind::Measure(measure, args) = &expr.kind else {
            return Ok(());
        };
        let structure = |spec: &Option<StructureSpec>, name: &str| {
            let own = own.filter(|(own, _)| own == measure).map(|(_, data)| data);
            let unknown = || {
                NameProblem::Unknown {
                    name: name.to_owned(),
                    similar: None,
                }
                .at(expr.span)
            };
            own.or(spec.as_ref().map(|spec| spec.data))
                .ok_or_else(unknown)
        };
        let ty = &args[0].ty;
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
                let data = structure(&self.program.potential, "potential")?;
                (
                    demanded(ty, self) == Some(data),
                    "a demand on the data structure",
                )
            }
            Measure::Invariant => {
                let data = structure(&self.program.invariant, "invariant")?;
                (
                    matches!(ty, Type::Data(found, _) if *found == data),
                    "a value of the data structure",
                )
            }
        };
        if fits {
            Ok(())
        } else {
            Err(NameProblem::NotA(what).at(args[0].span))
        }
    }
}
