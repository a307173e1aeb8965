//! The search for a counterexample to properties of an input and a demand: every small case, then
//! regular large ones, then random ones, and at last the shrinking of what failed.

use std::cmp::Ordering;

use super::inputs::{self, Generator, Order, Style, demands, variants};
use super::lab::{Deadline, Lab};
use crate::core::tree::DataId;
use crate::eval::{Evaluated, Outcome, Shape, Stop, Value};

/// Enumeration takes every demand on a result that has at most this many.
const MAX_DEMANDS: usize = 400;
/// Enumeration stops here even if inputs are few, as they are for a list of anything.
const MAX_SMALL_SIZE: u64 = 40;
const MAX_RANDOM_SIZE: usize = 160;
const LADDER: [usize; 9] = [6, 13, 32, 65, 130, 260, 520, 1100, 2500];

/// How a case went for one property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Truth(bool),
    Bound { used: u64, allowed: u64 },
}

impl Verdict {
    pub fn holds(self) -> bool {
        match self {
            Verdict::Truth(truth) => truth,
            Verdict::Bound { used, allowed } => used <= allowed,
        }
    }
}

/// An input that was evaluated forwards.
pub struct Trial {
    pub args: Vec<Value>,
    pub call: Option<Evaluated>,
    /// What demands are approximations of.
    pub exact: Value,
    pub pure: Value,
}

pub struct Judgement {
    pub outcome: Outcome,
    /// One for each property, or none if the demand fails a precondition.
    pub verdicts: Vec<Verdict>,
}

/// Properties that are tested on the same cases.
pub trait Properties<'p> {
    fn params(&self) -> &[Shape];
    fn count(&self) -> usize;
    /// Whether the arguments meet the preconditions.
    fn admits(&self, lab: &mut Lab<'p>, args: &[Value]) -> Result<bool, Stop>;
    fn evaluate(&self, lab: &mut Lab<'p>, args: Vec<Value>) -> Result<Trial, Stop>;
    fn judge(&self, lab: &mut Lab<'p>, trial: &Trial, demand: &Value) -> Result<Judgement, Stop>;

    /// Whether the demand matters. If not, each input is tried with the least one.
    fn takes_demands(&self) -> bool {
        true
    }

    /// Changes arguments that were not admitted so that they may be.
    fn repair(&self, _lab: &mut Lab<'p>, _args: &mut [Value]) {}

    /// Numbers that are worth trying.
    fn constants(&self) -> &[u64] {
        &[]
    }

    /// Values that are worth trying for a parameter.
    fn known_values(&self, _param: usize) -> &[Value] {
        &[]
    }
}

#[derive(Clone)]
pub struct Case {
    pub args: Vec<Value>,
    pub pure: Value,
    pub demand: Value,
    pub outcome: Outcome,
    pub verdict: Verdict,
}

/// What testing showed about a property.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub cases: u64,
    /// The cases that met the bound exactly.
    pub tight: u64,
    /// What was used and allowed where the greatest share of the bound was used.
    pub nearest: Option<(u64, u64)>,
    /// The size of the largest input, or the length of the longest trace.
    pub largest: u64,
    /// The inputs that failed the preconditions.
    pub rejected: u64,
    /// The inputs that ran out of steps or overflowed.
    pub abandoned: u64,
}

impl Tally {
    pub fn record(&mut self, verdict: Verdict, size: u64) {
        self.cases += 1;
        self.largest = self.largest.max(size);
        let Verdict::Bound { used, allowed } = verdict else {
            return;
        };
        self.tight += u64::from(used == allowed);
        if self
            .nearest
            .is_none_or(|best| compare_shares((used, allowed), best).is_gt())
        {
            self.nearest = Some((used, allowed));
        }
    }
}

/// Compares two pairs of a cost and its bound by the share of the bound that is used.
pub fn compare_shares(a: (u64, u64), b: (u64, u64)) -> Ordering {
    let cross = |(used, _): (u64, u64), (_, allowed): (u64, u64)| {
        u128::from(used) * u128::from(allowed.max(1))
    };
    cross(a, b).cmp(&cross(b, a))
}

#[derive(Default)]
pub struct Findings {
    pub tally: Tally,
    pub counterexample: Option<Case>,
    /// The large input that came nearest to the bound, and its cost and bound.
    promising: Option<(Vec<Value>, (u64, u64))>,
}

/// One result for each property.
pub fn search<'p>(lab: &mut Lab<'p>, properties: &dyn Properties<'p>, share: f64) -> Vec<Findings> {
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
    for property in 0..search.findings.len() {
        if let Some(case) = search.findings[property].counterexample.take() {
            let case = super::shrink::shrink(search.lab, properties, property, case);
            search.findings[property].counterexample = Some(case);
        }
    }
    search.findings
}

/// Evaluates arguments, repaired if need be; `None` if they are not admitted.
pub fn admit<'p>(
    lab: &mut Lab<'p>,
    properties: &dyn Properties<'p>,
    mut args: Vec<Value>,
    repair: bool,
) -> Result<Option<Trial>, Stop> {
    lab.count(8);
    if !properties.admits(lab, &args)? {
        if repair {
            properties.repair(lab, &mut args);
        }
        if !repair || !properties.admits(lab, &args)? {
            return Ok(None);
        }
    }
    lab.evaluator.reset();
    properties.evaluate(lab, args).map(Some)
}

pub fn judge<'p>(
    lab: &mut Lab<'p>,
    properties: &dyn Properties<'p>,
    trial: &Trial,
    demand: &Value,
) -> Result<Judgement, Stop> {
    lab.count(16 + demand.parts().count());
    lab.evaluator.refuel();
    properties.judge(lab, trial, demand)
}

/// The length of the longest argument, or the greatest number if there are only numbers.
pub fn input_size(lab: &Lab, args: &[Value]) -> u64 {
    let length = |arg| inputs::length(&lab.subject.core.data, arg);
    let is_data = |arg: &&Value| arg.ctor().is_some_and(|ctor| !ctor.data.is_flat());
    let longest = args.iter().filter(is_data).map(length).max();
    longest
        .or_else(|| args.iter().map(length).max())
        .unwrap_or(0)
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
        let length = inputs::length(&lab.subject.core.data, &args[position]);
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
        let branches = params
            .iter()
            .any(|param| self.lab.shapes.data(*param) > DataId::T);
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
            let judgement = judge(self.lab, self.properties, &trial, &demand)?;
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

impl Trial {
    /// Nothing is called in a trial that only has a value.
    pub fn outcome(&self, lab: &mut Lab, demand: &Value) -> Result<Outcome, Stop> {
        match &self.call {
            Some(call) => lab.evaluator.demand(call, demand),
            None => Ok(Outcome {
                cost: 0,
                inputs: Vec::new(),
            }),
        }
    }

    pub fn case(&self, demand: &Value, outcome: &Outcome, verdict: Verdict) -> Case {
        Case {
            args: self.args.clone(),
            pure: self.pure.clone(),
            demand: demand.clone(),
            outcome: outcome.clone(),
            verdict,
        }
    }
}
