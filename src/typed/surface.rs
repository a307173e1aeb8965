//! What is kept of a Haskell source so that values, calls and failures can be shown in its terms.

use super::types::{DataId, Name};
use crate::diagnostic::Span;
use std::collections::HashMap;

/// How the name starts of a parameter that is any value of a type variable, for `error` to return.
pub const UNDEFINED: &str = "undefined";

/// More than an evaluation can use up within its step limit.
pub const AMPLE_FUEL: u64 = 1 << 40;

#[derive(Clone, Debug, Default)]
pub struct Surface {
    /// How the source writes each function and constructor, by its path in Rocq.
    pub spellings: HashMap<String, String>,
    /// The position among the functions of `error`, which takes a place and gives its other argument.
    pub error: Option<usize>,
    pub failures: Vec<Failure>,
    /// The arguments that the source gives a type and the program does not, in order.
    pub given_types: HashMap<DataId, Vec<GivenType>>,
}

/// Such as `Queue` in `Sized Queue a`.
#[derive(Clone, Debug)]
pub struct GivenType {
    pub position: usize,
    pub value: String,
    pub demand: String,
}

/// A place at which evaluation can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failure {
    pub span: Span,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Error,
    NoCase,
    Arithmetic,
    NoFuel,
}

impl Surface {
    pub fn spelling(&self, name: &Name) -> Option<&str> {
        self.spellings
            .get(
                &[&name.modules[..], std::slice::from_ref(&name.base)]
                    .concat()
                    .join("."),
            )
            .map(String::as_str)
    }
}
