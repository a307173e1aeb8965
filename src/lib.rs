//! Derives demand functions, clairvoyant functions and their proofs from lazy programs.

#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod core;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod elaborate;
#[doc(hidden)]
pub mod eval;
#[doc(hidden)]
pub mod gallina;
#[doc(hidden)]
pub mod project;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod translate;
#[doc(hidden)]
pub mod typing;
