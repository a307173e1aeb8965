//! The worst cost that a function was seen to have at each combination of sizes.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::check::claims::{self, Claims};
use crate::check::inputs::demands;
use crate::check::lab::Lab;
use crate::check::properties::{Judgement, Properties, Trial, Verdict, admit};
use crate::check::{Settings, Subject, search};
use crate::core::tree as core;
use crate::eval::{Outcome, Shape, Stop, Value};
use crate::infer::mutation::{LARGEST_NUMBERS, mutate};
use crate::infer::polynomial::Polynomial;
use crate::infer::size::Size;
use crate::typed::tree::FunId;

const PER_MAGNITUDE: usize = 3;
/// The steps that one case may take, and that it may take if no case ends sooner.
const MOST_STEPS: [u64; 2] = [60_000, 3_000_000];
/// Stands for a size that could not be computed.
const UNKNOWN: u64 = u64::MAX;

#[derive(Clone)]
pub struct Sample {
    pub cost: u64,
    /// The least of the user's own bounds.
    pub claimed: Option<u64>,
    pub args: Vec<Value>,
    pub demand: Value,
}

pub struct Samples<'p> {
    subject: Subject<'p>,
    id: FunId,
    pub core: core::FunId,
    /// Those of the arguments, and from `inputs` on those of the demand.
    pub sizes: Vec<Size>,
    pub inputs: usize,
    pub worst: IndexMap<Vec<u64>, Sample, FxBuildHasher>,
    rounds: u64,
    is_dear: bool,
}

impl<'p> Samples<'p> {
    pub fn new(
        subject: Subject<'p>,
        id: FunId,
        core: core::FunId,
        inputs: Vec<Size>,
        demand: Vec<Size>,
    ) -> Samples<'p> {
        Samples {
            subject,
            id,
            core,
            inputs: inputs.len(),
            sizes: [inputs, demand].concat(),
            worst: IndexMap::default(),
            rounds: 0,
            is_dear: false,
        }
    }

    pub fn lab(&self) -> Lab<'p> {
        let settings = Settings {
            seed: self.rounds,
            ..Settings::default()
        };
        Lab::with_limit(
            self.subject,
            settings,
            MOST_STEPS[usize::from(self.is_dear)],
        )
    }

    pub fn type_args(&self) -> Vec<Shape> {
        vec![Shape::ELEMENT; self.subject.typed.functions[self.id.0].type_params.len()]
    }

    fn harvest<'s>(&'s mut self) -> (Lab<'p>, Harvest<'s, 'p>) {
        let lab = self.lab();
        self.rounds += 1;
        let type_args = self.type_args();
        let harvest = Harvest {
            params: lab
                .shapes
                .params(self.subject.core.function(self.core), &type_args),
            type_args,
            constants: claims::constants(&lab, self.id),
            claims: Claims::with_any_pragma(&lab, self.id),
            current: RefCell::default(),
            samples: RefCell::new(self),
        };
        (lab, harvest)
    }

    /// Samples as `check` does, for `share` of its work.
    pub fn gather(&mut self, share: f64) {
        let (mut lab, harvest) = self.harvest();
        search::explore(&mut lab, &harvest, share);
        if self.worst.is_empty() && !std::mem::replace(&mut self.is_dear, true) {
            self.gather(share);
        }
    }

    /// Breeds larger inputs from those that come nearest to a bound. Gives whether it survives.
    pub fn stress(&mut self, bound: &Polynomial, share: f64) -> bool {
        let closeness =
            |sizes: &[u64], cost: u64| (cost as f64 + 0.5) / (bound.value(sizes) as f64 + 0.5);
        let mut parents = Parents::new();
        for (salt, (sizes, sample)) in self.worst.iter().enumerate() {
            offer(&mut parents, closeness(sizes, sample.cost), sample, salt);
        }
        let (mut lab, harvest) = self.harvest();
        let deadline = lab.deadline(share);
        while lab.before(deadline) && !parents.is_empty() {
            let contenders = [(); 2].map(|()| parents.values().nth(lab.rng.usize(..parents.len())));
            let parent = contenders
                .into_iter()
                .flatten()
                .max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, parent)) = parent.cloned() else {
                break;
            };
            let numbers = parent
                .args
                .iter()
                .filter(|arg| arg.ctor().is_none())
                .map(Value::number);
            let is_slow = parent.cost < 100 && numbers.max() > Some(8 * parent.cost);
            let args = mutate(
                &mut lab,
                &parent.args,
                &harvest.params,
                LARGEST_NUMBERS[usize::from(is_slow)],
            );
            let Ok(Some(trial)) = admit(&mut lab, &harvest, args, true) else {
                continue;
            };
            let exact = &trial.exact;
            let some = [
                demands::transfer(&parent.demand, exact),
                demands::head(exact),
                exact.clone(),
            ];
            let other = demands::random(&mut lab, exact, demands::weight(exact));
            for demand in some.into_iter().chain([other]) {
                lab.count(16 + demand.parts().count());
                lab.evaluator.refuel();
                if let Ok((_, Some((sizes, sample)))) = harvest.record(&mut lab, &trial, &demand) {
                    offer(
                        &mut parents,
                        closeness(&sizes, sample.cost),
                        &sample,
                        lab.rng.usize(..),
                    );
                }
            }
        }
        self.worst
            .iter()
            .all(|(row, sample)| sample.cost <= bound.value(row))
    }

    /// The sizes that vary, and that tell something which no earlier one does.
    pub fn telling(&self) -> Vec<usize> {
        let mut kept: Vec<usize> = Vec::new();
        for size in 0..self.sizes.len() {
            let Some(first) = self.worst.keys().next() else {
                break;
            };
            let change = |row: &[u64], size: usize| i128::from(row[size]) - i128::from(first[size]);
            let Some(second) = self.worst.keys().find(|row| row[size] != first[size]) else {
                continue;
            };
            let is_known = self.worst.keys().all(|row| row[size] < u64::from(u32::MAX));
            let repeats = |other: &usize| {
                (*other < self.inputs, self.sizes[*other].path[0])
                    == (size < self.inputs, self.sizes[size].path[0])
                    && self.worst.keys().all(|row| {
                        change(row, size) * change(second, *other)
                            == change(row, *other) * change(second, size)
                    })
            };
            if is_known && !kept.iter().any(repeats) {
                kept.push(size);
            }
        }
        kept
    }

    /// The sizes and costs that no other sample outdoes with none of these sizes larger.
    pub fn frontier(&self, sizes: &[usize]) -> Vec<(&[u64], u64)> {
        let mut all = Vec::from_iter(
            self.worst
                .iter()
                .map(|(row, sample)| (&row[..], sample.cost)),
        );
        all.sort_by_cached_key(|(row, cost)| {
            (
                Reverse(*cost),
                sizes
                    .iter()
                    .map(|size| row[*size])
                    .fold(0, u64::saturating_add),
            )
        });
        let mut kept: Vec<(&[u64], u64)> = Vec::new();
        for (row, cost) in all {
            if !kept
                .iter()
                .rev()
                .any(|(other, _)| sizes.iter().all(|size| other[*size] <= row[*size]))
            {
                kept.push((row, cost));
            }
        }
        kept
    }
}

