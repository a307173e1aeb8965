//! The search for a counterexample to properties of an input and a demand: every small case, then
//! regular large ones, then random ones, and at last the shrinking of what failed.

use super::inputs::random::{Generator, Order, Style};
use super::inputs::{demands, space, variants};
use super::lab::{Deadline, Lab};
use super::properties::{Case, Properties, Verdict, admit, input_size, judge};
use super::shrink::shrink;
use super::tally::{Tally, compare_shares};
use crate::core::tree::DataId;
use crate::eval::{Shape, Stop, Value};

/// Enumeration takes every demand on a result that has at most this many.
const MAX_DEMANDS: usize = 400;
/// Enumeration stops here even if inputs are few, as they are for a list of anything.
const MAX_SMALL_SIZE: u64 = 40;
const MAX_RANDOM_SIZE: usize = 160;
const LADDER: [usize; 9] = [6, 13, 32, 65, 130, 260, 520, 1100, 2500];

#[derive(Default)]
pub struct Findings {
    pub tally: Tally,
    pub counterexample: Option<Case>,
    /// The large input that came nearest to the bound, and its cost and bound.
    promising: Option<(Vec<Value>, (u64, u64))>,
}

/// One result for each property.
pub fn search<'p>(lab: &mut Lab<'p>, properties: &dyn Properties<'p>, share: f64) -> Vec<Findings> {
    let mut findings = explore(lab, properties, share);
    for (property, found) in findings.iter_mut().enumerate() {
        if let Some(case) = found.counterexample.take() {
            found.counterexample = Some(shrink(lab, properties, property, case));
        }
    }
    findings
}

/// Like [`search`], but leaves each counterexample as it was found.
pub fn explore<'p>(
    lab: &mut Lab<'p>,
    properties: &dyn Properties<'p>,
    share: f64,
) -> Vec<Findings> {
    lab.reseed();
    let findings = (0..properties.count())
        .map(|_| Findings::default())
        .collect();
    let mut search = Search {
        lab,
        properties,
        findings,
    };
    if properties
        .params()
        .iter()
        .all(|param| search.lab.space.is_inhabited(*param))
    {
        let finite = search.small_cases(search.lab.deadline(0.3 * share));
        if !finite {
            let reach = search.regular_cases(0.3 * share);
            search.random_cases(
                reach.min(MAX_RANDOM_SIZE),
                search.lab.deadline(0.45 * share),
            );
        }
    }
    search.findings
}

/// Arguments of one size and order, with `number` for each parameter that is a number.
pub fn regular_args(
    lab: &mut Lab,
    params: &[Shape],
    style: Style,
    number: u64,
) -> Option<Vec<Value>> {
    let mut generator = Generator::new(style, &[]);
    generator.base = u64::from(number == 0 || style.order == Order::Equal);
    let arg = |param: &Shape| {
        generator.restart();
        match lab.space.is_number(*param) {
            true => Some(Value::Nat(number)),
            false => generator.value(lab, *param, style.size),
        }
    };
    params.iter().map(arg).collect()
}

/// Arguments of up to the style's size. The numbers among them relate to the other arguments.
pub fn random_args<'p>(
    lab: &mut Lab<'p>,
    properties: &dyn Properties<'p>,
    style: Style,
) -> Option<Vec<Value>> {
    let (params, constants) = (properties.params(), properties.constants());
    let mut generator = Generator::new(style, constants);
    let mut args = vec![Value::Nat(0); params.len()];
    let top = style.size as u64;
    let mut notable = vec![
        0,
        1,
        top,
        top + 1,
        lab.rng.u64(..=top),
        lab.rng.u64(..=2 * top),
    ];
    notable.extend(lab.pick(constants));
    let (mut total, same_size) = (0, lab.chance(50));
    for (position, param) in params.iter().enumerate() {
        if lab.space.is_number(*param) {
            continue;
        }
        let size = if same_size {
            style.size
        } else {
            lab.rng.usize(..=style.size)
        };
        if lab.chance(60) {
            generator.restart();
            generator.base = lab.pick(&[0, 0, 1, top])?;
            generator.base = lab
                .pick(constants)
                .filter(|_| lab.chance(20))
                .unwrap_or(generator.base);
        }
        args[position] = match lab.pick(properties.known_values(position)) {
            Some(known) if lab.chance(70) => known,
            _ => generator.value(lab, *param, size)?,
        };
        let length = space::length(&lab.subject.core.data, &args[position]);
        total += length;
        notable.extend([length, length / 2, total, generator.number(lab)]);
    }
    for (arg, param) in args.iter_mut().zip(params) {
        if lab.space.is_number(*param) {
            let nudge = lab.pick(&[0, 0, 0, 1, -1])?;
            *arg = Value::Nat(lab.pick(&notable)?.saturating_add_signed(nudge));
        }
    }
    Some(args)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Small,
    Regular,
    Random,
}

impl Phase {
    /// An input gets every demand if there are at most the first number of them. Otherwise it gets
    /// the usual ones, and the second number of random ones.
    fn demands(self) -> (usize, usize) {
        match self {
            Phase::Small => (MAX_DEMANDS, 24),
            Phase::Regular => (4, 0),
            Phase::Random => (8, 4),
        }
    }
}

