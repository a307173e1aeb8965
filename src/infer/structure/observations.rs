//! Calls of the operations under many demands, each as one instance of
//! `potential of inputs + cost <= budget + potential of outputs`.

use super::amount::Node;
use super::budget::Growth;
use super::layout::{Layout, measure};
use super::terms::Term;
use super::versions::call;
use crate::check::inputs::demands;
use crate::check::lab::Lab;
use crate::check::properties::Trial;
use crate::check::traces::{Operation, Structure};
use crate::eval::Value;
use crate::typed::types::CtorId;

/// A result with no more demands than this gets them all.
const FEW_DEMANDS: usize = 30;
const RANDOM_DEMANDS: usize = 8;

pub struct Observation {
    /// `None` for the condition that a least demand has no potential.
    pub operation: Option<usize>,
    /// For each term, its amount in the outputs less that in the inputs.
    pub gained: Vec<i32>,
    /// The cost, less what the user's own potential and budget cover.
    pub need: i64,
    /// The value of each way in which the budget may grow.
    pub growths: Vec<u64>,
    /// Whether the arguments are among the smallest or the call among the cheaper ones. A budget is
    /// constant only if these already show all that it takes.
    pub is_early: bool,
    scale: usize,
    pub cost: u64,
}

pub struct Observer<'a, 'p> {
    pub lab: &'a mut Lab<'p>,
    pub layout: &'a Layout<'a>,
    pub terms: &'a [Term],
    /// For each operation; `None` if the user has given its budget.
    pub growths: &'a [Option<Vec<Growth>>],
}

