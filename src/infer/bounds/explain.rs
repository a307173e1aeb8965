//! What is said about a function's bounds: where each is met, and what is in the way of one.

use super::samples::{Sample, Samples};
use crate::check::inputs::space;
use crate::check::{Subject, claims};
use crate::eval::{Event, Line};
use crate::infer::polynomial::Polynomial;
use crate::infer::report::{Obstacle, Witness};
use crate::typed::tree::{ExprKind, FunId};
use crate::typed::visit;

/// The size of an input that is large enough to convince and small enough to read.
const READABLE: u64 = 9;

/// Of the inputs that are short to write, one that comes nearest to the bound.
pub fn witness(
    subject: Subject,
    id: FunId,
    samples: &Samples,
    bound: &Polynomial,
) -> Option<Witness> {
    let merit = |(sizes, sample): &(&Vec<u64>, &Sample)| {
        let size =
            space::size(&sample.args) + space::size(std::slice::from_ref(&sample.demand)) / 4;
        let share = 20 * (sample.cost + 1) / bound.value(sizes).saturating_add(1);
        (
            size <= 2 * READABLE,
            sample.cost.min(4),
            share,
            sample.cost.min(READABLE - 3),
            std::cmp::Reverse(size),
        )
    };
    let (sizes, sample) = samples.worst.iter().max_by_key(merit)?;
    let (printer, function) = (subject.printer(), &subject.typed.functions[id.0]);
    Some(Witness {
        call: printer.call(&function.name, function.parameters(), &sample.args),
        demand: printer.show(&sample.demand),
        cost: sample.cost,
        bound: bound.value(sizes),
    })
}

/// Whether a bound is nowhere above the user's and somewhere below, or somewhere far below.
pub fn improves(samples: &Samples, bound: &Polynomial) -> bool {
    let pairs = samples
        .worst
        .iter()
        .filter_map(|(sizes, sample)| Some((bound.value(sizes), sample.claimed?)));
    let pairs = Vec::from_iter(pairs);
    pairs
        .iter()
        .any(|(own, claimed)| own.saturating_add(4).saturating_mul(3) < *claimed)
        || pairs.iter().all(|(own, claimed)| own <= claimed)
            && pairs.iter().any(|(own, claimed)| own < claimed)
}

/// The worst cost at a few sizes of the input, each about twice the one before.
pub fn growth(samples: &Samples) -> Vec<(u64, u64)> {
    let mut worst = std::collections::BTreeMap::new();
    for sample in samples.worst.values() {
        let size = space::size(&sample.args);
        let known = worst.entry(size.checked_ilog2()).or_insert((size, 0));
        if (sample.cost, known.0) > (known.1, size) {
            *known = (size, sample.cost);
        }
    }
    let mut points = Vec::from_iter(worst.into_values().skip(1));
    points.dedup_by(|later, earlier| later.1 <= earlier.1);
    points.truncate(6);
    points
}

/// The call that has no bound itself, or else the one under which most is spent on a dear input.
pub fn obstacle(
    subject: Subject,
    id: FunId,
    samples: &Samples,
    is_unbounded: &dyn Fn(FunId) -> bool,
) -> Option<Obstacle> {
    let functions = &subject.typed.functions;
    let lines = story(samples).unwrap_or_default();
    let spent = |callee: FunId| {
        let costs = lines.iter().filter_map(|line| match &line.event {
            Event::Call { call, cost, .. }
                if call
                    .split(' ')
                    .next()?
                    .contains(&functions[callee.0].name.base) =>
            {
                Some(*cost)
            }
            _ => None,
        });
        costs.max()
    };
    let calls = visit::subterms(&functions[id.0].body).filter_map(|part| match part.kind {
        ExprKind::Call(callee, ..) => Some((callee, part.span)),
        ExprKind::Apply(..) => Some((id, part.span)),
        _ => None,
    });
    let (callee, span) = calls.max_by_key(|(callee, _)| {
        (
            *callee != id && is_unbounded(*callee),
            *callee != id,
            spent(*callee),
        )
    })?;
    let reason = match callee {
        _ if callee == id => "the prover cannot follow how this recursion ends",
        _ if is_unbounded(callee) => "the callee has no bound either",
        _ => "most is spent under it, and the prover cannot bound that in these arguments",
    };
    let position = subject.sources.position(span);
    Some(Obstacle {
        call: subject.quote(span),
        position,
        reason,
    })
}

fn story(samples: &Samples) -> Option<Vec<Line>> {
    let readable = samples.worst.values().filter(|sample| sample.cost <= 300);
    let sample = readable.max_by_key(|sample| sample.cost)?;
    let mut lab = samples.lab();
    let trial = claims::call(
        &mut lab,
        samples.core,
        &samples.type_args(),
        sample.args.clone(),
    )
    .ok()?;
    Some(
        lab.evaluator
            .story(trial.call.as_ref()?, &sample.demand)
            .ok()?
            .1,
    )
}
