//! Warnings about claims that may say nothing, because no case was found to which they apply.

use std::cell::LazyCell;
use std::rc::Rc;

use super::claims::{self, Claims};
use super::inputs::random::{Generator, Order, Style};
use super::inputs::space::Space;
use super::lab::{Lab, Settings};
use super::properties::{Judgement, Properties, Trial, Verdict};
use super::search;
use super::subject::Subject;
use super::tally::Obstacle;
use super::traces::{Operation, Structure, makes_first_version};
use crate::diagnostic::Diagnostic;
use crate::eval::{Outcome, Shape, Shapes, Stop, Value, qualified, translated};
use crate::typed::tree::{FunId, Function};
use crate::typed::types::Type;

/// Each round's share of the work of a search, and whether it tries inputs as long as the
/// program's numerals. Most witnesses come in the first; a share of 1 is what `check` spends.
const ROUNDS: [(f64, bool); 4] = [(0.005, false), (0.1, true), (1.0, false), (1.0, true)];
/// No input is built to a greater length than this.
const MAX_LENGTH: u64 = 10_000;
const MAX_NUMERALS: usize = 8;

/// Warns of each claim for which no case is found. It searches only if the program has a `requires`
/// or an `invariant`, and then needs [`crate::stack::on_large_stack`].
pub fn vacuous(subject: Subject) -> Vec<Diagnostic> {
    let mut space: Option<Space> = None;
    let mut lab: Option<Lab> = None;
    let shapes = LazyCell::new(|| Rc::new(Shapes::new(&subject.core.data)));
    let new_lab = || Lab::new(subject, Settings::default());
    let mut warnings = Vec::new();
    for id in translated(subject.typed) {
        let function = &subject.typed.functions[id.0];
        let claims = &function.claims;
        let mut stated = (claims.costs.iter().chain(&claims.ensures)).chain(&claims.amortized);
        let Some(claim) = stated.next() else { continue };
        let space = space.get_or_insert_with(|| Space::new(subject, shapes.clone()));
        if let Some(param) = empty_param(space, &shapes, function) {
            let name = qualified(&function.name);
            warnings.push(
                Diagnostic::warning(format!("the claims about `{name}` may say nothing"))
                    .label(claim.span, format!("no value was found for `{param}`"))
                    .hint("any claim is true of a function with a parameter of an empty type"),
            );
        } else if !claims.requires.is_empty() {
            warnings.extend(unmet_requires(lab.get_or_insert_with(new_lab), id));
        }
    }
    if let Some(warning) = no_first_version(subject) {
        warnings.push(warning);
    } else if subject.typed.invariant.is_some() {
        warnings.extend(unmet_invariant(lab.get_or_insert_with(new_lab)));
    }
    warnings
}

/// The name of the first parameter whose type has no values.
fn empty_param<'p>(space: &mut Space, shapes: &Shapes, function: &'p Function) -> Option<&'p str> {
    let type_args = vec![Shape::ELEMENT; function.type_params.len()];
    let mut params = function.params.iter().map(|p| &function.variables[p.0]);
    let empty = params.find(|param| {
        !matches!(param.ty, Type::Fun(..)) && !space.is_inhabited(shapes.of(&param.ty, &type_args))
    })?;
    Some(empty.name.as_deref().unwrap_or("_"))
}

fn unmet_requires(lab: &mut Lab, id: FunId) -> Option<Diagnostic> {
    let claims = Claims::new(lab, id)?;
    if obstacle(lab, Goal::Admitted(&claims), claims.constants())? != Obstacle::Preconditions {
        return None;
    }
    let name = qualified(&claims.function.name);
    let (first, others) = claims.function.claims.requires.split_first()?;
    let warning = Diagnostic::warning(format!("the claims about `{name}` may say nothing"))
        .label(first.span, "no input was found that meets this")
        .hint("if no input meets the `requires`, any claim under them can be proved");
    Some(others.iter().fold(warning, |warning, other| {
        warning.label(other.span, "together with this")
    }))
}

fn no_first_version(subject: Subject) -> Option<Diagnostic> {
    let typed = subject.typed;
    let operations = typed.operations();
    let budget = typed.functions[operations.first()?.0]
        .claims
        .amortized
        .as_ref()?;
    let begins = operations.iter().any(|id| makes_first_version(typed, *id));
    (!begins).then(|| {
        Diagnostic::warning("the amortized claims say nothing, since no trace can begin")
            .label(budget.span, "no operation makes a first version")
            .hint("give a function such as `empty` an `amortized` claim")
    })
}

