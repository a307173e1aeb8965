//! Values and their approximations, with order, join and least element. Nothing here recurses,
//! because a list is as deep as it is long.

use std::convert::Infallible;
use std::num::NonZeroU64;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashSet;

use crate::typed::types::{CtorId, DataId};

/// A pure value, or an approximation of one. An approximation has `Thunk` or `Undefined` wherever
/// the core's type has `T`, as it has in Rocq; a pure value has neither.
#[derive(Clone, Debug)]
pub enum Value {
    Nat(u64),
    Con(CtorId, Fields),
}

/// The fields of a constructor, shared between copies.
#[derive(Clone, Debug)]
pub struct Fields(Option<Rc<[Value]>>, NodeId);

/// Names one node among all that the process makes. Ids are only ever compared for equality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NodeId(NonZeroU64);

impl NodeId {
    /// What the nodes have that nothing needs to name.
    const NONE: NodeId = NodeId(NonZeroU64::MAX);

    fn fresh() -> NodeId {
        static MADE: AtomicU64 = AtomicU64::new(0);
        NodeId(NonZeroU64::MIN.saturating_add(MADE.fetch_add(1, Ordering::Relaxed)))
    }
}

/// Values of one type with the same key are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Nat(u64),
    Atom(u32, u32),
    Node(NodeId),
}

impl Deref for Fields {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl Drop for Fields {
    #[inline]
    fn drop(&mut self) {
        if matches!(&self.0, Some(fields) if Rc::strong_count(fields) == 1) {
            self.dismantle();
        }
    }
}

impl Fields {
    fn dismantle(&mut self) {
        let mut waiting = Vec::new();
        let mut next = self.0.take();
        while let Some(mut fields) = next.take().or_else(|| waiting.pop()) {
            for field in Rc::get_mut(&mut fields).into_iter().flatten() {
                if let Value::Con(_, Fields(inner @ Some(_), _)) = field
                    && let Some(earlier) = std::mem::replace(&mut next, inner.take())
                {
                    waiting.push(earlier);
                }
            }
        }
    }
}

/// One level of a value under construction: see [`Value::unfold`].
pub enum Layer {
    Done(Value),
    /// A constructor whose fields grow from the seeds that were just pushed.
    Con(CtorId),
}

impl Value {
    pub const UNDEFINED: Value = Value::atom(CtorId::UNDEFINED);
    /// Stands for what an abridged value leaves out. It is only ever printed.
    pub const ELIDED: Value = Value::atom(DataId::T.ctor(2));

    pub const fn atom(ctor: CtorId) -> Value {
        Value::Con(ctor, Fields(None, NodeId::NONE))
    }

    pub fn con(ctor: CtorId, fields: impl IntoIterator<Item = Value>) -> Value {
        let fields = fields.into_iter();
        match fields.size_hint() {
            (_, Some(0)) => Value::atom(ctor),
            _ => Value::Con(ctor, Fields(Some(fields.collect()), NodeId::NONE)),
        }
    }

    #[inline]
    pub fn of<const N: usize>(ctor: CtorId, fields: [Value; N]) -> Value {
        Value::Con(ctor, Fields(Some(Rc::new(fields)), NodeId::NONE))
    }

    /// A constructor with an id, by which it is known wherever it is shared.
    pub(super) fn node(ctor: CtorId, fields: impl ExactSizeIterator<Item = Value>) -> Value {
        match fields.len() {
            0 => Value::atom(ctor),
            _ => Value::Con(ctor, Fields(Some(fields.collect()), NodeId::fresh())),
        }
    }

    #[inline]
    pub(super) fn id(&self) -> Option<NodeId> {
        match self {
            Value::Con(_, Fields(_, id)) if *id != NodeId::NONE => Some(*id),
            _ => None,
        }
    }

    /// `None` for a constructor that has fields and no id.
    #[inline]
    pub(super) fn key(&self) -> Option<Key> {
        match self {
            Value::Nat(n) => Some(Key::Nat(*n)),
            Value::Con(ctor, fields) if fields.is_empty() => {
                Some(Key::Atom(ctor.data.0 as u32, ctor.index as u32))
            }
            Value::Con(..) => self.id().map(Key::Node),
        }
    }

    pub fn bool(truth: bool) -> Value {
        Value::atom(if truth { CtorId::TRUE } else { CtorId::FALSE })
    }

    pub fn thunk(self) -> Value {
        Value::of(CtorId::THUNK, [self])
    }

    #[inline]
    pub fn ctor(&self) -> Option<CtorId> {
        match self {
            Value::Nat(_) => None,
            Value::Con(ctor, _) => Some(*ctor),
        }
    }

    #[inline]
    pub fn fields(&self) -> &[Value] {
        match self {
            Value::Nat(_) => &[],
            Value::Con(_, fields) => fields,
        }
    }

    /// A number as itself, and a boolean as 1 or 0.
    #[inline]
    pub fn number(&self) -> u64 {
        match self {
            Value::Nat(n) => *n,
            Value::Con(ctor, _) => u64::from(*ctor == CtorId::TRUE),
        }
    }

    pub fn is_true(&self) -> bool {
        self.ctor() == Some(CtorId::TRUE)
    }

    pub fn is_thunk(&self) -> bool {
        self.ctor() == Some(CtorId::THUNK)
    }

    pub fn is_undefined(&self) -> bool {
        self.ctor() == Some(CtorId::UNDEFINED)
    }

    /// What is under the outermost thunks; `None` if one of them is not evaluated.
    pub fn forced(&self) -> Option<&Value> {
        let mut value = self;
        while value.is_thunk() {
            value = &value.fields()[0];
        }
        (!value.is_undefined()).then_some(value)
    }

