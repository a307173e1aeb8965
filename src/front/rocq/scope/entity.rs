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
    Decision(Decision),
    Calculus(Calculus),
    /// An index into `Env::section`.
    Section(usize),
    /// An index into `Env::lets`.
    Let(usize),
    /// A class or a record of types and comparisons: an index into `Env::classes`.
    Class(usize),
    /// One of its fields: an index into `Env::members`.
    Member(usize),
    /// A variable of such a type, whose members are these of `Env::section`.
    Bundle(usize, usize),
    Witness(Witness),
    Opaque(Opaque),
    /// An index into `Env::failures`.
    Failed(usize),
}

impl Entity {
    /// The type of a constructor or a field, and anything else itself.
    pub fn owner(self) -> Entity {
        match self {
            Entity::Ctor(ctor) | Entity::Field(ctor, _) => Entity::Data(ctor.data),
            other => other,
        }
    }
}

/// Such as `Nat.eq_dec`, which as the condition of an `if` is the comparison `prim`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Decision {
    pub prim: Prim,
    /// Its module and its name there.
    pub name: (&'static str, &'static str),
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

/// What makes a decision, or is read as one, only where the output does not use the user's constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Witness {
    /// `left` or `right`, whose proof is not read.
    Side(bool),
    /// `sumbool_of_bool`
    OfBool,
    /// Such as `gt_dec`, which is this comparison with its operands exchanged.
    Flipped(Prim),
    /// `string_dec`
    Strings,
}
