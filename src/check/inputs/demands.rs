//! Demands on a value, which is given by its exact approximation.

use crate::check::lab::Lab;
use crate::eval::{Layer, Value};

/// A value with more parts than this is not enumerated.
const MAX_PARTS: usize = 120;

/// The number of thunks that a demand evaluates.
pub fn weight(demand: &Value) -> usize {
    demand.parts().filter(|part| part.is_thunk()).count()
}

/// Every demand, the lightest first; `None` if there are more than `most`.
pub fn all(exact: &Value, most: usize) -> Option<Vec<Value>> {
    if exact.parts().nth(MAX_PARTS).is_some() || count(exact) > most {
        return None;
    }
    let mut demands = below(exact);
    demands.sort_by_cached_key(weight);
    Some(demands)
}

fn count(exact: &Value) -> usize {
    let product = exact
        .fields()
        .iter()
        .map(count)
        .fold(1, usize::saturating_mul);
    product.saturating_add(usize::from(exact.is_thunk()))
}

fn below(exact: &Value) -> Vec<Value> {
    let Value::Con(ctor, fields) = exact else {
        return vec![exact.clone()];
    };
    let mut choices = vec![Vec::new()];
    for field in fields.iter() {
        let options = below(field);
        let extend =
            |start: &Vec<Value>, option: &Value| start.iter().chain([option]).cloned().collect();
        let longer = choices
            .iter()
            .flat_map(|start| options.iter().map(|o| extend(start, o)));
        choices = longer.collect();
    }
    let evaluated = choices.into_iter().map(|fields| Value::con(*ctor, fields));
    let undefined = exact.is_thunk().then_some(Value::UNDEFINED);
    undefined.into_iter().chain(evaluated).collect()
}

/// A thunk that a demand may evaluate.
#[derive(Clone, Copy)]
struct Choice {
    /// How many constructors are around it.
    depth: usize,
    /// It holds a number or a boolean.
    is_leaf: bool,
}

/// The demand that evaluates the thunks that `keep` accepts, asked in the order of writing.
fn select(exact: &Value, mut keep: impl FnMut(Choice) -> bool) -> Value {
    Value::unfold((exact, 0), |(value, depth), seeds| {
        let Value::Con(ctor, fields) = value else {
            return Layer::Done(value.clone());
        };
        if value.is_thunk() {
            let is_leaf = fields[0].ctor().is_none_or(|ctor| ctor.data.is_flat());
            if !keep(Choice { depth, is_leaf }) {
                return Layer::Done(Value::UNDEFINED);
            }
        }
        let depth = depth + usize::from(!value.is_thunk());
        seeds.extend(fields.iter().map(|field| (field, depth)));
        Layer::Con(*ctor)
    })
}

/// The outermost constructor and the numbers directly in it, as in `1 :: _`.
pub fn head(exact: &Value) -> Value {
    select(exact, |thunk| {
        thunk.depth == 0 || (thunk.depth == 1 && thunk.is_leaf)
    })
}

/// The demands that most often break a bound: the least, the head, the spine and everything.
pub fn usual(exact: &Value) -> Vec<Value> {
    let spine = select(exact, |thunk| !thunk.is_leaf);
    let mut demands = vec![exact.least(), head(exact), spine, exact.clone()];
    demands.dedup();
    demands
}

/// A random prefix of the value, with none, one, some or all of its leaves.
pub fn random(lab: &mut Lab, exact: &Value, thunks: usize) -> Value {
    let mut bound = |percent| match lab.chance(percent) {
        true if lab.chance(50) => lab.scale(thunks),
        true => lab.rng.usize(..=thunks / 2 + 1),
        false => usize::MAX,
    };
    let (mut left, deepest) = (bound(35), bound(35));
    let only_leaf = lab.chance(25).then(|| lab.rng.usize(..=thunks / 2));
    let leaf_percent = [0, 50, 100, 100][lab.rng.usize(..4)];
    let cut_percent = [0, 0, 5, 30][lab.rng.usize(..4)];
    let mut leaves = 0;
    select(exact, |thunk| {
        leaves += usize::from(thunk.is_leaf);
        let wanted = match (thunk.is_leaf, only_leaf) {
            (true, Some(only)) => leaves == only + 1,
            (true, None) => lab.chance(leaf_percent),
            (false, _) => !lab.chance(cut_percent),
        };
        let keep = wanted && left > 0 && thunk.depth <= deepest;
        left -= usize::from(keep);
        keep
    })
}

/// The demand on `exact` that follows `demand`, a demand on another value, as far as they agree.
pub fn transfer(demand: &Value, exact: &Value) -> Value {
    Value::unfold((demand, exact), |(demand, exact), seeds| match exact {
        Value::Con(ctor, fields) if demand.ctor() == Some(*ctor) => {
            seeds.extend(demand.fields().iter().zip(fields.iter()));
            Layer::Con(*ctor)
        }
        _ => Layer::Done(exact.least()),
    })
}

/// `demand` without the evaluated thunk at `position` among its evaluated thunks.
pub fn without(demand: &Value, position: usize) -> Value {
    let mut positions = 0..;
    select(demand, |_| positions.next() != Some(position))
}
