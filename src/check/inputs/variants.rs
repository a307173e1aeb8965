//! Variants of an input: smaller ones to shrink a counterexample, neighbours of a near miss, and
//! repairs.

use super::space::{Space, length};
use crate::check::lab::Lab;
use crate::core::tree::DataDecl;
use crate::eval::{Shape, Value};

/// `n`, `n / 2`, `n / 4`, ..., 1.
pub fn halvings(n: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(n), |n| Some(n / 2)).take_while(|n| *n > 0)
}

/// `value` with `new` for the part at `site` in the order of [`Value::parts`].
pub fn replace(value: &Value, site: usize, new: &Value) -> Value {
    let mut sites = 0..;
    value.rewrite(|_| (sites.next() == Some(site)).then(|| new.clone()))
}

/// The parts inside a value that have its own type.
fn descendants<'v>(space: &Space, value: &'v Value, shape: Shape) -> Vec<&'v Value> {
    let sites = space.sites(value, shape).into_iter().skip(1);
    let alike = sites.filter(|(_, found)| *found == shape.bare());
    alike.map(|(part, _)| part).collect()
}

/// Smaller values of the same type, the boldest first.
pub fn replacements(space: &mut Space, value: &Value, shape: Shape) -> Vec<Value> {
    if let Value::Nat(n) = value {
        let steps = halvings(if shape == Shape::ELEMENT { 0 } else { *n });
        return steps.map(|step| Value::Nat(n - step)).collect();
    }
    let mut least = (0..3).filter_map(|size| space.tuples(&[shape], size)?.into_iter().next());
    let mut found = least.next().unwrap_or_default();
    let inside = descendants(space, value, shape);
    found.extend(halvings(inside.len() as u64).map(|far| inside[far as usize - 1].clone()));
    found.extend(space.children(value, shape).into_iter().skip(1).cloned());
    found
}

/// Every argument `step` smaller at once, which keeps lengths and counts in agreement.
pub fn together(space: &Space, args: &[Value], shapes: &[Shape], step: u64) -> Vec<Value> {
    let lower = |(arg, shape): (&Value, &Shape)| match arg {
        Value::Nat(n) => Value::Nat(n.saturating_sub(step)),
        Value::Con(..) => {
            let inside = descendants(space, arg, *shape);
            let far = inside.get(step as usize - 1).or(inside.last());
            far.map_or_else(|| arg.clone(), |part| (*part).clone())
        }
    };
    args.iter().zip(shapes).map(lower).collect()
}

/// The value with each number among its own fields set to the length of the next field, of the
/// one before, or of the whole. Invariants often say that such a number counts something.
pub fn recounted(data: &[DataDecl], value: &Value) -> Vec<Value> {
    let Value::Con(ctor, fields) = value else {
        return Vec::new();
    };
    let recount = |offset: Option<isize>| {
        let fields = fields.iter().enumerate().map(|(position, field)| {
            let counted = offset.map_or(Some(value), |by| {
                fields.get(position.checked_add_signed(by)?)
            });
            match (field, counted) {
                (Value::Nat(_), Some(counted)) => Value::Nat(length(data, counted)),
                _ => field.clone(),
            }
        });
        Value::con(*ctor, fields)
    };
    let mut values = Vec::from([Some(1), Some(-1), None].map(recount));
    values.retain(|recounted| recounted != value);
    values
}

fn numbers(args: &[Value]) -> Vec<u64> {
    let parts = args.iter().flat_map(Value::parts);
    parts
        .filter(|part| part.ctor().is_none())
        .map(Value::number)
        .collect()
}

fn renumber(args: &[Value], mut change: impl FnMut(u64) -> u64) -> Vec<Value> {
    let mut change = |part: &Value| {
        part.ctor()
            .is_none()
            .then(|| Value::Nat(change(part.number())))
    };
    args.iter().map(|arg| arg.rewrite(&mut change)).collect()
}

/// All numbers 0, and then the least numbers that compare as the given ones do.
pub fn with_least_numbers(args: &[Value]) -> [Vec<Value>; 2] {
    let mut sorted = numbers(args);
    sorted.sort_unstable();
    sorted.dedup();
    let ranks = renumber(args, |n| sorted.partition_point(|less| *less < n) as u64);
    [renumber(args, |_| 0), ranks]
}

/// The same constructors, with a few numbers swapped or changed.
pub fn neighbour(lab: &mut Lab, args: &[Value]) -> Vec<Value> {
    let mut numbers = numbers(args);
    lab.count(4 * numbers.len());
    for _ in 0..lab.scale(4).min(numbers.len()) {
        let [a, b] = [(); 2].map(|()| lab.rng.usize(..numbers.len()));
        match lab.rng.u8(..4) {
            0 => numbers[a] = numbers[b].saturating_add(1),
            1 => numbers[a] = numbers[b].saturating_sub(1),
            _ => numbers.swap(a, b),
        }
    }
    let mut numbers = numbers.into_iter();
    renumber(args, |n| numbers.next().unwrap_or(n))
}
