//! Values whose parts are shared, handled in time that follows their size in memory and not their
//! size as trees. A node that may be shared has an id.

use std::convert::Infallible;
use std::hash::Hash;
use std::vec::Drain;

use rustc_hash::FxHashMap;

use super::value::{Layer, Value};

/// Computes a result from the leaves up, once for each seed that has a `key`. `open` lists the
/// parts of a seed, and `close` gets what it returned with the results of those parts.
pub(super) fn try_fold<S, K: Hash + Eq, L, R: Clone, E>(
    seed: S,
    known: &mut FxHashMap<K, R>,
    key: impl Fn(&S) -> Option<K>,
    mut open: impl FnMut(S, &mut Vec<S>) -> Result<L, E>,
    mut close: impl FnMut(L, Drain<R>) -> R,
) -> Result<R, E> {
    let mut seeds = vec![seed];
    let mut results = Vec::new();
    // Each unfinished seed, with where the results of its parts start and end.
    let mut unfinished: Vec<(Option<K>, L, usize, usize)> = Vec::new();
    while let Some(seed) = seeds.pop() {
        let key = key(&seed);
        match key.as_ref().and_then(|key| known.get(key)) {
            Some(result) => results.push(result.clone()),
            None => {
                let before = seeds.len();
                let label = open(seed, &mut seeds)?;
                seeds[before..].reverse();
                let start = results.len();
                unfinished.push((key, label, start, start + seeds.len() - before));
            }
        }
        while let Some((key, label, start, _)) = unfinished.pop_if(|top| top.3 == results.len()) {
            let result = close(label, results.drain(start..));
            if let Some(key) = key {
                known.insert(key, result.clone());
            }
            results.push(result);
        }
    }
    Ok(results.swap_remove(0))
}

/// [`try_fold`] where nothing fails, and nothing is remembered afterwards.
pub(super) fn fold<S, K: Hash + Eq, L, R: Clone>(
    seed: S,
    key: impl Fn(&S) -> Option<K>,
    mut open: impl FnMut(S, &mut Vec<S>) -> L,
    close: impl FnMut(L, Drain<R>) -> R,
) -> R {
    let open = |seed, seeds: &mut Vec<S>| Ok::<_, Infallible>(open(seed, seeds));
    let Ok(result) = try_fold(seed, &mut FxHashMap::default(), key, open, close);
    result
}

/// The value of a layer, as a node with an id.
pub(super) fn close(layer: Layer, fields: Drain<Value>) -> Value {
    match layer {
        Layer::Done(value) => value,
        Layer::Con(ctor) => Value::node(ctor, fields),
    }
}