    /// This value and all its parts, in the order in which they are written.
    pub fn parts(&self) -> impl Iterator<Item = &Value> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let value = waiting.pop()?;
            waiting.extend(value.fields().iter().rev());
            Some(value)
        })
    }

    /// Grows a value from a seed, visiting its parts in the order in which they are written.
    pub fn try_unfold<S, E>(
        seed: S,
        mut grow: impl FnMut(S, &mut Vec<S>) -> Result<Layer, E>,
    ) -> Result<Value, E> {
        let mut seeds = vec![seed];
        let mut values = Vec::new();
        // Each unfinished constructor, with where its fields start and end in `values`.
        let mut open: Vec<(CtorId, usize, usize)> = Vec::new();
        while let Some(seed) = seeds.pop() {
            let before = seeds.len();
            match grow(seed, &mut seeds)? {
                Layer::Done(value) => values.push(value),
                Layer::Con(ctor) => {
                    seeds[before..].reverse();
                    open.push((ctor, values.len(), values.len() + seeds.len() - before));
                }
            }
            while let Some((ctor, start, _)) = open.pop_if(|(_, _, end)| *end == values.len()) {
                let value = Value::con(ctor, values.drain(start..));
                values.push(value);
            }
        }
        Ok(values.swap_remove(0))
    }

    pub fn unfold<S>(seed: S, mut grow: impl FnMut(S, &mut Vec<S>) -> Layer) -> Value {
        let Ok(value) =
            Value::try_unfold(seed, |seed, seeds| Ok::<_, Infallible>(grow(seed, seeds)));
        value
    }

    /// Copies this value, except for the parts for which `change` gives a replacement.
    pub fn rewrite(&self, mut change: impl FnMut(&Value) -> Option<Value>) -> Value {
        Value::unfold(self, |value, seeds| match change(value) {
            Some(changed) => Layer::Done(changed),
            None => value.layer(seeds),
        })
    }

    /// The layer that copies this value's outermost constructor.
    fn layer<'a>(&'a self, seeds: &mut Vec<&'a Value>) -> Layer {
        seeds.extend(self.fields());
        self.ctor()
            .map_or_else(|| Layer::Done(self.clone()), Layer::Con)
    }

    /// The pure value of an exact approximation.
    pub fn pure(&self) -> Value {
        Value::unfold(self, |value, seeds| {
            value.forced().unwrap_or(value).layer(seeds)
        })
    }

    /// The least approximation below this one: no thunk is evaluated.
    pub fn least(&self) -> Value {
        self.rewrite(|part| part.is_thunk().then_some(Value::UNDEFINED))
    }

    /// The join of two approximations of one value.
    pub fn lub(&self, other: &Value) -> Value {
        Value::unfold((self, other), |(a, b), seeds| match a {
            _ if a.is_undefined() => Layer::Done(b.clone()),
            Value::Con(ctor, fields) if !b.is_undefined() => {
                seeds.extend(fields.iter().zip(b.fields()));
                Layer::Con(*ctor)
            }
            _ => Layer::Done(a.clone()),
        })
    }

    /// Whether this is `other` with more thunks left unevaluated.
    pub fn less_defined(&self, other: &Value) -> bool {
        self.agrees(other, Value::is_undefined)
    }

    /// Constructors are compared by position, since claims name them through stand-in types.
    fn agrees(&self, other: &Value, excused: impl Fn(&Value) -> bool) -> bool {
        let mut waiting = vec![(self, other)];
        let mut seen = FxHashSet::default();
        while let Some(pair) = waiting.pop() {
            match pair {
                (a, _) if excused(a) => {}
                (Value::Nat(a), Value::Nat(b)) if a == b => {}
                (Value::Con(a, left), Value::Con(b, right)) if a.index == b.index => {
                    let ids = pair.0.id().zip(pair.1.id());
                    if left.as_ptr() != right.as_ptr() && ids.is_none_or(|ids| seen.insert(ids)) {
                        waiting.extend(left.iter().zip(right.iter()));
                    }
                }
                _ => return false,
            }
        }
        true
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.agrees(other, |_| false)
    }
}

impl Eq for Value {}

#[cfg(test)]
mod tests {
    use super::*;

    /// An approximation of `[0; 1; ...]` with `cells` cells, and the elements that `keep` accepts.
    fn prefix(cells: u64, keep: impl Fn(u64) -> bool) -> Value {
        (0..cells).rev().fold(Value::UNDEFINED, |rest, n| {
            let element = match keep(n) {
                true => Value::Nat(n).thunk(),
                false => Value::UNDEFINED,
            };
            Value::con(CtorId::CONS, [element, rest]).thunk()
        })
    }

    #[test]
    fn the_lattice_works_on_long_lists_with_a_small_stack() {
        let even = prefix(100_000, |n| n % 2 == 0);
        let odd = prefix(100_000, |n| n % 2 == 1);
        let both = even.lub(&odd);
        assert!(both == prefix(100_000, |_| true));
        assert!(even.less_defined(&both) && odd.less_defined(&both));
        assert!(!even.less_defined(&odd) && !both.less_defined(&even));
        assert!(both.least().is_undefined());
    }

    #[test]
    fn the_least_approximation_keeps_strict_parts() {
        let pair = |second| Value::con(CtorId::PAIR, [Value::Nat(3), second]);
        assert_eq!(pair(prefix(2, |_| true)).least(), pair(Value::UNDEFINED));
    }
}
