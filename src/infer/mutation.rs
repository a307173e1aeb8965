//! Inputs like a given one, and mostly larger: what makes a small input dear is repeated.

use crate::check::inputs::variants;
use crate::check::lab::Lab;
use crate::eval::{Shape, Value};

const MOST_PARTS: usize = 700;
/// A number makes most functions dear long before it gets to the second of these.
pub const LARGEST_NUMBERS: [u64; 2] = [3000, 1 << 30];

pub fn mutate(lab: &mut Lab, args: &[Value], params: &[Shape], largest: u64) -> Vec<Value> {
    let (chosen, all) = (lab.rng.usize(..args.len().max(1)), lab.chance(40));
    let (kind, times, seed) = (lab.rng.u8(..10), 1 << lab.rng.u8(..5), lab.rng.u64(..));
    let (numbers_too, order) = (lab.chance(50), lab.rng.u8(..7));
    let change = |(position, (arg, shape)): (usize, (&Value, &Shape))| {
        // Arguments that are alike stay so.
        let mut rng = fastrand::Rng::with_seed(seed);
        let is_chosen = all || position == chosen;
        match (arg, kind) {
            (Value::Nat(n), 0) if is_chosen => Value::Nat(n / 2),
            (Value::Nat(n), 2..) if (is_chosen || numbers_too) && lab.space.is_number(*shape) => {
                Value::Nat(
                    (n.saturating_add(1)
                        .saturating_mul(if *n > 100 { times * times } else { times } + 1)
                        - 1)
                    .min(largest.max(*n)),
                )
            }
            (Value::Con(..), 0) if is_chosen => pruned(lab, &mut rng, arg, *shape),
            (Value::Con(..), 2..) if is_chosen => {
                reordered(pumped(lab, &mut rng, arg, *shape, times), order)
            }
            _ => arg.clone(),
        }
    };
    let args = Vec::from_iter(args.iter().zip(params).enumerate().map(change));
    lab.count(6 * args.iter().flat_map(Value::parts).count());
    if kind == 1 {
        variants::neighbour(lab, &args)
    } else {
        args
    }
}

/// Repeats what lies between a part and another of the same type inside it.
fn pumped(lab: &Lab, rng: &mut fastrand::Rng, value: &Value, shape: Shape, times: u64) -> Value {
    let sites = lab.space.sites(value, shape);
    for _ in 0..8 {
        let site = if rng.u8(..3) == 0 {
            0
        } else {
            rng.usize(..sites.len())
        };
        let (outer, shape) = sites[site];
        let inside = lab.space.sites(outer, shape);
        let alike = (1..inside.len()).filter(|at| inside[*at].1 == shape && outer.ctor().is_some());
        let near = if rng.bool() { 2 } else { usize::MAX };
        if let Some(hole) = rng.choice(Vec::from_iter(alike.take(near))) {
            let added = inside.len() - inside[hole].0.parts().count();
            let times = (MOST_PARTS.saturating_sub(sites.len()) / added).min(times as usize);
            let grown = (0..times).fold(outer.clone(), |inner, _| {
                variants::replace(outer, hole, &inner)
            });
            return variants::replace(value, site, &grown);
        }
    }
    value.clone()
}

fn pruned(lab: &mut Lab, rng: &mut fastrand::Rng, value: &Value, shape: Shape) -> Value {
    let sites = lab.space.sites(value, shape);
    let site = rng.usize(..sites.len());
    let smaller = rng.choice(variants::replacements(
        &mut lab.space,
        sites[site].0,
        sites[site].1,
    ));
    smaller.map_or_else(
        || value.clone(),
        |smaller| variants::replace(value, site, &smaller),
    )
}

/// With its numbers ascending if `order` is 0, descending if it is 1, and all large if it is 2.
fn reordered(value: Value, order: u8) -> Value {
    let count = value.parts().filter(|part| part.ctor().is_none()).count() as u64;
    let mut next = 0;
    value.rewrite(|part| {
        (order < 3 && part.ctor().is_none()).then(|| {
            next += 1;
            Value::Nat([next, count + 1 - next, 40][usize::from(order)])
        })
    })
}
