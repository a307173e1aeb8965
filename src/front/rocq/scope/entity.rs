//! What a name can stand for.

use crate::front::rocq::syntax::tree::Opaque;
use crate::typed::tree::{FunId, Prim};
use crate::typed::types::{CtorId, DataId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entity {
    Data(DataId),
    /// An index into `Env::aliases`.
    Alias(usize),
    Function(FunId),
    Ctor(CtorId),
    Field(CtorId, usize),
    Prim(Prim),
    /// Such as `Nat.eq_dec`, which as the condition of an `if` is this comparison.
    Decision(Prim),
    Calculus(Calculus),
    /// An index into `Env::section`.
    Section(usize),
    Opaque(Opaque),
    /// An index into `Env::failures`.
    Failed(usize),
}

/// The built-in words of a `.lzy` file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Calculus {
    T,
    Lazy,
    Force,
    Tick,
    Foldr,
}
