//! Makes a trace that exceeds its budget as short as single changes can.

use super::listing;
use super::operation::Structure;
use super::session::Session;
use super::step::{Arg, Sample, Step, Version};
use crate::check::inputs::{space, variants};
use crate::check::lab::{Deadline, Lab};
use crate::eval::{Shape, Value};

struct Shrinker<'s, 'p> {
    lab: &'s mut Lab<'p>,
    structure: &'s Structure<'p>,
    steps: Vec<Step>,
    sample: Sample,
    deadline: Deadline,
}

pub fn shrink<'p>(
    lab: &mut Lab<'p>,
    structure: &Structure<'p>,
    steps: Vec<Step>,
    sample: Sample,
) -> (Vec<Step>, Sample) {
    let deadline = lab.shrinking_deadline();
    let mut shrinker = Shrinker {
        lab,
        structure,
        steps,
        sample,
        deadline,
    };
    while shrinker.drop_steps(false) || shrinker.drop_steps(true) {}
    shrinker.deadline = shrinker.lab.shrinking_deadline();
    shrinker.simplify_arguments();
    (shrinker.steps, shrinker.sample)
}

/// The trace without `count` steps from `start`. What used their versions uses their inputs.
fn without(steps: &[Step], start: usize, count: usize) -> Option<Vec<Step>> {
    let end = start + count;
    let other = |mut version: Version| {
        while (start..end).contains(&version.step) {
            version = steps[version.step].versions().next()?;
        }
        version.step -= if version.step >= end { count } else { 0 };
        Some(version)
    };
    let kept = steps[..start].iter().chain(&steps[end..]);
    kept.map(|step| step.rewired(other)).collect()
}

/// The trace with its last `period` steps repeated as often as `room` more steps allow.
fn extended(mut steps: Vec<Step>, period: usize, room: usize) -> Option<Vec<Step>> {
    let start = steps.len().checked_sub(period).filter(|_| room >= period)?;
    for count in 0..room - room % period {
        let distance = period * (1 + count / period);
        steps.push(steps[start + count % period].repeated(start, distance));
    }
    Some(steps)
}

impl Shrinker<'_, '_> {
    /// Keeps the trace if it is one, and exceeds its budget.
    fn fails(&mut self, steps: Option<Vec<Step>>) -> bool {
        let Some((steps, sample)) = steps.and_then(|steps| self.measure(steps)) else {
            return false;
        };
        if sample.cost > sample.budget {
            (self.steps, self.sample) = (steps, sample);
        }
        sample.cost > sample.budget
    }

    fn measure(&mut self, steps: Vec<Step>) -> Option<(Vec<Step>, Sample)> {
        self.lab.before(self.deadline).then_some(())?;
        let mut session = Session::of(self.lab, self.structure, steps)?;
        let sample = session.sample().ok()?;
        Some((session.steps, sample))
    }

    /// With `trade`, a shorter build-up may be paid for with a longer ending.
    fn drop_steps(&mut self, trade: bool) -> bool {
        let before = self.steps.len();
        for count in variants::halvings(before as u64 / 2).map(|count| count as usize) {
            let mut start = 0;
            while start + count <= self.steps.len() && self.lab.before(self.deadline) {
                let shorter = without(&self.steps, start, count);
                let dropped = match trade {
                    false => self.fails(shorter),
                    true => (1..=3).any(|period| {
                        self.fails(
                            shorter
                                .clone()
                                .and_then(|steps| extended(steps, period, count - 1)),
                        )
                    }),
                };
                start += if dropped { 0 } else { count.div_ceil(2) };
            }
        }
        self.steps.len() < before
    }

    /// Counts lazy numbers up from 0, as elements read best, and shrinks every other argument.
    fn simplify_arguments(&mut self) {
        let (mut elements, mut others) = (Vec::new(), Vec::new());
        for (position, step) in self.steps.iter().enumerate() {
            let params = &self.structure.operations[step.operation].params;
            for (index, shape) in params.iter().enumerate() {
                let is_element = shape.bare() == Shape::NAT && shape.thunks > 0;
                let places = if is_element {
                    &mut elements
                } else {
                    &mut others
                };
                places.push((position, index, shape.bare()));
            }
        }
        // Equal elements let a long trace be written as a few repetitions.
        if self.steps.len() > listing::MAX_SPELT_OUT {
            let mut equal = self.steps.clone();
            for (position, index, _) in &elements {
                equal[*position].args[*index] = Arg::Plain(Value::Nat(0));
            }
            if self.fails(Some(equal)) {
                return;
            }
        }
        let mut numbered = self.steps.clone();
        for (number, (position, index, _)) in (0..).zip(&elements) {
            numbered[*position].args[*index] = Arg::Plain(Value::Nat(number));
        }
        if !self.fails(Some(numbered)) {
            others.extend(elements);
        }
        for (position, index, shape) in others {
            while self.lab.before(self.deadline) && self.simplify(position, index, shape) {}
        }
    }

    fn simplify(&mut self, position: usize, index: usize, shape: Shape) -> bool {
        let Arg::Plain(value) = self.steps[position].args[index].clone() else {
            return false;
        };
        let size = |value: &Value| space::size(std::slice::from_ref(value));
        let mut replacements = variants::replacements(&mut self.lab.space, &value, shape);
        replacements.retain(|new| size(new) < size(&value));
        replacements.into_iter().any(|new| {
            let mut steps = self.steps.clone();
            steps[position].args[index] = Arg::Plain(new);
            self.fails(Some(steps))
        })
    }
}
