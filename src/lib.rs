//! Derives demand functions, clairvoyant functions and their proofs from lazy programs.
//!
//! [`translate`] does what `demandgen translate` does, but gives the files instead of writing them:
//!
//! ```
//! let source = "Fixpoint double (n : nat) : nat := match n with 0 => 0 | S m => S (S (double m)) end.";
//! let folder = demandgen::translate("Double.v", source, &demandgen::Options::default())?;
//! assert!(folder.files["Double/Defs.v"].contains("Fixpoint doubleD"));
//! # Ok::<(), demandgen::Error>(())
//! ```
//!
//! The items shown here are the whole public interface. The hidden modules serve the command line
//! and the tests, and may change in any release.

mod api;

pub use api::{Error, Folder, Options, translate};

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
pub mod fault;
#[doc(hidden)]
pub mod front;
#[doc(hidden)]
pub mod gallina;
#[doc(hidden)]
pub mod infer;
#[doc(hidden)]
pub mod project;
#[doc(hidden)]
pub mod reason;
#[doc(hidden)]
pub mod stack;
#[doc(hidden)]
pub mod toolchain;
#[doc(hidden)]
pub mod translate;
#[doc(hidden)]
pub mod typed;
