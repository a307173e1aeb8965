//! A call that stands outside every definition.

use super::apply::Env;
use super::frame::{Need, uses};
use super::lowerer::Lowerer;
use crate::front::haskell::error::{Problem, Result};
use crate::front::haskell::infer::term::Term;
use crate::front::haskell::infer::ty::Substitution;
use crate::front::loaded::Call;
use crate::typed::surface::AMPLE_FUEL;
use crate::typed::tree::{Expr, ExprKind};
use crate::typed::visit::try_each_mut;

impl<'w> Lowerer<'w> {
    pub fn call(mut self, term: &'w Term) -> Result<Call> {
        let env = Env::new(Substitution::new());
        if self.type_of(term, &env)?.is_function() {
            return Err(Problem::Expected("a call with all its arguments").at(term.span));
        }
        let mut value = self.value(term, &env, Vec::new())?;
        self.close(&mut value)?;
        let fuel = self.frame.added.get(&Need::Fuel).copied();
        try_each_mut(&mut value, |part| -> Result<()> {
            if fuel.is_some_and(|fuel| uses(part, fuel)) {
                part.kind = ExprKind::Nat(AMPLE_FUEL);
            }
            Ok(())
        })?;
        let variables = std::mem::take(&mut self.frame.variables);
        let program = Some(self.finish(&[&value]));
        match value {
            Expr {
                kind: ExprKind::Call(function, type_args, args),
                ty,
                ..
            } => Ok(Call {
                function,
                type_args,
                args,
                variables,
                result: ty,
                program,
            }),
            _ => Err(Problem::Expected("a call of a function that has equations").at(term.span)),
        }
    }
}
