//! The function whose body is being read.

use super::class::Signature;
use super::globals::Global;
use super::importer::Key;
use super::term::Value;
use crate::front::rocq::syntax::tree::Order;
use std::rc::Rc;

pub struct Body {
    pub global: Rc<Global>,
    pub key: Key,
    pub signature: Signature,
    /// Its own arguments, the static ones too.
    pub args: Vec<Value>,
    /// How many type parameters its static arguments have.
    pub captured: usize,
    /// Nothing but static terms have been passed, so a recursion found here is the function's own.
    pub is_at_top: bool,
    pub order: Option<Order>,
    /// How many leading values stand outside that recursion.
    pub fixed: usize,
    /// The names of the functions that it is defined together with, and its own.
    pub together: Vec<String>,
}
