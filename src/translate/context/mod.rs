//! A program with the Rocq name of everything in it, and the terms that must agree with those names.

mod assign;
mod foreign;
mod link;
mod literal;
mod names;
mod terms;
mod types;

pub use link::{Link, Purpose};
pub use names::{CORRECT, Context, CtorLemma, DEFS};
pub(super) use terms::padded;
pub use terms::{TypeArgs, logic};
pub use types::{APPROXIMATION_BINDERS, TypeScope, data_type};
