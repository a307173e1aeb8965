//! What must hold of every program, checked without Rocq.

use demandgen::core::tree::{Program, Value};
use fastrand::Rng;

use crate::machine::{self, Call, Outcome};
use crate::partial::Partial;
use crate::subject::{Case, Subject};

const CALLS_PER_FUNCTION: usize = 3;
/// The one refusal that a generated program may get, as about one in ten thousand does.
pub const NESTED_POLYMORPHISM: &str = "polymorphic recursion inside another recursion";

#[derive(Debug)]
pub struct Failure {
    /// Shrinking keeps to failures of one kind.
    pub kind: String,
    pub detail: String,
}

impl Failure {
    pub fn new(kind: &str, detail: impl Into<String>) -> Failure {
        Failure {
            kind: kind.to_owned(),
            detail: detail.into(),
        }
    }
}

fn require(holds: bool, kind: &str, detail: impl FnOnce() -> String) -> Result<(), Failure> {
    if holds {
        Ok(())
    } else {
        Err(Failure::new(kind, detail()))
    }
}

pub fn load(name: &str, text: &str) -> Result<Subject, Failure> {
    Subject::load(name, text).map_err(|error| {
        let title = error.lines().next().unwrap_or_default().split('`').next();
        Failure::new(
            &format!("{name} is refused: {}", title.unwrap_or_default()),
            &error,
        )
    })
}

/// Returns how many pairs of a call and a demand were compared.
pub fn check(name: &str, text: &str) -> Result<usize, Failure> {
    let subject = match load(name, text) {
        Err(failure) if failure.kind.contains(NESTED_POLYMORPHISM) => return Ok(0),
        other => other?,
    };
    well_formed(&subject.core)?;
    let printed = subject.printed();
    // The calculus has no binary numbers, givens or measures.
    let is_plain = !subject.program().has_foreign_types()
        && subject.program().givens.0.is_empty()
        && subject
            .program()
            .functions
            .iter()
            .all(|function| function.descent.is_none());
    let again = is_plain.then(|| load("Core.lzy", &printed)).transpose()?;
    let (program, mut rng) = (subject.program(), Rng::with_seed(0));
    let cases = subject.cases(CALLS_PER_FUNCTION, &mut rng);
    for case in &cases {
        let ty = case.call.result_type(program);
        let [a, b] = [0.2, 0.5].map(|odds| case.value.pruned(program, &ty, odds, &mut rng));
        let demands = [a.join(&b), a, b, case.value.clone()];
        let mut outcomes = Vec::new();
        for demand in &demands {
            let outcome = agreed(&subject, case, demand)?;
            again
                .iter()
                .try_for_each(|again| round_trip(&subject, again, case, demand, &outcome))?;
            outcomes.push(outcome);
        }
        lemmas(&outcomes, &case.call.args).map_err(|kind| {
            let calls = demands
                .iter()
                .map(|each| subject.describe(&case.call, each));
            Failure::new(
                kind,
                format!("{:#?}\n{outcomes:#?}", calls.collect::<Vec<_>>()),
            )
        })?;
    }
    Ok(4 * cases.len())
}

/// What both evaluators say.
fn agreed(subject: &Subject, case: &Case, demand: &Partial) -> Result<Outcome, Failure> {
    let (program, call) = (subject.program(), || subject.describe(&case.call, demand));
    let expected = machine::measure(program, &case.call, demand).expect("less than the whole");
    let (value, found) = subject
        .measure(&case.call, demand)
        .map_err(|error| Failure::new("the demand evaluator stops", call() + "\n" + &error))?;
    require(value == case.value, "the values differ", || {
        format!(
            "{}\n{} against {}",
            call(),
            case.value.text(program),
            value.text(program)
        )
    })?;
    require(found == expected, "the evaluators disagree", || {
        let show = |outcome: &Outcome| {
            let inputs: Vec<_> = outcome
                .inputs
                .iter()
                .map(|each| each.text(program))
                .collect();
            format!("cost {}, inputs {inputs:?}", outcome.cost)
        };
        format!(
            "{}\nheap machine: {}\ndemand evaluator: {}",
            call(),
            show(&expected),
            show(&found)
        )
    })?;
    Ok(found)
}

