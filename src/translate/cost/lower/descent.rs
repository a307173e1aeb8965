//! The proposition that a function's measure is smaller at each recursive call. It does not mention
//! the function: where a path depends on the result of such a call, it speaks of every way on.

use super::demand::Body;
use crate::core::tree::FunId;
use crate::reason::logic::code::Descent;
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::Origin;
use crate::reason::logic::term::{Symbol, Term};
use crate::translate::shape::{End, Op, Path, Work};
use crate::typed::tree::Logic;

struct Falling<'b, 'a> {
    body: &'b mut Body<'a>,
    id: FunId,
    measure: Term,
    /// The fields of what depends on a recursive call.
    unknown: Vec<Term>,
}

impl Body<'_> {
    pub fn descent(&mut self, id: FunId, params: &[Term]) -> Option<Descent> {
        let (measure, shape) = (self.measure(id, params)?, self.shape);
        let falls = Falling {
            body: self,
            id,
            measure,
            unknown: Vec::new(),
        }
        .path(&shape.body.path);
        let falls = falls.unwrap_or_else(|| self.lowering.terms.logic(Logic::True, []));
        Some(Descent { measure, falls })
    }

    fn measure(&self, id: FunId, args: &[Term]) -> Option<Term> {
        let descent = self.lowering.cx.core.function(id).descent.as_ref()?;
        let args = Vec::from_iter(descent.args.iter().map(|position| args[*position]));
        Some(self.lowering.terms.call(
            self.lowering.typed_function(descent.measure),
            &descent.type_args,
            args,
        ))
    }
}

impl Falling<'_, '_> {
    /// `None` if the path has no recursive call.
    fn path(&mut self, path: &Path) -> Option<Term> {
        let (terms, mut conjuncts) = (self.body.lowering.terms, Vec::new());
        for op in &path.ops {
            if let Op::Run(run) = op {
                conjuncts.extend(match &run.work {
                    Work::Scope(scope) => self.path(&scope.path),
                    Work::Call(call) if call.function == self.id => {
                        let smaller = self.body.measure(self.id, &self.body.arguments(call));
                        smaller.map(|smaller| terms.logic(Logic::Lt, [smaller, self.measure]))
                    }
                    Work::Call(_) => None,
                });
            }
            self.body.define(std::slice::from_ref(op));
        }
        if let End::Case(scrutinee, branches) = &path.end {
            let scrutinee = self.body.value(scrutinee);
            let is_known = !self.depends(scrutinee);
            let arms = branches.iter().map(|branch| {
                let fields = self.body.fields(branch);
                self.unknown.extend(fields.iter().filter(|_| !is_known));
                (fields, self.path(&branch.path))
            });
            let arms = Vec::from_iter(arms);
            if !is_known {
                conjuncts.extend(arms.into_iter().filter_map(|(_, arm)| arm));
            } else if arms.iter().any(|(_, arm)| arm.is_some()) {
                let arms = arms
                    .into_iter()
                    .map(|(fields, arm)| (fields, arm.unwrap_or(terms.logic(Logic::True, []))));
                conjuncts.push(terms.case(scrutinee, Sort::Prop, arms.collect()));
            }
        }
        (!conjuncts.is_empty()).then(|| terms.all(&conjuncts))
    }

    fn depends(&self, term: Term) -> bool {
        let terms = self.body.lowering.terms;
        let own = Symbol::Def(self.body.lowering.function(self.id));
        let parts = terms.reachable(&[term], |definition| definition.origin == Origin::Match);
        parts
            .iter()
            .any(|part| self.unknown.contains(part) || terms.symbol(*part) == Some(own))
    }
}
