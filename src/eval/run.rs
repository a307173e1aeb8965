//! One call as a user writes it, evaluated under a demand as a user writes it.

use super::backward::Outcome;
use super::demands::Demand;
use super::entry::{Entry, entry, is_data};
use super::error::Watch;
use super::error::{RunError, Stop};
use super::forward::{Cell, Evaluator};
use super::print::Printer;
use super::pure::Interpreter;
use super::story::Line;
use super::value::{Layer, Value};
use crate::core::tree as core;
use crate::diagnostic::Span;
use crate::front::{self, Call};
use crate::typed::tree::{Pattern, Program};
use crate::typed::types::CtorId;

pub struct Request<'a> {
    pub call: &'a Call,
    /// `None` demands everything.
    pub demand: Option<&'a front::Demand>,
    pub max_steps: u64,
    pub story: bool,
}

pub struct Run {
    /// The one that was run, which may have more types than the source's.
    pub program: core::Program,
    /// The names of the parameters that the outcome has inputs for.
    pub params: Vec<Option<String>>,
    /// The exact approximation of the result.
    pub value: Value,
    /// Why the value has only the demanded parts, if the rest could not be computed.
    pub cut_short: Option<Stop>,
    pub demand: Value,
    pub outcome: Outcome,
    /// Empty unless it was asked for.
    pub story: Vec<Line>,
}

pub fn run(typed: &Program, program: &core::Program, request: &Request) -> Result<Run, RunError> {
    let call = request.call;
    let Entry {
        program,
        function,
        type_args,
        arguments,
    } = entry(typed, program, call)?;
    let mut evaluator = Evaluator::new(&program, request.max_steps);
    evaluator.watch = Watch::Computed;
    let evaluated = if let Some(arguments) = arguments {
        let args = lazy_arguments(&mut evaluator, arguments, program.function(function))?;
        evaluator.call(function, &args)?
    } else {
        let args = call.args.iter().filter(|arg| is_data(arg));
        let args = args.map(|arg| Interpreter::new(typed, request.max_steps).eval(arg, []));
        let args = args.collect::<Result<Vec<_>, _>>()?;
        let type_args = type_args.iter().map(|ty| evaluator.shapes.of(ty, &[]));
        evaluator.apply(function, &type_args.collect::<Vec<_>>(), &args)?
    };
    let demand = match request.demand {
        Some(demand) => fit(&mut evaluator, demand, evaluated.result)?,
        None => evaluator.read(evaluated.result)?,
    };
    let (mut outcome, story) =
        if demand.is_undefined() && !matches!(evaluated.result, Cell::Thunk(_)) {
            // Nothing is asked of the call, so it stays suspended.
            let inputs = evaluator.export_inputs(&evaluated, std::iter::repeat(Demand::LEAST))?;
            (Outcome { cost: 0, inputs }, Vec::new())
        } else if request.story {
            evaluator.story(&evaluated, &demand)?
        } else {
            (evaluator.demand(&evaluated, &demand)?, Vec::new())
        };
    let (value, cut_short) = match request.demand.map(|_| evaluator.read(evaluated.result)) {
        None => (demand.clone(), None),
        Some(Ok(value)) => (value, None),
        Some(Err(stop)) => (
            demand.rewrite(|part| part.is_undefined().then_some(Value::ELIDED)),
            Some(stop),
        ),
    };
    let function = program.function(function);
    let params = Vec::from_iter(
        function
            .parameters()
            .filter(|param| !param.is_added(program.dialect)),
    );
    outcome.inputs.truncate(params.len());
    Ok(Run {
        params: params.iter().map(|param| param.name.clone()).collect(),
        program: program.clone().into_owned(),
        value,
        cut_short,
        demand,
        outcome,
        story,
    })
}

/// The parts of what `arguments` gives, each suspended if that parameter of `callee` is.
fn lazy_arguments(
    evaluator: &mut Evaluator,
    arguments: core::FunId,
    callee: &core::Function,
) -> Result<Vec<Cell>, Stop> {
    let mut rest = evaluator.call(arguments, &[])?.result;
    let mut part = |cell: Cell, position: usize| {
        let mut parts = Vec::new();
        evaluator.unfold(cell, &mut parts).map(|_| parts[position])
    };
    let mut args = Vec::new();
    for param in callee.parameters() {
        let first = part(rest, 0)?;
        args.push(if param.ty.is_thunk() {
            first
        } else {
            part(first, 0)?
        });
        rest = part(rest, 1).and_then(|thunk| part(thunk, 0))?;
    }
    Ok(args)
}

/// The approximation of a result that a demand describes. `_` alone is `Undefined` at any type.
fn fit(evaluator: &mut Evaluator, demand: &front::Demand, result: Cell) -> Result<Value, RunError> {
    if matches!(demand.pattern, Pattern::Wild) {
        return Ok(Value::UNDEFINED);
    }
    let mut spans = demand.spans.iter();
    let mut parts = Vec::new();
    Value::try_unfold((&demand.pattern, result), |(pattern, cell), seeds| {
        if matches!(pattern, Pattern::Wild) {
            spans.next();
            return Ok(Layer::Done(evaluator.export(cell, Demand::LEAST)?));
        }
        parts.clear();
        let layer = evaluator.unfold(cell, &mut parts)?;
        if matches!(layer, Layer::Con(CtorId::THUNK)) {
            seeds.push((pattern, parts[0]));
            return Ok(layer);
        }
        let span = spans.next().copied().unwrap_or_default();
        match (pattern, &layer) {
            (Pattern::Con(asked, inner), Layer::Con(ctor)) if asked == ctor => {
                seeds.extend(inner.iter().zip(parts.iter().copied()));
            }
            (_, Layer::Done(Value::Nat(n))) if describes(pattern, *n, &mut spans) => {}
            _ => {
                let printer = Printer::new(evaluator.program);
                let [found, value] = [cell, result]
                    .map(|cell| printer.show(&evaluator.glimpse(cell, Evaluator::unfold)));
                return Err(RunError::Mismatch { span, found, value });
            }
        }
        Ok(layer)
    })
}

/// Whether a pattern such as `3` or `S _` fits a number. It takes the spans of its inner nodes.
fn describes(pattern: &Pattern, n: u64, spans: &mut std::slice::Iter<Span>) -> bool {
    match pattern {
        Pattern::Nat(asked) => *asked == n,
        Pattern::Con(CtorId::SUCC, inner) => {
            spans.next();
            n > 0 && describes(&inner[0], n - 1, spans)
        }
        _ => matches!(pattern, Pattern::Wild),
    }
}