fn unmet_invariant(lab: &mut Lab) -> Option<Diagnostic> {
    let typed = lab.subject.typed;
    let structure = Structure::new(lab, Shape::NAT)?;
    let mut names = Vec::new();
    for operation in &structure.operations {
        if makes_first_version(typed, operation.id) {
            let constants = claims::constants(lab, operation.id);
            match obstacle(lab, Goal::Invariant(operation), &constants)? {
                Obstacle::Limits => return None,
                Obstacle::NoValues => {}
                Obstacle::Preconditions => names.push(qualified(&operation.function.name)),
            }
        }
    }
    let (span, makers) = (typed.invariant.as_ref()?.span, names.join("` or `"));
    (!names.is_empty()).then(|| {
        Diagnostic::warning("the amortized claims may say nothing")
            .label(span, "no first version was found that meets this")
            .hint(format!("the operations' theorems assume the invariant, so it must hold of what `{makers}` makes"))
    })
}

/// Why no witness was found; `None` if one was.
fn obstacle<'p>(lab: &mut Lab<'p>, goal: Goal<'_, 'p>, constants: &[u64]) -> Option<Obstacle> {
    let mut obstacle = None;
    for (share, by_numerals) in ROUNDS {
        let lengths = if by_numerals { constants } else { &[] };
        let params = goal.params().iter();
        let known = params
            .map(|param| as_long_as(lab, *param, lengths))
            .collect();
        let witness = Witness {
            goal,
            constants,
            known,
        };
        obstacle = Some(
            search::explore(lab, &witness, share)
                .pop()?
                .tally
                .obstacle()?,
        );
    }
    obstacle
}

/// Values of these lengths, and one longer.
fn as_long_as(lab: &mut Lab, shape: Shape, lengths: &[u64]) -> Vec<Value> {
    let mut values = Vec::new();
    let lengths = lengths.iter().filter(|length| **length <= MAX_LENGTH);
    for &length in lengths.rev().take(MAX_NUMERALS) {
        for size in [length as usize, length as usize + 1] {
            let mut generator = Generator::new(Style::regular(size, Order::Ascending, 0), &[]);
            if lab.space.grows(shape) {
                values.extend(generator.value(lab, shape, size));
            }
        }
    }
    values
}

#[derive(Clone, Copy)]
enum Goal<'s, 'p> {
    /// A case that meets a function's `requires`.
    Admitted(&'s Claims<'p>),
    /// Arguments on which an operation makes a version that meets the invariant.
    Invariant(&'s Operation<'p>),
}

impl<'s> Goal<'s, '_> {
    fn params(self) -> &'s [Shape] {
        match self {
            Goal::Admitted(claims) => claims.params(),
            Goal::Invariant(operation) => &operation.params,
        }
    }
}

/// The property that nothing meets the goal, so that a search stops at the first case that does.
struct Witness<'s, 'p> {
    goal: Goal<'s, 'p>,
    constants: &'s [u64],
    /// For each parameter.
    known: Vec<Vec<Value>>,
}

impl<'p> Properties<'p> for Witness<'_, 'p> {
    fn params(&self) -> &[Shape] {
        self.goal.params()
    }

    fn count(&self) -> usize {
        1
    }

    fn admits(&self, lab: &mut Lab<'p>, args: &[Value]) -> Result<bool, Stop> {
        match self.goal {
            Goal::Admitted(claims) => claims.admits(lab, args),
            Goal::Invariant(_) => Ok(true),
        }
    }

    fn evaluate(&self, lab: &mut Lab<'p>, args: Vec<Value>) -> Result<Trial, Stop> {
        match self.goal {
            Goal::Admitted(claims) if claims.constrains_the_call() => claims.evaluate(lab, args),
            // The arguments are the witness, however long the call would take.
            Goal::Admitted(_) => Ok(Trial {
                args,
                call: None,
                exact: Value::Nat(0),
                pure: Value::Nat(0),
            }),
            Goal::Invariant(operation) => {
                claims::call(lab, operation.core, &operation.type_args, args)
            }
        }
    }

    fn judge(&self, lab: &mut Lab<'p>, trial: &Trial, demand: &Value) -> Result<Judgement, Stop> {
        let is_met = match self.goal {
            Goal::Admitted(claims) => {
                !claims.constrains_the_call()
                    || !claims.judge(lab, trial, demand)?.verdicts.is_empty()
            }
            Goal::Invariant(operation) => {
                let mut is_met = false;
                for version in operation.versions_in(&trial.exact) {
                    is_met |= lab.interpreter.invariant(&version.pure())?;
                }
                is_met
            }
        };
        Ok(Judgement {
            outcome: Outcome {
                cost: 0,
                inputs: Vec::new(),
            },
            verdicts: Vec::from_iter(is_met.then_some(Verdict::Truth(false))),
        })
    }

    fn takes_demands(&self) -> bool {
        matches!(self.goal, Goal::Admitted(claims) if claims.constrains_the_call())
    }

    fn repair(&self, lab: &mut Lab<'p>, args: &mut [Value]) {
        if let Goal::Admitted(claims) = self.goal {
            claims.repair(lab, args);
        }
    }

    fn constants(&self) -> &[u64] {
        self.constants
    }

    fn known_values(&self, param: usize) -> &[Value] {
        &self.known[param]
    }
}