impl<'p> Observer<'_, 'p> {
    pub fn observe(&mut self, structure: &Structure<'p>, versions: &[Value]) -> Vec<Observation> {
        let mut observations = Vec::new();
        let needs_zero = structure
            .operations
            .iter()
            .any(|operation| operation.outputs.len() > 1 && operation.has_strict_output());
        for (at, version) in versions.iter().enumerate() {
            for (index, operation) in structure
                .operations
                .iter()
                .enumerate()
                .filter(|(_, operation)| at < 20 || !operation.inputs.is_empty())
            {
                let partner = &versions[self.lab.rng.usize(..=at)];
                if let Some(trial) = call(self.lab, operation, version, partner) {
                    self.trial(index, operation, &trial, &mut observations);
                }
            }
            if needs_zero {
                let mut zero = Observation {
                    operation: None,
                    gained: vec![0; self.terms.len()],
                    need: 0,
                    growths: Vec::new(),
                    is_early: true,
                    scale: 0,
                    cost: 0,
                };
                let least = self.lab.shapes.exact(version, structure.shape).least();
                self.count(&mut zero, version, &least, -1);
                observations.push(zero);
            }
        }
        let mut scales = Vec::from_iter(versions.iter().map(|version| version.parts().count()));
        scales.sort_unstable();
        let small = scales.get(scales.len() / 5).map_or(0, |scale| scale + 2);
        for index in 0..structure.operations.len() {
            let own = |observation: &Observation| observation.operation == Some(index);
            let dearest = observations
                .iter()
                .filter(|observation| own(observation))
                .map(|observation| observation.cost)
                .max();
            for observation in observations
                .iter_mut()
                .filter(|observation| own(observation))
            {
                observation.is_early = observation.scale <= small
                    || Some(6 * observation.cost) <= dearest
                    || observation.cost <= 4;
            }
        }
        observations
    }

    fn trial(
        &mut self,
        index: usize,
        operation: &Operation<'p>,
        trial: &Trial,
        observations: &mut Vec<Observation>,
    ) -> Option<()> {
        let (growths, covered) = match &self.growths[index] {
            Some(growths) => (
                growths
                    .iter()
                    .map(|growth| growth.value(self.lab, &trial.args))
                    .collect(),
                0,
            ),
            None => (
                Vec::new(),
                operation
                    .budget(self.lab, &trial.args)
                    .ok()?
                    .min(u32::MAX.into()) as i64,
            ),
        };
        let scale = trial.args.iter().flat_map(Value::parts).count();
        let used = self
            .demands(&trial.exact)
            .into_iter()
            .map(|demand| (demand, true));
        let is_strict = operation.outputs.len() == 1 && operation.has_strict_output();
        for (demand, is_used) in used.chain(is_strict.then(|| (trial.exact.least(), false))) {
            self.lab.evaluator.refuel();
            let outcome = trial.outcome(self.lab, &demand).ok()?;
            let mut observation = Observation {
                operation: Some(index),
                gained: vec![0; self.terms.len()],
                need: outcome.cost as i64 - covered,
                growths: growths.clone(),
                is_early: true,
                scale,
                cost: outcome.cost,
            };
            for input in &operation.inputs {
                self.count(
                    &mut observation,
                    &trial.args[*input],
                    &outcome.inputs[*input],
                    -1,
                );
            }
            for (version, demand) in operation.demanded(&trial.pure, &demand).filter(|_| is_used) {
                self.count(&mut observation, version, demand, 1);
            }
            observations.push(observation);
        }
        Some(())
    }

    fn count(&mut self, observation: &mut Observation, version: &Value, demand: &Value, sign: i32) {
        if self.lab.subject.typed.potential.is_some() {
            let given = self.lab.interpreter.potential(version, demand).unwrap_or(0);
            observation.need -= i64::from(sign) * given.min(u32::MAX.into()) as i64;
            return;
        }
        self.layout
            .walk(version, Some(demand), |case, fields, demands| {
                let own = &self.layout.cases[case];
                let node = Node {
                    fields,
                    demands,
                    sizes: measure(self.lab, &own.sizes, fields),
                    demanded: measure(self.lab, &own.demanded, demands),
                };
                for (term, gained) in self
                    .terms
                    .iter()
                    .zip(&mut observation.gained)
                    .filter(|(term, _)| term.case == case)
                {
                    *gained =
                        gained.saturating_add(sign * term.amount.value(&node).min(1 << 20) as i32);
                }
            });
    }

    /// Elements seldom matter, so only one demand asks for them.
    fn demands(&mut self, exact: &Value) -> Vec<Value> {
        let is_element = |part: &Value| {
            part.ctor()
                .is_none_or(|ctor| ctor == CtorId::PAIR || ctor == CtorId::THUNK)
        };
        let spine = exact.rewrite(|part| {
            (part.is_thunk() && part.parts().all(is_element)).then_some(Value::UNDEFINED)
        });
        let mut some = demands::all(&spine, FEW_DEMANDS).unwrap_or_else(|| {
            let random =
                (0..RANDOM_DEMANDS).map(|_| cut(&mut self.lab.rng, &spine, usize::MAX, true));
            random.chain([spine.least(), spine.clone()]).collect()
        });
        some.push(exact.clone());
        some
    }
}

/// A demand that goes through at most `depth` thunks. Where there is a choice of fields, each is
/// followed to a depth of its own.
fn cut(rng: &mut fastrand::Rng, exact: &Value, depth: usize, is_top: bool) -> Value {
    let Some(ctor) = exact.ctor() else {
        return exact.clone();
    };
    if exact.is_thunk() {
        return match depth {
            0 => Value::UNDEFINED,
            _ => cut(rng, &exact.fields()[0], depth - 1, is_top).thunk(),
        };
    }
    let is_wrapper = ctor == CtorId::PAIR || ctor == CtorId::SOME;
    let chooses = !is_wrapper
        && (is_top
            || exact
                .fields()
                .iter()
                .filter(|field| field.is_thunk())
                .count()
                > 1);
    let field = |field: &Value| {
        let own = match if chooses { rng.u8(..8) } else { 7 } {
            0 | 1 if is_top => 0,
            0 => 0,
            2 => rng.usize(..4),
            3..=5 if is_top => rng.usize(..=demands::weight(field)),
            _ => depth,
        };
        cut(rng, field, own.min(depth), is_top && is_wrapper)
    };
    Value::con(ctor, Vec::from_iter(exact.fields().iter().map(field)))
}
