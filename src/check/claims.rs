//! The `cost` and `ensures` claims of one function, as properties to test.

use std::collections::BTreeSet;

use super::lab::Lab;
use super::properties::{Case, Judgement, Properties, Trial, Verdict};
use super::report::{Claim, Counterexample, Finding, Replay, Status};
use super::search;
use crate::core::tree as core;
use crate::eval::{Outcome, Shape, Stop, Value, qualified};
use crate::typed::tree::{
    ClaimScope, Expr, ExprKind, FunId, Function, Logic, Pattern, Prim, VarId,
};
use crate::typed::visit;

pub struct Claims<'p> {
    pub function: &'p Function,
    scope: &'p ClaimScope,
    core: core::FunId,
    type_args: Vec<Shape>,
    params: Vec<Shape>,
    constants: Vec<u64>,
}

/// Evaluates a function forwards, all the way.
pub fn call(
    lab: &mut Lab,
    function: core::FunId,
    type_args: &[Shape],
    args: Vec<Value>,
) -> Result<Trial, Stop> {
    let call = lab.evaluator.apply(function, type_args, &args)?;
    let exact = lab.evaluator.read(call.result)?;
    let pure = exact.pure();
    lab.count(2 * exact.parts().count());
    Ok(Trial {
        args,
        call: Some(call),
        exact,
        pure,
    })
}

/// The lines that tell which call and demand a counterexample is about, and how to run them.
pub fn describe_call(lab: &Lab, function: &Function, case: &Case) -> Counterexample {
    let printer = lab.subject.printer();
    let call = printer.call(&function.name, function.parameters(), &case.args);
    let demand = printer.show(&case.demand);
    Counterexample {
        facts: vec![
            ("call".to_owned(), call.clone()),
            ("value".to_owned(), printer.show(&case.pure)),
            ("demand".to_owned(), demand.clone()),
            ("cost".to_owned(), case.outcome.cost.to_string()),
        ],
        replay: Some(Replay::Run { call, demand }),
    }
}

impl<'p> Claims<'p> {
    /// `None` if the function has no such claims, or no cost of its own since it takes a function.
    pub fn new(lab: &Lab<'p>, id: FunId) -> Option<Claims<'p>> {
        Claims::with_any_pragma(lab, id).filter(|claims| claims.count() > 0)
    }

    /// Like [`Self::new`], but a `requires` is enough.
    pub fn with_any_pragma(lab: &Lab<'p>, id: FunId) -> Option<Claims<'p>> {
        let function = &lab.subject.typed.functions[id.0];
        let claims = &function.claims;
        let core = lab.subject.core.written(id)?;
        let type_args = vec![Shape::ELEMENT; function.type_params.len()];
        Some(Claims {
            function,
            scope: claims.scope.as_ref()?,
            core,
            params: lab
                .shapes
                .params(lab.subject.core.function(core), &type_args),
            type_args,
            constants: constants(lab, id),
        })
    }

    pub fn test(&self, lab: &mut Lab<'p>, id: FunId) -> Vec<Finding> {
        let claims = &self.function.claims;
        let costs = claims.costs.iter().enumerate();
        let costs = costs.map(|(index, expr)| (Claim::Cost(id, index), "cost <=", expr));
        let ensures = claims.ensures.iter().enumerate();
        let ensures = ensures.map(|(index, expr)| (Claim::Ensures(id, index), "ensures", expr));
        let found = search::search(lab, self, 1.0);
        let finding =
            |((claim, keyword, expr), found): ((Claim, &str, &Expr), search::Findings)| Finding {
                claim,
                span: expr.span,
                title: format!(
                    "{}: {keyword} {}",
                    qualified(&self.function.name),
                    lab.subject.quote(expr.span)
                ),
                status: match found.counterexample {
                    Some(case) => Status::Refuted(self.describe(lab, &case)),
                    None => Status::of(found.tally, "`requires`"),
                },
            };
        costs.chain(ensures).zip(found).map(finding).collect()
    }

    fn describe(&self, lab: &Lab, case: &Case) -> Counterexample {
        let mut counterexample = describe_call(lab, self.function, case);
        if let Verdict::Bound { allowed, .. } = case.verdict {
            counterexample
                .facts
                .push(("bound".to_owned(), allowed.to_string()));
        } else {
            for (var, demand) in self.demands(&case.outcome.inputs) {
                if let Some(name) = &self.function.variables[var.0].name {
                    counterexample
                        .facts
                        .push((name.clone(), lab.subject.printer().show(demand)));
                }
            }
        }
        counterexample
    }

    fn arguments<'v>(&self, args: &'v [Value]) -> impl Iterator<Item = (VarId, &'v Value)> {
        self.function.params.iter().copied().zip(args)
    }

    fn demands<'v>(&self, inputs: &'v [Value]) -> impl Iterator<Item = (VarId, &'v Value)> {
        let demands = self.scope.demands.iter().zip(inputs);
        demands.filter_map(|(var, demand)| Some(((*var)?, demand)))
    }

