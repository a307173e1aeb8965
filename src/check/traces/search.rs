//! The search for a trace that costs more than its budget.

use super::adversary;
use super::counterexample::Excess;
use super::operation::{Structure, makes_first_version};
use super::session::Session;
use super::shapes::Builder;
use super::step::Sample;
use crate::check::claims;
use crate::check::lab::Lab;
use crate::check::properties::Verdict;
use crate::check::report::Status;
use crate::check::tally::Tally;
use crate::eval::Value;

const MAX_BUILD_UP: usize = 300;
/// How many versions are kept for the tests of the obligations.
const MAX_REACHED: usize = 400;

pub struct Tested {
    pub status: Status,
    pub samples: Vec<Sample>,
    /// Some of the versions that the traces made.
    pub reached: Vec<Value>,
}

pub fn test<'p>(lab: &mut Lab<'p>, structure: &Structure<'p>) -> Tested {
    lab.reseed();
    let operations = structure.operations.iter();
    let constants =
        Vec::from_iter(operations.flat_map(|operation| claims::constants(lab, operation.id)));
    let deadline = lab.deadline(1.5);
    let mut tally = Tally::default();
    let (mut samples, mut reached) = (Vec::new(), Vec::new());
    for round in 0.. {
        if !lab.before(deadline) {
            break;
        }
        lab.count(50);
        let scale = match round {
            0..100 => 1 + round / 10,
            _ if lab.chance(15) => lab.rng.usize(1..=MAX_BUILD_UP),
            _ => lab.scale(MAX_BUILD_UP),
        };
        let mut session = Session::new(lab, structure);
        let mut builder = Builder::new(&mut session, scale, &constants);
        let complete = builder.build(scale).is_ok();
        let checkpoints = builder.checkpoints;
        tally.abandoned += u64::from(!complete);
        for sample in measure(&mut session, checkpoints) {
            let verdict = Verdict::Bound {
                used: sample.cost,
                allowed: sample.budget,
            };
            tally.record(verdict, sample.length as u64);
            samples.push(sample);
            if !verdict.holds() {
                let steps = session.steps[..sample.length].to_vec();
                let status = Status::Refuted(
                    Excess {
                        steps,
                        rounds: None,
                        sample,
                    }
                    .describe(lab, structure),
                );
                return Tested {
                    status,
                    samples,
                    reached,
                };
            }
        }
        if round % 2 == 0 && reached.len() < MAX_REACHED && !session.steps.is_empty() {
            let step = session.lab.rng.usize(..session.steps.len().min(100));
            let version = session.versions(step).next();
            reached.extend(version.and_then(|version| session.value(version).ok()));
        }
    }
    let starts = structure
        .operations
        .iter()
        .any(|o| makes_first_version(lab.subject.typed, o.id));
    let status = match adversary::attack(lab, structure, &mut tally) {
        Some(excess) => {
            samples.push(excess.sample);
            Status::Refuted(excess.describe(lab, structure))
        }
        None if starts => Status::of(tally, "the operations"),
        None => Status::Untested(
            "no operation makes a first version; give one such as `empty` an `amortized` claim"
                .to_owned(),
        ),
    };
    Tested {
        status,
        samples,
        reached,
    }
}

/// Measures the trace and some of its prefixes, since later steps can hide an excess.
fn measure(session: &mut Session, mut lengths: Vec<usize>) -> Vec<Sample> {
    session.lab.evaluator.refuel();
    let mut totals = vec![0u64];
    for step in 0..session.steps.len() {
        let Ok(budget) = session.budget(step) else {
            break;
        };
        totals.push(totals[step].saturating_add(budget));
    }
    let known = totals.len() - 1;
    let dearest = (0..known).max_by_key(|step| session.work(*step));
    lengths.extend([known, dearest.map_or(0, |step| step + 1)]);
    lengths.extend(1..if known <= 12 { known } else { 0 });
    lengths.retain(|length| (1..=known).contains(length));
    lengths.sort_unstable();
    lengths.dedup();
    let sample = |length| {
        let cost = session.cost(length).ok()?;
        Some(Sample {
            length,
            cost,
            budget: totals[length],
        })
    };
    lengths.into_iter().filter_map(sample).collect()
}
