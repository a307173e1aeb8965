//! The results of calls on shared nodes, so that a function visits each of them once.

use rustc_hash::FxHashMap;

use super::value::{Key, Value};
use crate::typed::tree::FunId;

/// The table starts again when it has this many entries, which bounds its memory.
const MAX_ENTRIES: usize = 1 << 19;
/// Calls with more arguments are not remembered.
const MAX_ARGUMENTS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(FunId),
    /// A local function may use the variables around it, so it is known by its binding.
    Local {
        evaluation: u64,
        binding: u32,
    },
    Potential,
    Invariant,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Call(Callee, [Key; MAX_ARGUMENTS]);

impl Call {
    /// `None` unless each argument has a key, and one of them is a node.
    pub fn new(callee: Callee, args: impl Iterator<Item = Option<Key>>) -> Option<Call> {
        let mut keys = [Key::Nat(0); MAX_ARGUMENTS];
        for (position, key) in args.enumerate() {
            *keys.get_mut(position)? = key?;
        }
        let has_node = keys.iter().any(|key| matches!(key, Key::Node(_)));
        has_node.then_some(Call(callee, keys))
    }
}

#[derive(Default)]
pub struct Memo {
    results: FxHashMap<Call, Value>,
    /// The calls that are being evaluated, the innermost last.
    started: Vec<Call>,
}

impl Memo {
    pub fn get(&self, call: &Call) -> Option<&Value> {
        self.results.get(call)
    }

    pub fn start(&mut self, call: Call) {
        self.started.push(call);
    }

    /// Records the result of the call that was started last.
    pub fn finish(&mut self, result: Value) {
        if self.results.len() == MAX_ENTRIES {
            self.results.clear();
        }
        self.results
            .extend(self.started.pop().map(|call| (call, result)));
    }

    /// Drops the calls of an evaluation that stopped early.
    pub fn abandon(&mut self) {
        self.started.clear();
    }
}
