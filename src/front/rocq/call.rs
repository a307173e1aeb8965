//! Reads a call and a demand from the command line, in the scope of a loaded file.

use super::error::{At, Error, NameProblem, Result};
use super::infer::checker::{Checker, Mode};
use super::infer::finish::Numbering;
use super::infer::pattern::Bound;
use super::scope::env::Env;
use crate::diagnostic::{Diagnostic, FileId, Sources};
use crate::front::loaded::{Call, Demand, Scope};
use crate::front::rocq::syntax::{parse_call, parse_demand};
use crate::typed::termination::check_inner;
use crate::typed::tree::ExprKind;
use crate::typed::tree::Program;
use crate::typed::types::Type;

impl Scope for Env {
    /// Type arguments and thunks may be left out. So may comparisons, and their types are then numbers.
    fn call(
        &self,
        program: &Program,
        text: &str,
        sources: &mut Sources,
    ) -> std::result::Result<Call, Diagnostic> {
        let file = sources.add("<call>", text);
        let call = self.read_call(program, file, text, false);
        let is_open = call.is_err() && !self.instances.is_empty();
        let call = if is_open {
            self.read_call(program, file, text, true).or(call)
        } else {
            call
        };
        call.map_err(|error| error.diagnostic())
    }

    fn demand(
        &self,
        program: &Program,
        text: &str,
        ty: &Type,
        sources: &mut Sources,
    ) -> std::result::Result<Demand, Diagnostic> {
        let read = |file| -> Result<Demand> {
            let mut bound = Bound::default();
            let pattern =
                self.checker(program)
                    .pattern(&parse_demand(file, text)?, ty, &mut bound)?;
            Ok(Demand {
                pattern,
                spans: bound.spans,
            })
        };
        read(sources.add("<demand>", text)).map_err(|error: Box<Error>| error.diagnostic())
    }
}

impl Env {
    fn checker<'a>(&'a self, program: &'a Program) -> Checker<'a> {
        self.reset_budget();
        Checker::new(program, self, Mode::Value)
    }

    fn read_call(
        &self,
        program: &Program,
        file: FileId,
        text: &str,
        omits_comparisons: bool,
    ) -> Result<Call> {
        let mut checker = self.checker(program);
        checker.omits_comparisons = omits_comparisons;
        let mut expr = checker.infer(&parse_call(file, text)?)?;
        checker.settle_variables(0)?;
        checker.settle(&mut expr)?;
        let mut numbering = Numbering::keeping(&checker, 0);
        numbering.expr(&mut expr)?;
        check_inner(&mut expr, &numbering.variables, program)?;
        loop {
            match expr.kind {
                ExprKind::Force(inner) => expr = *inner,
                ExprKind::Call(function, type_args, args) => {
                    return Ok(Call {
                        function,
                        type_args,
                        args,
                        variables: numbering.variables,
                        result: expr.ty,
                        program: None,
                    });
                }
                ExprKind::Lambda(..) => {
                    return Err(NameProblem::NotA("a call with all its arguments").at(expr.span));
                }
                _ => {
                    return Err(
                        NameProblem::NotA("a call of one of the file's functions").at(expr.span)
                    );
                }
            }
        }
    }
}
