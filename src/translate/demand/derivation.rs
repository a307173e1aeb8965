//! What the demand equations produce: demand expressions, and the reasoning behind each of them.

use crate::core::tree::{CtorId, Type, Value, VarId};
use crate::gallina::tree::Local;
use crate::translate::shape::Run;

/// An approximation, as an expression of the demand function.
#[derive(Clone, Debug, PartialEq)]
pub enum Demand {
    Var(Local),
    Undefined,
    Thunk(Box<Demand>),
    /// With the type's arguments, and a demand for every field.
    Con(CtorId, Vec<Type>, Vec<Demand>),
    /// The value of a flat variable, which is the only demand on it.
    Flat(VarId),
    /// The least approximation of a strict variable.
    Least(VarId),
    /// With the type of both sides.
    Lub(Type, Box<Demand>, Box<Demand>),
    /// One field of a demand on a suspended constructor.
    Field(CtorId, usize, Box<Demand>),
    /// The demand on a strict value, from the demand on a thunk that holds it.
    Forced(Value, Box<Demand>),
}

impl Demand {
    pub fn thunk(self) -> Demand {
        Demand::Thunk(Box::new(self))
    }

    /// Short enough to write several times.
    pub fn is_small(&self) -> bool {
        match self {
            Demand::Var(_) | Demand::Flat(_) | Demand::Undefined => true,
            Demand::Thunk(inner) | Demand::Field(_, _, inner) => {
                matches!(**inner, Demand::Var(_) | Demand::Flat(_))
            }
            _ => false,
        }
    }
}

/// Has the form of a [`crate::translate::shape::Path`]'s cases.
pub enum Derivation<'a> {
    Cases(Vec<Derivation<'a>>),
    Leaf(Box<Leaf<'a>>),
}

/// The backward half of the demand function along one path through a scope.
pub struct Leaf<'a> {
    /// The demand on the scope's result.
    pub given: Demand,
    /// If `given` is taken apart by a match: the constructor, and a name for each tracked field.
    pub matched: Option<(CtorId, Vec<Option<Local>>)>,
    /// Latest step first.
    pub binds: Vec<Bind<'a>>,
    /// The demand on the value of each forced thunk.
    pub forced: Vec<(VarId, Demand)>,
    /// One for each input of the scope.
    pub result: Vec<Demand>,
    pub moves: Vec<Move>,
}

impl Leaf<'_> {
    /// Whether the result is just what the last bind returns, so that it needs no `ret`.
    pub fn ends_in_call(&self) -> bool {
        let Some(Bind::Run { outputs, .. }) = self.binds.last() else {
            return false;
        };
        self.result
            .iter()
            .cloned()
            .eq(outputs.iter().cloned().map(Demand::Var))
    }
}

pub enum Bind<'a> {
    /// Names a demand, of this type, that is used several times.
    Name(Local, Type, Demand),
    Run {
        run: &'a Run,
        demand: Demand,
        outputs: Vec<Local>,
        /// For a scope; with the name of its own demand if that is not known yet.
        inner: Option<(Option<Local>, Derivation<'a>)>,
    },
}

/// That one demand is below the variable or value that it is made on.
pub type Fact = usize;

/// One rewriting of demands, in the order of the backward pass. Each is an equivalence between the
/// facts that it consumes and those that it produces, so a proof can run it in both directions.
pub enum Move {
    /// The demand on the scope's result.
    Start(Fact),
    /// Nothing is demanded of a thunk.
    Nothing(Fact),
    /// A flat variable is demanded whole.
    Whole(Fact),
    /// Nothing is demanded of a strict variable.
    Least(VarId, Fact),
    Join {
        left: Fact,
        right: Fact,
        out: Fact,
    },
    /// `by` is the greatest demand on its variable, so the join with `dropped` is `by`.
    Absorb {
        dropped: Fact,
        by: Fact,
    },
    /// A demand on a closed value.
    Drop(Fact),
    /// `Undefined`, on any value.
    Vacuous(Fact),
    /// From `Thunk d` on `lazy v` to `d` on `v`.
    Unwrap {
        fact: Fact,
        out: Fact,
    },
    /// The reverse.
    Wrap {
        fact: Fact,
        out: Fact,
    },
    /// From a matched constructor to its tracked fields.
    Split {
        ctor: CtorId,
        fact: Fact,
        outs: Vec<Fact>,
    },
    /// From any demand on a suspended constructor to its projections.
    Project {
        ctor: CtorId,
        fact: Fact,
        outs: Vec<Fact>,
    },
    /// From any demand on `lazy value` to [`Demand::Forced`].
    Strict {
        value: Value,
        fact: Fact,
        out: Fact,
    },
    /// From the tracked fields of a matched variable to the variable. `case` counts the cases on
    /// variables along the path.
    Build {
        ctor: CtorId,
        case: usize,
        facts: Vec<Fact>,
        out: Fact,
    },
    /// Through a force, a call or a scope, from its result to its operands.
    Link {
        fact: Fact,
        outs: Vec<Fact>,
    },
    /// The demands on the scope's inputs.
    Finish(Vec<Fact>),
}

impl<'a> Derivation<'a> {
    /// The leaves of this scope, not those of the scopes inside it.
    pub fn leaves(&self) -> Vec<&Leaf<'a>> {
        match self {
            Derivation::Leaf(leaf) => vec![leaf],
            Derivation::Cases(arms) => arms.iter().flat_map(Derivation::leaves).collect(),
        }
    }
}

impl Run {
    /// The demand on the work itself, if it is known to run.
    pub fn known<'d>(&self, demand: &'d Demand) -> Option<&'d Demand> {
        match demand {
            _ if !self.suspended => Some(demand),
            Demand::Thunk(known) => Some(known),
            _ => None,
        }
    }
}