/// For each magnitude of cost, a few samples that come nearest to a bound, and how near.
type Parents = BTreeMap<(Option<u32>, usize), (f64, Sample)>;

fn offer(parents: &mut Parents, closeness: f64, sample: &Sample, salt: usize) {
    let class = (sample.cost.checked_ilog2(), salt % PER_MAGNITUDE);
    if parents
        .get(&class)
        .is_none_or(|(best, _)| closeness >= *best)
    {
        parents.insert(class, (closeness, sample.clone()));
    }
}

/// Records every case of a search, and refutes nothing, so that the search goes on.
struct Harvest<'s, 'p> {
    params: Vec<Shape>,
    type_args: Vec<Shape>,
    constants: Vec<u64>,
    claims: Option<Claims<'p>>,

    /// The sizes of the arguments under trial.
    current: RefCell<Vec<u64>>,
    samples: RefCell<&'s mut Samples<'p>>,
}

/// A sample with its sizes.
type Measured = (Vec<u64>, Sample);

impl<'p> Harvest<'_, 'p> {
    /// There is no sample if the demand fails a precondition.
    fn record(
        &self,
        lab: &mut Lab<'p>,
        trial: &Trial,
        demand: &Value,
    ) -> Result<(Outcome, Option<Measured>), Stop> {
        let outcome = trial.outcome(lab, demand)?;
        let own = self
            .claims
            .as_ref()
            .map(|claims| claims.verdicts(lab, trial, demand, &outcome));
        let Some(own) = own.unwrap_or(Ok(Some(Vec::new())))? else {
            return Ok((outcome, None));
        };
        let claimed = own.iter().filter_map(|verdict| match verdict {
            Verdict::Bound { allowed, .. } => Some(*allowed),
            Verdict::Truth(_) => None,
        });
        let mut samples = self.samples.borrow_mut();
        let mut sizes = self.current.borrow().clone();
        let demanded = samples.sizes[samples.inputs..].iter();
        sizes.extend(demanded.map(|size| {
            size.of(lab, std::slice::from_ref(demand))
                .unwrap_or(UNKNOWN)
        }));
        let sample = Sample {
            cost: outcome.cost,
            claimed: claimed.min(),
            args: trial.args.clone(),
            demand: demand.clone(),
        };
        if samples
            .worst
            .get(&sizes)
            .is_none_or(|known| known.cost < sample.cost)
        {
            samples.worst.insert(sizes.clone(), sample.clone());
        }
        Ok((outcome, Some((sizes, sample))))
    }
}

impl<'p> Properties<'p> for Harvest<'_, 'p> {
    fn params(&self) -> &[Shape] {
        &self.params
    }

    fn count(&self) -> usize {
        1
    }

    fn admits(&self, lab: &mut Lab<'p>, args: &[Value]) -> Result<bool, Stop> {
        self.claims
            .as_ref()
            .map_or(Ok(true), |claims| claims.admits(lab, args))
    }

    fn evaluate(&self, lab: &mut Lab<'p>, args: Vec<Value>) -> Result<Trial, Stop> {
        let samples = self.samples.borrow();
        let trial = claims::call(lab, samples.core, &self.type_args, args)?;
        let sizes = samples.sizes[..samples.inputs].iter();
        self.current.replace(
            sizes
                .map(|size| size.of(lab, &trial.args).unwrap_or(UNKNOWN))
                .collect(),
        );
        Ok(trial)
    }

    fn judge(&self, lab: &mut Lab<'p>, trial: &Trial, demand: &Value) -> Result<Judgement, Stop> {
        let (outcome, sample) = self.record(lab, trial, demand)?;
        Ok(Judgement {
            outcome,
            verdicts: sample.map(|_| Verdict::Truth(true)).into_iter().collect(),
        })
    }

    fn repair(&self, lab: &mut Lab<'p>, args: &mut [Value]) {
        self.claims
            .iter()
            .for_each(|claims| claims.repair(lab, args));
    }

    fn constants(&self) -> &[u64] {
        &self.constants
    }
}
