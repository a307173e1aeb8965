//! The figures behind a plot: the worst measured cost at each size, and the bounds on that case.

use std::collections::BTreeMap;

use super::claims::Claims;
use super::inputs::demands;
use super::inputs::random::{Order, Style};
use super::lab::Lab;
use super::properties::{self, Properties, Verdict};
use super::search;
use super::tally::compare_shares;
use super::traces::Sample;
use crate::eval::{Stop, Value, qualified};

const MAX_SIZE: usize = 30;
const RANDOM_INPUTS: usize = 12;
/// How many points the curve of the traces has at most.
const TRACE_POINTS: usize = 25;

/// One chart.
#[derive(Clone, Debug)]
pub struct Panel {
    pub title: String,
    pub x_label: &'static str,
    /// What the numbers after the cost in each point are.
    pub bound_labels: Vec<String>,
    pub points: BTreeMap<u64, (u64, Vec<u64>)>,
}

/// A function's panels for a head-only and for a full demand; none without `cost` claims.
pub fn of_claims<'p>(lab: &mut Lab<'p>, claims: &Claims<'p>) -> Vec<Panel> {
    let bounds = &claims.function.claims.costs;
    if bounds.is_empty() {
        return Vec::new();
    }
    let mut panels = ["head only", "full demand"].map(|demand| Panel {
        title: format!("{}: {demand}", qualified(&claims.function.name)),
        x_label: "input size",
        bound_labels: bounds
            .iter()
            .map(|bound| lab.subject.quote(bound.span))
            .collect(),
        points: BTreeMap::new(),
    });
    lab.reseed();
    let deadline = lab.deadline(2.0);
    for size in 0..=MAX_SIZE {
        let mut inputs = Vec::new();
        for variant in 0..3 {
            for order in [Order::Descending, Order::Ascending, Order::Equal] {
                let style = Style::regular(size, order, variant);
                let numbers = [size as u64, size as u64 + 1, 0, 1, 2].into_iter();
                inputs.extend(
                    numbers.filter_map(|n| search::regular_args(lab, claims.params(), style, n)),
                );
            }
        }
        for _ in 0..RANDOM_INPUTS {
            let style = Style::random(lab, size);
            inputs.extend(search::random_args(lab, claims, style));
        }
        // Lists lean only one way, so most variants repeat.
        let mut tried = Vec::new();
        for args in inputs {
            if !tried.contains(&args) {
                tried.push(args.clone());
                _ = measure(lab, claims, args, size as u64, &mut panels);
            }
        }
        if !lab.before(deadline) {
            break;
        }
    }
    panels.into()
}

fn measure<'p>(
    lab: &mut Lab<'p>,
    claims: &Claims<'p>,
    args: Vec<Value>,
    most: u64,
    panels: &mut [Panel; 2],
) -> Result<(), Stop> {
    let Some(trial) = properties::admit(lab, claims, args, true)? else {
        return Ok(());
    };
    // A larger input would stand alone at its size, with no worst case to compare it with.
    let size = properties::input_size(lab, &trial.args);
    if size > most {
        return Ok(());
    }
    for (panel, demand) in panels
        .iter_mut()
        .zip([demands::head(&trial.exact), trial.exact.clone()])
    {
        let judgement = properties::judge(lab, claims, &trial, &demand)?;
        let bounds = Vec::from_iter(judgement.verdicts.iter().filter_map(
            |verdict| match verdict {
                Verdict::Bound { allowed, .. } => Some(*allowed),
                Verdict::Truth(_) => None,
            },
        ));
        let cost = judgement.outcome.cost;
        let is_worse =
            |(worst, at): &(u64, Vec<u64>)| cost > *worst || (cost == *worst && bounds < *at);
        if !bounds.is_empty() && panel.points.get(&size).is_none_or(is_worse) {
            panel.points.insert(size, (cost, bounds));
        }
    }
    Ok(())
}

/// In each band of lengths, the trace that used most of its budget.
pub fn of_traces(samples: &[Sample]) -> Panel {
    let longest = samples
        .iter()
        .map(|sample| sample.length)
        .max()
        .unwrap_or(0);
    let mut bands: BTreeMap<usize, Sample> = BTreeMap::new();
    for sample in samples {
        let worst = bands
            .entry(sample.length * TRACE_POINTS / (longest + 1))
            .or_insert(*sample);
        if compare_shares((sample.cost, sample.budget), (worst.cost, worst.budget)).is_gt() {
            *worst = *sample;
        }
    }
    let points = bands
        .values()
        .map(|worst| (worst.length as u64, (worst.cost, vec![worst.budget])));
    Panel {
        title: "traces".to_owned(),
        x_label: "operations",
        bound_labels: vec!["budget".to_owned()],
        points: points.collect(),
    }
}