    /// The preconditions that speak of the arguments alone, or else the others.
    fn requirements(&self, of_arguments: bool) -> impl Iterator<Item = &'p Expr> {
        let scope = self.scope;
        let is_late = move |var: &VarId| {
            [scope.out, scope.out_demand].contains(var) || scope.demands.contains(&Some(*var))
        };
        let requires = self.function.claims.requires.iter();
        requires.filter(move |expr| mentions(expr, &is_late) != of_arguments)
    }

    /// Whether a precondition speaks of the result or of a demand.
    pub fn constrains_the_call(&self) -> bool {
        self.requirements(false).next().is_some()
    }

    /// One for each claim; `None` if the demand fails a precondition.
    pub fn verdicts(
        &self,
        lab: &mut Lab<'p>,
        trial: &Trial,
        demand: &Value,
        outcome: &Outcome,
    ) -> Result<Option<Vec<Verdict>>, Stop> {
        let mut eval = |expr| {
            let results = [
                (self.scope.out, &trial.pure),
                (self.scope.out_demand, demand),
            ];
            let scope = self.demands(&outcome.inputs).chain(results);
            lab.interpreter
                .eval(expr, scope.chain(self.arguments(&trial.args)))
        };
        for requirement in self.requirements(false) {
            if !eval(requirement)?.is_true() {
                return Ok(None);
            }
        }
        let mut verdicts = Vec::new();
        for bound in &self.function.claims.costs {
            let (used, allowed) = (outcome.cost, eval(bound)?.number());
            verdicts.push(Verdict::Bound { used, allowed });
        }
        for fact in &self.function.claims.ensures {
            verdicts.push(Verdict::Truth(eval(fact)?.is_true()));
        }
        Ok(Some(verdicts))
    }

    /// Makes a comparison of a parameter with something else true by changing the parameter.
    fn satisfy(&self, lab: &mut Lab<'p>, requirement: &'p Expr, args: &mut [Value]) -> Option<()> {
        let (operands, offset) = match &requirement.kind {
            ExprKind::Logic(Logic::And, both) | ExprKind::Prim(Prim::And, both) => {
                both.iter()
                    .for_each(|part| _ = self.satisfy(lab, part, args));
                return None;
            }
            ExprKind::Logic(Logic::Eq, both) if both[0].ty == core::Type::BOOL => {
                return self.satisfy(lab, &both[0], args);
            }
            ExprKind::Logic(Logic::Eq | Logic::Le | Logic::Ge, both)
            | ExprKind::Prim(Prim::Eqb | Prim::Leb, both) => (both, 0),
            ExprKind::Logic(Logic::Lt, both) | ExprKind::Prim(Prim::Ltb, both) => (both, -1),
            ExprKind::Logic(Logic::Gt, both) => (both, 1),
            _ => return None,
        };
        if lab
            .interpreter
            .eval(requirement, self.arguments(args))
            .ok()?
            .is_true()
        {
            return None;
        }
        let param = |side: &Expr| match side.kind {
            ExprKind::Var(var) => self.function.params.iter().position(|param| *param == var),
            _ => None,
        };
        let left = param(&operands[0]).map(|position| (position, &operands[1], offset));
        let right = param(&operands[1]).map(|position| (position, &operands[0], -offset));
        let (position, other, offset) = left.or(right)?;
        args[position] = match lab.interpreter.eval(other, self.arguments(args)).ok()? {
            Value::Nat(n) => Value::Nat(n.saturating_add_signed(offset)),
            value => value,
        };
        Some(())
    }
}

impl<'p> Properties<'p> for Claims<'p> {
    fn params(&self) -> &[Shape] {
        &self.params
    }

    fn count(&self) -> usize {
        self.function.claims.costs.len() + self.function.claims.ensures.len()
    }

    fn admits(&self, lab: &mut Lab<'p>, args: &[Value]) -> Result<bool, Stop> {
        for requirement in self.requirements(true) {
            if !lab
                .interpreter
                .eval(requirement, self.arguments(args))?
                .is_true()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn evaluate(&self, lab: &mut Lab<'p>, args: Vec<Value>) -> Result<Trial, Stop> {
        call(lab, self.core, &self.type_args, args)
    }

    fn judge(&self, lab: &mut Lab<'p>, trial: &Trial, demand: &Value) -> Result<Judgement, Stop> {
        let outcome = trial.outcome(lab, demand)?;
        let verdicts = self
            .verdicts(lab, trial, demand, &outcome)?
            .unwrap_or_default();
        Ok(Judgement { outcome, verdicts })
    }

    fn repair(&self, lab: &mut Lab<'p>, args: &mut [Value]) {
        for requirement in self.requirements(true) {
            self.satisfy(lab, requirement, args);
        }
    }

    fn constants(&self) -> &[u64] {
        &self.constants
    }
}

/// Whether `expr` uses a variable that `test` accepts.
pub fn mentions(expr: &Expr, test: &impl Fn(&VarId) -> bool) -> bool {
    visit::subterms(expr).any(|part| matches!(&part.kind, ExprKind::Var(var) if test(var)))
}

/// The numerals above 1 in a function's claims, in its body and in all that these call.
pub fn constants(lab: &Lab, id: FunId) -> Vec<u64> {
    let functions = &lab.subject.typed.functions;
    let mut waiting = Vec::from_iter(visit::claims(&functions[id.0]));
    waiting.push(&functions[id.0].body);
    let mut seen = BTreeSet::from([id]);
    let mut constants = BTreeSet::new();
    while let Some(expr) = waiting.pop() {
        visit::subterms(expr).for_each(|part| match &part.kind {
            ExprKind::Nat(n) => _ = constants.insert(*n),
            ExprKind::Call(callee, ..) if seen.insert(*callee) => {
                waiting.push(&functions[callee.0].body)
            }
            ExprKind::Match(matching) => {
                let rows = matching.rows.iter();
                let mut patterns =
                    Vec::from_iter(rows.flat_map(|row| row.alternatives.iter().flatten()));
                while let Some(pattern) = patterns.pop() {
                    match pattern {
                        Pattern::Nat(n) => _ = constants.insert(*n),
                        Pattern::Con(_, inner) | Pattern::Or(inner) => patterns.extend(inner),
                        Pattern::As(inner, _) => patterns.push(inner),
                        Pattern::Wild | Pattern::Var(_) => {}
                    }
                }
            }
            _ => {}
        });
    }
    constants.split_off(&2).into_iter().collect()
}
