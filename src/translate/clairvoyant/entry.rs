//! Whether and when a function forces its structural argument.

use rustc_hash::FxHashMap;

use crate::core::tree::FunId;
use crate::translate::shape::Op;
use crate::translate::subject::Subject;

/// How a function gets at its structural argument, with the argument's position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    /// It has none, or a strict one.
    Direct,
    /// It forces it before anything else.
    Forcing(usize),
    /// It may return without forcing it.
    Optional(usize),
}

/// The functions of one group.
pub type Members = FxHashMap<FunId, Entry>;

pub fn entry(subject: &Subject) -> Entry {
    let params = &subject.function.params;
    let lazy = subject
        .function
        .decreasing
        .filter(|position| subject.shape.ty(params[*position]).is_thunk());
    match (lazy, subject.shape.body.path.ops.first()) {
        (None, _) => Entry::Direct,
        (Some(position), Some(Op::Force(_, thunk))) if *thunk == params[position] => {
            Entry::Forcing(position)
        }
        (Some(position), _) => Entry::Optional(position),
    }
}
