//! The obligations of the reverse physicist's method, as properties to test on versions that meet
//! the invariant: those that traces reached, and others.

use super::claims;
use super::inputs::variants;
use super::lab::Lab;
use super::properties::{Case, Judgement, Properties, Trial, Verdict};
use super::report::{Claim, Counterexample, Finding, Status};
use super::search;
use super::traces::{Operation, Structure};
use crate::core::tree::CtorId;
use crate::eval::{Shape, Stop, Value, qualified};

/// Each obligation gets this share of the work of a search.
const SHARE: f64 = 0.6;

/// Tests every obligation that the file's potential and invariant give.
pub fn test<'p>(lab: &mut Lab<'p>, structure: &Structure<'p>, reached: &[Value]) -> Vec<Finding> {
    let typed = lab.subject.typed;
    let mut obligations = Vec::new();
    if let Some(spec) = &typed.invariant {
        for operation in structure
            .operations
            .iter()
            .filter(|o| !o.outputs.is_empty())
        {
            let title = format!(
                "{}: keeps the invariant",
                qualified(&operation.function.name)
            );
            obligations.push((
                Kind::Keeps(operation),
                Claim::KeepsInvariant(operation.id),
                spec.span,
                title,
            ));
        }
    }
    if let Some(spec) = &typed.potential {
        let mut operations = structure.operations.iter();
        if operations.any(|o| o.outputs.len() > 1 && o.has_strict_output()) {
            let title = "potential: is 0 at the least approximation".to_owned();
            obligations.push((Kind::Zero, Claim::PotentialZero, spec.span, title));
        }
        let title = "potential: is subadditive under lub".to_owned();
        obligations.push((Kind::Subadditive, Claim::Subadditive, spec.span, title));
        for operation in &structure.operations {
            let (name, span) = (qualified(&operation.function.name), operation.budget.span);
            let budget = lab.subject.quote(span);
            let title =
                format!("{name}: potential of inputs + cost <= {budget} + potential of output");
            obligations.push((
                Kind::Inequality(operation),
                Claim::Inequality(operation.id),
                span,
                title,
            ));
            if operation.outputs.len() == 1 && operation.has_strict_output() {
                let title = format!(
                    "{name}: potential of inputs + cost <= {budget} if the result is unused"
                );
                obligations.push((
                    Kind::Unused(operation),
                    Claim::Unused(operation.id),
                    span,
                    title,
                ));
            }
        }
    }
    let mut findings = Vec::new();
    for (kind, claim, span, title) in obligations {
        let constants = kind
            .operation()
            .map_or_else(Vec::new, |o| claims::constants(lab, o.id));
        let obligation = Obligation {
            kind,
            version: [structure.shape],
            reached,
            constants,
        };
        for found in search::search(lab, &obligation, SHARE) {
            let status = match found
                .counterexample
                .map(|case| obligation.describe(lab, &case))
            {
                Some(Ok(counterexample)) => Status::Refuted(counterexample),
                _ => Status::of(found.tally, "the invariant"),
            };
            findings.push(Finding {
                claim,
                span,
                title: title.clone(),
                status,
            });
        }
    }
    findings
}

#[derive(Clone, Copy)]
enum Kind<'s, 'p> {
    Keeps(&'s Operation<'p>),
    Inequality(&'s Operation<'p>),
    /// A version that nobody uses has no potential, but is evaluated all the same.
    Unused(&'s Operation<'p>),
    Zero,
    /// Its demands are on a pair of the same version twice.
    Subadditive,
}

impl<'s, 'p> Kind<'s, 'p> {
    fn operation(self) -> Option<&'s Operation<'p>> {
        match self {
            Kind::Keeps(operation) | Kind::Inequality(operation) | Kind::Unused(operation) => {
                Some(operation)
            }
            Kind::Zero | Kind::Subadditive => None,
        }
    }
}

struct Obligation<'s, 'p> {
    kind: Kind<'s, 'p>,
    version: [Shape; 1],
    reached: &'s [Value],
    constants: Vec<u64>,
}

/// The sum over versions, each with a demand on it.
fn potential<'v>(
    lab: &mut Lab,
    demands: impl IntoIterator<Item = (&'v Value, &'v Value)>,
) -> Result<u64, Stop> {
    demands
        .into_iter()
        .try_fold(0u64, |sum, (version, demand)| {
            Ok(sum.saturating_add(lab.interpreter.potential(version, demand)?))
        })
}