struct Search<'s, 'p> {
    lab: &'s mut Lab<'p>,
    properties: &'s dyn Properties<'p>,
    findings: Vec<Findings>,
}

impl Search<'_, '_> {
    fn goes_on(&self, deadline: Deadline) -> bool {
        let open = self
            .findings
            .iter()
            .any(|found| found.counterexample.is_none());
        open && self.lab.before(deadline)
    }

    /// Returns whether that was every case there is.
    fn small_cases(&mut self, deadline: Deadline) -> bool {
        let params = self.properties.params();
        let mut exhausted = false;
        for size in 0..=MAX_SMALL_SIZE {
            let Some(inputs) = self.lab.space.tuples(params, size) else {
                return false;
            };
            exhausted = inputs.is_empty();
            for args in inputs {
                if !self.goes_on(deadline) {
                    return false;
                }
                let args = self.lab.space.label(&args, params);
                self.attempt(args, Phase::Small);
            }
        }
        // Enumeration makes all elements distinct, which a precondition may not want.
        let rejected = self.findings.iter().any(|found| found.tally.rejected > 0);
        exhausted && !rejected && !params.iter().any(|param| self.lab.space.grows(*param))
    }

    /// Climbs in size while cases are cheap enough, and returns the size that it reached.
    fn regular_cases(&mut self, share: f64) -> usize {
        let deadline = self.lab.deadline(share);
        let params = self.properties.params();
        let has_numbers = params.iter().any(|param| param.bare() == Shape::NAT);
        let branches = params.iter().any(|param| {
            let data = self.lab.shapes.data(*param);
            data > DataId::T && !data.is_flat()
        });
        let mut reach = LADDER[0];
        for size in LADDER {
            let numbers = [size as u64 + 1, size as u64, 0];
            for variant in 0..if branches { 3 } else { 1 } {
                for number in &numbers[..if has_numbers { 3 } else { 1 }] {
                    for order in [Order::Descending, Order::Ascending, Order::Equal] {
                        let style = Style::regular(size, order, variant);
                        let args = regular_args(self.lab, params, style, *number);
                        if !self.goes_on(deadline)
                            || !args.is_none_or(|args| self.attempt(args, Phase::Regular))
                        {
                            return (reach + size) / 2;
                        }
                    }
                }
            }
            reach = size;
        }
        reach
    }

    fn random_cases(&mut self, mut reach: usize, deadline: Deadline) {
        while self.goes_on(deadline) {
            self.lab.count(8);
            let size = self.lab.scale(reach);
            let promising = &self.findings[self.lab.rng.usize(..self.findings.len())].promising;
            let args = match promising {
                Some((args, _)) if self.lab.chance(25) => Some(variants::neighbour(self.lab, args)),
                _ => {
                    let style = Style::random(self.lab, size);
                    random_args(self.lab, self.properties, style)
                }
            };
            if !args.is_none_or(|args| self.attempt(args, Phase::Random)) {
                reach = (3 * size / 4).max(reach / 2).max(2);
            }
        }
    }

    /// Tests one input under many demands. Returns whether it stayed within the limits.
    fn attempt(&mut self, args: Vec<Value>, phase: Phase) -> bool {
        let result = self.try_attempt(args, phase);
        for found in &mut self.findings {
            found.tally.rejected += u64::from(result == Ok(false));
            found.tally.abandoned += u64::from(result.is_err());
        }
        result.is_ok()
    }

    /// Returns whether the input was admitted.
    fn try_attempt(&mut self, args: Vec<Value>, phase: Phase) -> Result<bool, Stop> {
        let Some(trial) = admit(self.lab, self.properties, args, phase != Phase::Small)? else {
            return Ok(false);
        };
        let size = input_size(self.lab, &trial.args);
        let mut admitted = false;
        let demands = match self.properties.takes_demands() {
            true => demands::all(&trial.exact, phase.demands().0),
            false => Some(vec![trial.exact.least()]),
        };
        for demand in demands.unwrap_or_else(|| self.some_demands(&trial.exact, phase)) {
            let judgement = match judge(self.lab, self.properties, &trial, &demand) {
                Err(Stop::Failed(_)) => continue,
                judgement => judgement?,
            };
            admitted |= !judgement.verdicts.is_empty();
            for (found, verdict) in self.findings.iter_mut().zip(judgement.verdicts) {
                found.tally.record(verdict, size);
                if !verdict.holds() && found.counterexample.is_none() {
                    found.counterexample = Some(trial.case(&demand, &judgement.outcome, verdict));
                }
                if let (Verdict::Bound { used, allowed }, 6..=40) = (verdict, size) {
                    let best = found.promising.as_ref();
                    if best.is_none_or(|(_, best)| compare_shares((used, allowed), *best).is_ge()) {
                        found.promising = Some((trial.args.clone(), (used, allowed)));
                    }
                }
            }
        }
        Ok(admitted)
    }

    fn some_demands(&mut self, exact: &Value, phase: Phase) -> Vec<Value> {
        let thunks = demands::weight(exact);
        let mut demands = demands::usual(exact);
        let (_, more) = phase.demands();
        demands.extend((0..more).map(|_| demands::random(self.lab, exact, thunks)));
        demands
    }
}
