//! Versions to try the operations on: those that traces reach, and others that meet the invariant,
//! since a proof has to cover those too.

use rustc_hash::FxHashSet;

use super::invariant::{Fact, broken};
use super::layout::Layout;
use crate::check::inputs::random::{Generator, Order, Style};
use crate::check::lab::Lab;
use crate::check::traces::{Operation, Structure};
use crate::check::{claims, properties::Trial};
use crate::eval::{Shape, Value};
use crate::infer::mutation::{LARGEST_NUMBERS, mutate};
use crate::infer::size::Gauge;

const NEAREST: usize = 120;
/// The lengths of the random traces.
const WALKS: [usize; 12] = [20, 20, 30, 30, 40, 40, 60, 60, 90, 90, 200, 300];
const KEPT_OF_A_WALK: usize = 12;
const MOST_PARTS: usize = 1500;

/// Calls an operation on `version`, and on `partner` if it takes two.
pub fn call<'p>(
    lab: &mut Lab<'p>,
    operation: &Operation<'p>,
    version: &Value,
    partner: &Value,
) -> Option<Trial> {
    let versions = if lab.chance(50) {
        [version, partner]
    } else {
        [partner, version]
    };
    let argument = |(position, shape): (usize, &Shape)| match operation
        .inputs
        .iter()
        .position(|input| *input == position)
    {
        Some(_) if operation.inputs.len() == 1 => Some(version.clone()),
        Some(nth) => Some(versions[nth % 2].clone()),
        None if *shape == Shape::ELEMENT => Some(Value::Nat(0)),
        None if lab.space.is_number(*shape) => Some(Value::Nat(
            lab.scale(version.parts().count() + 8) as u64 - u64::from(lab.chance(50)),
        )),
        None => {
            let size = lab.scale(12) - 1;
            Generator::new(Style::random(lab, size), &[]).value(lab, *shape, size)
        }
    };
    let args = operation
        .params
        .iter()
        .enumerate()
        .map(argument)
        .collect::<Option<_>>()?;
    lab.evaluator.reset();
    claims::call(lab, operation.core, &operation.type_args, args).ok()
}

pub fn results(operation: &Operation, trial: &Trial) -> Vec<Value> {
    let versions = operation.versions_in(&trial.exact).map(Value::pure);
    versions
        .filter(|version| version.parts().count() <= MOST_PARTS)
        .collect()
}

/// Versions, each shape once.
#[derive(Default)]
pub struct Pool {
    pub versions: Vec<Value>,
    seen: FxHashSet<Vec<u64>>,
}

impl Pool {
    fn add(&mut self, version: Value) {
        let code = version.parts().map(|part| {
            part.ctor()
                .map_or_else(|| part.number(), |ctor| ctor.index as u64)
        });
        if self.seen.insert(code.collect()) {
            self.versions.push(version);
        }
    }
}

pub fn reached<'p>(lab: &mut Lab<'p>, structure: &Structure<'p>) -> Pool {
    let mut pool = Pool::default();
    let makers = structure
        .operations
        .iter()
        .filter(|operation| !operation.outputs.is_empty());
    let (first, later): (Vec<_>, Vec<_>) =
        makers.partition(|operation| operation.inputs.is_empty());
    let step = |lab: &mut Lab<'p>, operation: &Operation<'p>, version: &Value, partner: &Value| {
        call(lab, operation, version, partner)
            .map_or_else(Vec::new, |trial| results(operation, &trial))
    };
    for operation in first.iter().cycle().take(4 * first.len()) {
        step(lab, operation, &Value::Nat(0), &Value::Nat(0))
            .into_iter()
            .for_each(|version| pool.add(version));
    }
    let starts = pool.versions.clone();
    let mut next = 0;
    while let Some(version) = pool
        .versions
        .get(next)
        .filter(|_| pool.versions.len() < NEAREST)
        .cloned()
    {
        for operation in &later {
            let partner = pool.versions[lab.rng.usize(..=next)].clone();
            step(lab, operation, &version, &partner)
                .into_iter()
                .for_each(|version| pool.add(version));
        }
        next += 1;
    }
    for length in WALKS {
        let (Some(mut version), Some(mut favourite)) = (lab.pick(&starts), lab.pick(&later)) else {
            break;
        };
        let mut dearest = 0;
        for taken in 0..length {
            let operation = if lab.chance(80) {
                favourite
            } else {
                later[lab.rng.usize(..later.len())]
            };
            let partner = pool.versions[lab.rng.usize(..pool.versions.len().min(NEAREST))].clone();
            let trial = call(lab, operation, &version, &partner);
            let cost = trial
                .as_ref()
                .and_then(|trial| trial.outcome(lab, &trial.exact).ok())
                .map_or(0, |outcome| outcome.cost);
            if cost > dearest {
                dearest = cost + cost / 4;
                pool.add(version.clone());
            }
            let made = trial.map_or_else(Vec::new, |trial| results(operation, &trial));
            let made = lab.pick(&made).unwrap_or_else(|| version.clone());
            // A walk mostly grows, and mostly shrinks towards its end.
            let is_astray =
                (made.parts().count() <= version.parts().count()) == (4 * taken < 3 * length);
            if lab.chance(if is_astray { 60 } else { 5 }) {
                favourite = later[lab.rng.usize(..later.len())];
            }
            version = made;
            if lab.rng.usize(..length) < KEPT_OF_A_WALK {
                pool.add(version.clone());
            }
        }
    }
    pool
}