impl<'p> Obligation<'_, 'p> {
    fn is_version(&self, param: usize) -> bool {
        self.kind
            .operation()
            .is_none_or(|operation| operation.inputs.contains(&param))
    }

    /// The potential of the demands on the input versions, the budget, and the potential of the
    /// demands on the output versions.
    fn terms(
        &self,
        lab: &mut Lab<'p>,
        operation: &Operation<'p>,
        args: &[Value],
        (inputs, result, output): (&[Value], &Value, &Value),
    ) -> Result<[u64; 3], Stop> {
        let outputs = operation
            .demanded(result, output)
            .filter(|_| self.takes_demands());
        Ok([
            potential(
                lab,
                operation
                    .inputs
                    .iter()
                    .map(|position| (&args[*position], &inputs[*position])),
            )?,
            operation.budget(lab, args)?,
            potential(lab, outputs)?,
        ])
    }

    fn describe(&self, lab: &mut Lab<'p>, case: &Case) -> Result<Counterexample, Stop> {
        let printer = lab.subject.printer();
        let mut measured = |label: &str, version: usize, demand: &Value| {
            let potential = lab.interpreter.potential(&case.args[version], demand)?;
            Ok((
                label.to_owned(),
                format!("{}, of potential {potential}", printer.show(demand)),
            ))
        };
        let version = |case: &Case| ("version".to_owned(), printer.show(&case.args[0]));
        let facts = match self.kind {
            Kind::Zero => vec![version(case), measured("demand", 0, &case.demand)?],
            Kind::Subadditive => {
                let (a, b) = (&case.demand.fields()[0], &case.demand.fields()[1]);
                vec![
                    version(case),
                    measured("a", 0, a)?,
                    measured("b", 0, b)?,
                    measured("lub a b", 0, &a.lub(b))?,
                ]
            }
            Kind::Keeps(operation) => {
                let mut facts = claims::describe_call(lab, operation.function, case).facts;
                facts.truncate(2);
                facts
            }
            Kind::Inequality(operation) | Kind::Unused(operation) => {
                let inputs = &case.outcome.inputs;
                let mut facts = Vec::new();
                for position in &operation.inputs {
                    let name =
                        &operation.function.variables[operation.function.params[*position].0].name;
                    facts.push(measured(
                        &format!("{}D", name.as_deref().unwrap_or("_")),
                        *position,
                        &inputs[*position],
                    )?);
                }
                let [before, budget, after] = self.terms(
                    lab,
                    operation,
                    &case.args,
                    (inputs, &case.pure, &case.demand),
                )?;
                let cost = case.outcome.cost;
                let sums = format!(
                    "potential {before} + cost {cost} > budget {budget} + potential {after}"
                );
                facts.push(("so".to_owned(), sums));
                let mut counterexample = claims::describe_call(lab, operation.function, case);
                counterexample.facts.extend(facts);
                return Ok(counterexample);
            }
        };
        Ok(Counterexample {
            facts,
            replay: None,
        })
    }
}

impl<'p> Properties<'p> for Obligation<'_, 'p> {
    fn params(&self) -> &[Shape] {
        self.kind
            .operation()
            .map_or(&self.version, |operation| &operation.params)
    }

    fn count(&self) -> usize {
        1
    }

    fn admits(&self, lab: &mut Lab<'p>, args: &[Value]) -> Result<bool, Stop> {
        for (position, arg) in args.iter().enumerate() {
            if self.is_version(position) && !lab.interpreter.invariant(arg)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn evaluate(&self, lab: &mut Lab<'p>, args: Vec<Value>) -> Result<Trial, Stop> {
        if let Some(operation) = self.kind.operation() {
            return claims::call(lab, operation.core, &operation.type_args, args);
        }
        let exact = lab.shapes.exact(&args[0], self.version[0]);
        lab.count(3 * exact.parts().count());
        let exact = match self.kind {
            Kind::Zero => exact,
            _ => Value::con(CtorId::PAIR, [exact.clone(), exact]),
        };
        Ok(Trial {
            pure: args[0].clone(),
            args,
            call: None,
            exact,
        })
    }

    fn takes_demands(&self) -> bool {
        matches!(self.kind, Kind::Inequality(_) | Kind::Subadditive)
    }

    fn judge(&self, lab: &mut Lab<'p>, trial: &Trial, demand: &Value) -> Result<Judgement, Stop> {
        let outcome = trial.outcome(lab, demand)?;
        let verdict = match self.kind {
            Kind::Keeps(operation) => {
                let mut kept = true;
                for version in operation.versions_in(&trial.exact) {
                    kept &= lab.interpreter.invariant(&version.pure())?;
                }
                Verdict::Truth(kept)
            }
            Kind::Inequality(operation) | Kind::Unused(operation) => {
                let [before, budget, after] = self.terms(
                    lab,
                    operation,
                    &trial.args,
                    (&outcome.inputs, &trial.pure, demand),
                )?;
                Verdict::Bound {
                    used: before.saturating_add(outcome.cost),
                    allowed: budget.saturating_add(after),
                }
            }
            Kind::Zero => Verdict::Truth(lab.interpreter.potential(&trial.pure, demand)? == 0),
            Kind::Subadditive => {
                let both = demand.fields();
                Verdict::Truth(
                    potential(lab, [(&trial.pure, &both[0].lub(&both[1]))])?
                        <= potential(lab, both.iter().map(|demand| (&trial.pure, demand)))?,
                )
            }
        };
        Ok(Judgement {
            outcome,
            verdicts: vec![verdict],
        })
    }

    fn repair(&self, lab: &mut Lab<'p>, args: &mut [Value]) {
        for (position, arg) in args.iter_mut().enumerate() {
            if self.is_version(position) {
                let candidates = [arg.clone()].into_iter();
                let mut candidates =
                    candidates.chain(variants::recounted(&lab.subject.core.data, arg));
                if let Some(found) =
                    candidates.find(|value| lab.interpreter.invariant(value) == Ok(true))
                {
                    *arg = found;
                }
            }
        }
    }

    fn constants(&self) -> &[u64] {
        &self.constants
    }

    fn known_values(&self, param: usize) -> &[Value] {
        if self.is_version(param) {
            self.reached
        } else {
            &[]
        }
    }
}
