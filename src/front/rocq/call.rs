//! Reads a call and a demand from the command line, in the scope of a loaded file.

use super::error::{At, Error, NameProblem, Result};
use super::infer::checker::{Checker, Mode};
use super::infer::finish::Numbering;
use super::infer::pattern::Bound;
use super::loaded::Loaded;
use crate::diagnostic::{Diagnostic, FileId, Sources, Span};
use crate::front::rocq::syntax::{parse_call, parse_demand};
use crate::typed::termination::check_inner;
use crate::typed::tree::{Expr, ExprKind, FunId, Pattern, Variable};
use crate::typed::types::Type;

/// A function with all its arguments, which are closed and have exactly its parameters' types.
#[derive(Clone, Debug)]
pub struct Call {
    pub function: FunId,
    pub type_args: Vec<Type>,
    /// They may call any function of the program, also one of Rocq's that is in no item.
    pub args: Vec<Expr>,
    /// The variables bound inside `args`.
    pub variables: Vec<Variable>,
    pub result: Type,
}

#[derive(Clone, Debug)]
pub struct Demand {
    /// Made of `Wild`, `Nat` and `Con` only.
    pub pattern: Pattern,
    /// The place of each node of the pattern, in preorder.
    pub spans: Vec<Span>,
}

impl Loaded {
    /// Reads a call such as `insert 2 [1; 3]`. Type arguments and thunks may be left out, and a
    /// type that nothing determines is `nat`. So may comparisons, and their types are then numbers.
    pub fn call(&self, text: &str, sources: &mut Sources) -> std::result::Result<Call, Diagnostic> {
        let file = sources.add("<call>", text);
        let call = self.read_call(file, text, false);
        let is_open = call.is_err() && !self.env.instances.is_empty();
        let call = if is_open {
            self.read_call(file, text, true).or(call)
        } else {
            call
        };
        call.map_err(|error| error.diagnostic())
    }

    /// Reads a demand such as `1 :: _` on a value of type `ty`, looking through its thunks.
    pub fn demand(
        &self,
        text: &str,
        ty: &Type,
        sources: &mut Sources,
    ) -> std::result::Result<Demand, Diagnostic> {
        let read = |file| -> Result<Demand> {
            let mut bound = Bound::default();
            let pattern = self
                .checker()
                .pattern(&parse_demand(file, text)?, ty, &mut bound)?;
            Ok(Demand {
                pattern,
                spans: bound.spans,
            })
        };
        read(sources.add("<demand>", text)).map_err(|error: Box<Error>| error.diagnostic())
    }

    fn checker(&self) -> Checker<'_> {
        self.env.reset_budget();
        Checker::new(&self.program, &self.env, Mode::Value)
    }

    fn read_call(&self, file: FileId, text: &str, omits_comparisons: bool) -> Result<Call> {
        let mut checker = self.checker();
        checker.omits_comparisons = omits_comparisons;
        let mut expr = checker.infer(&parse_call(file, text)?)?;
        checker.settle_variables(0)?;
        checker.settle(&mut expr)?;
        let mut numbering = Numbering::keeping(&checker, 0);
        numbering.expr(&mut expr)?;
        check_inner(&mut expr, &numbering.variables, &self.program)?;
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