/// `outcomes` are those of the join of two demands, of each of them, and of the whole result.
fn lemmas(outcomes: &[Outcome], args: &[Partial]) -> Result<(), &'static str> {
    let [joined, a, b, whole] = outcomes else {
        panic!("four outcomes");
    };
    let all_below = |xs: &[Partial], ys: &[Partial]| xs.iter().zip(ys).all(|(x, y)| x.is_below(y));
    let below = |x: &Outcome, y: &Outcome| x.cost <= y.cost && all_below(&x.inputs, &y.inputs);
    let join: Vec<_> = a
        .inputs
        .iter()
        .zip(&b.inputs)
        .map(|(x, y)| x.join(y))
        .collect();
    if !outcomes.iter().all(|each| all_below(&each.inputs, args)) {
        Err("totality fails")
    } else if !(below(a, joined) && below(b, joined) && below(joined, whole)) {
        Err("monotonicity fails")
    } else if joined.inputs != join || joined.cost > a.cost + b.cost {
        Err("the join homomorphism fails")
    } else {
        Ok(())
    }
}

/// The printed core, read as a source, has the same outcome.
fn round_trip(
    subject: &Subject,
    again: &Subject,
    case: &Case,
    demand: &Partial,
    outcome: &Outcome,
) -> Result<(), Failure> {
    let types: Vec<_> = subject
        .declared_types()
        .into_iter()
        .zip(again.declared_types())
        .collect();
    let all = |values: &[Partial]| values.iter().map(|each| each.retyped(&types)).collect();
    // The type checker may split a mutual fixpoint and reorder its members.
    let mut printed: Vec<_> = again.roots().into_iter().flatten().collect();
    printed.sort_by_key(|id| again.program().functions[id.0].span);
    let mut functions = subject.roots().into_iter().zip(printed);
    let function = functions.find(|(source, _)| *source == Some(case.call.function));
    let call = Call {
        function: function.expect("each root is printed").1,
        type_args: case.call.type_args.clone(),
        args: all(&case.call.args),
    };
    let expected = Outcome {
        cost: outcome.cost,
        inputs: all(&outcome.inputs),
    };
    let found = again
        .measure(&call, &demand.retyped(&types))
        .map(|(_, found)| found);
    require(
        found.as_ref() == Ok(&expected),
        "the printed core differs",
        || {
            format!(
                "{}\n{expected:?}\n{found:?}",
                subject.describe(&case.call, demand)
            )
        },
    )
}

/// What the translation to Rocq relies on: types fit, and each group follows those that it calls.
fn well_formed(core: &Program) -> Result<(), Failure> {
    let mut known = vec![false; core.functions.len()];
    let mut result = Ok(());
    for group in &core.groups {
        let members = || group.roots.iter().chain(&group.nested);
        members().for_each(|id| known[id.0] = true);
        for &id in members() {
            let function = core.function(id);
            function.body.each_call(&mut |call| {
                let types: Vec<_> = call
                    .args
                    .iter()
                    .map(|arg| function.value_type(arg))
                    .collect();
                let mut fixed = function.params[..function.fixed].iter().zip(&call.args);
                let keeps = call.function != id || fixed.all(|(p, arg)| *arg == Value::Var(*p));
                if !(known[call.function.0] && keeps && types == core.argument_types(call)) {
                    result = Err(Failure::new(
                        "a call in the core is wrong",
                        format!("{call:?}"),
                    ));
                }
            });
            let closed = function
                .body
                .free_variables()
                .iter()
                .all(|v| function.params.contains(v));
            let ty = core.block_type(function, &function.body);
            let fits = closed && ty.is_none_or(|ty| ty == function.result);
            require(fits, "a function in the core is wrong", || {
                format!("{function:?}")
            })?;
        }
    }
    result
}