/// Adds up to `count` versions that meet the facts and the user's invariant, many at the edge of one.
pub fn synthesize(
    lab: &mut Lab,
    layout: &Layout,
    shape: Shape,
    facts: &[Fact],
    pool: &mut Pool,
    count: usize,
) {
    let wanted = pool.versions.len() + count;
    for attempt in 0..6 * count {
        let top = [2, 3, 5, 8, 12, 20, 36][attempt % 7];
        let version = match lab.pick(&pool.versions[..pool.versions.len().min(NEAREST / 3)]) {
            Some(near) if attempt % 4 == 3 => {
                mutate(lab, &[near], &[shape], LARGEST_NUMBERS[0]).pop()
            }
            _ => make(lab, layout, shape, facts, top),
        };
        let version = version.filter(|version| {
            version.parts().count() <= MOST_PARTS
                && broken(lab, layout, facts, version).is_empty()
                && lab.interpreter.invariant(version) == Ok(true)
        });
        version.into_iter().for_each(|version| pool.add(version));
        if pool.versions.len() >= wanted {
            break;
        }
    }
}

fn make(lab: &mut Lab, layout: &Layout, shape: Shape, facts: &[Fact], top: usize) -> Option<Value> {
    let style = match lab.chance(15) {
        true => Style::regular(top, Order::Equal, lab.rng.usize(..3)),
        false => Style::random(lab, top),
    };
    let mut generator = Generator::new(style, &[]);
    let version = generator.value(lab, shape, top)?;
    let ctor = version.ctor()?;
    let sizes = &layout.cases[ctor.index].sizes;
    let mut wanted = Vec::from_iter(sizes.iter().map(|_| lab.rng.u64(..=top as u64)));
    for fact in facts.iter().rev().filter(|fact| fact.case == ctor.index) {
        if !fact.holds(&wanted) || lab.chance(20) {
            wanted[fact.left] = fact.limit_at(&wanted);
        }
    }
    let mut fields = version.fields().to_vec();
    let shapes = lab.shapes.ctors(shape);
    for (size, wanted) in sizes.iter().zip(wanted) {
        match (size.gauge, &size.path[..]) {
            (Gauge::Number | Gauge::Binary, &[field]) => {
                fields[field] =
                    Value::numeral(lab.shapes.data(shapes[ctor.index][field]), wanted.into())
            }
            (Gauge::Length, &[field]) if layout.cases[ctor.index].fields[field].level.is_none() => {
                let style = Style::regular(wanted as usize, Order::Equal, 0);
                fields[field] = Generator::new(style, &[]).value(
                    lab,
                    shapes[ctor.index][field],
                    wanted as usize,
                )?;
            }
            _ => {}
        }
    }
    Some(Value::con(ctor, fields))
}

/// The facts that every operation keeps, and versions that meet them, the reached ones first.
pub fn settle<'p>(
    lab: &mut Lab<'p>,
    layout: &Layout,
    structure: &Structure<'p>,
    mut facts: Vec<Fact>,
    mut pool: Pool,
) -> (Vec<Fact>, Vec<Value>) {
    const ADDED: usize = 250;
    let mut checked = 0;
    loop {
        synthesize(lab, layout, structure.shape, &facts, &mut pool, ADDED);
        let mut lost = std::collections::BTreeSet::new();
        for (at, version) in pool
            .versions
            .iter()
            .enumerate()
            .skip(checked)
            .filter(|_| !facts.is_empty())
        {
            for operation in &structure.operations {
                let made = call(lab, operation, version, &pool.versions[at / 2])
                    .map(|trial| results(operation, &trial));
                lost.extend(
                    made.iter()
                        .flatten()
                        .flat_map(|made| broken(lab, layout, &facts, made)),
                );
            }
        }
        if lost.is_empty() {
            return (facts, pool.versions);
        }
        checked = pool.versions.len();
        lost.into_iter().rev().for_each(|at| _ = facts.remove(at));
    }
}
