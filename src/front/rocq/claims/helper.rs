//! Checks the functions that a pragma defines.

use crate::front::rocq::error::{At, ClaimProblem, NameProblem, Result};
use crate::front::rocq::infer::checker::Checker;
use crate::front::rocq::syntax::tree::Definition;
use crate::typed::tree::{ExprKind, Function, Measure};
use crate::typed::types::{Name, Origin, Type};
use crate::typed::visit::subterms;

impl Checker<'_> {
    pub fn helpers(self, definitions: &[Definition], is_fixpoint: bool) -> Result<Vec<Function>> {
        let mut names: Vec<Name> = Vec::new();
        for Definition { name, .. } in definitions {
            let earlier = self.env.helpers.get(&name.text);
            let is_taken = earlier
                .is_some_and(|id| self.program.functions[id.0].span.file == name.span.file)
                || self.is_users(self.env.scope.lookup(&name.text))
                || matches!(name.text.as_str(), "potential" | "potentialX" | "invariant")
                || names.iter().any(|other| other.base == name.text);
            if is_taken {
                return Err(NameProblem::Duplicate(name.text.clone()).at(name.span));
            }
            names.push(Name {
                modules: Vec::new(),
                base: name.text.clone(),
                origin: Origin::Derived,
            });
        }
        let finished = Checker::new(self.program, self.env, self.mode);
        let functions = self.functions(definitions, names, is_fixpoint)?.functions;
        for function in &functions {
            let mut params = function
                .params
                .iter()
                .map(|param| &function.variables[param.0].ty);
            if params.any(|ty| matches!(ty, Type::Fun(..) | Type::Prop)) {
                return Err(ClaimProblem::HelperParameter.at(function.span));
            }
            for part in subterms(&function.body) {
                if let ExprKind::Measure(Measure::Potential | Measure::Invariant, _) = part.kind {
                    return Err(ClaimProblem::StructureInHelper.at(part.span));
                }
                finished.check_measured(part, None)?;
            }
        }
        Ok(functions)
    }
}
