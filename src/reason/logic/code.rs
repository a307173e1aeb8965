//! The functions of a program, as the prover reads them.

use rustc_hash::FxHashMap;

use super::term::{DefId, Term};
use crate::core::tree::FunId;
use crate::typed::types::{CtorId, DataId, Type};

/// The body of a demand function, with every `let` substituted.
pub enum Run {
    Tick(Box<Run>),
    Return(Vec<Term>),
    /// On a value or a demand, with the fields and the rest for each constructor.
    Case(Term, Vec<(Vec<Term>, Run)>),
    /// A demand function on its types, its arguments and last the demand.
    Call(DefId, Vec<Type>, Vec<Term>),
    /// Names what the first returns.
    Bind(Box<Run>, Vec<Term>, Box<Run>),
}

impl Run {
    pub fn terms(&self) -> Vec<Term> {
        match self {
            Run::Tick(rest) => rest.terms(),
            Run::Return(terms) | Run::Call(_, _, terms) => terms.clone(),
            Run::Case(scrutinee, arms) => [*scrutinee]
                .into_iter()
                .chain(arms.iter().flat_map(|(_, arm)| arm.terms()))
                .collect(),
            Run::Bind(first, _, rest) => [first.terms(), rest.terms()].concat(),
        }
    }

    /// Whether every path ends in a `match` without arms.
    pub fn has_no_end(&self) -> bool {
        match self {
            Run::Tick(rest) | Run::Bind(_, _, rest) => rest.has_no_end(),
            Run::Case(_, arms) => arms.iter().all(|(_, arm)| arm.has_no_end()),
            Run::Return(_) | Run::Call(..) => false,
        }
    }
}

pub struct Function {
    pub id: FunId,
    /// Those of the definition, and then `outD`.
    pub params: Vec<Term>,
    /// The core's types of the parameters, and of the result.
    pub types: Vec<Type>,
    pub result: Type,
    pub decreasing: Option<usize>,
    pub descent: Option<Descent>,
    /// Its group's place among the groups, each of which comes after those that it calls.
    pub group: usize,
    /// If it calls back into the function that it was lifted out of.
    pub nested: Option<Nested>,
    /// Whether its group has a nested function that is recursive.
    pub has_nested: bool,
    /// `None` if it is too large to write out.
    pub run: Option<Run>,
    /// How many paths it has if it and the calls in it are unfolded as far as they can be.
    pub paths: u64,
}

/// Both are over the function's parameters.
#[derive(Clone, Copy)]
pub struct Descent {
    pub measure: Term,
    /// That the measure is smaller at each recursive call.
    pub falls: Term,
}

#[derive(Clone, Copy)]
pub struct Nested {
    /// Innermost first.
    pub place: usize,
    /// How many leading parameters stand outside its `fix`.
    pub fixed: usize,
}

impl Function {
    pub fn is_recursive(&self) -> bool {
        self.decreasing.is_some() || self.descent.is_some()
    }

    /// The positions of the parameters that get a demand.
    pub fn tracked(&self) -> impl Iterator<Item = usize> {
        (0..self.types.len()).filter(|position| !self.types[*position].is_flat())
    }
}

/// All that the prover knows of a program besides its terms.
#[derive(Default)]
pub struct Code {
    pub functions: FxHashMap<DefId, Function>,
    /// The user's functions from one data type to numbers.
    pub measures: Vec<DefId>,
    pub structure: Option<Structure>,
    /// What the code calls the fields of a constructor.
    pub field_names: FxHashMap<CtorId, Vec<Term>>,
}

pub struct Structure {
    pub data: DataId,
    pub invariant: Option<DefId>,
    pub operations: Vec<DefId>,
}
