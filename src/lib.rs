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
pub mod gallina;
#[doc(hidden)]
pub mod project;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod translate;
#[doc(hidden)]
pub mod typing;

/// Every stage recurses over trees, whose depth the front end limits to what fits in this.
const STACK_BYTES: usize = 256 << 20;

fn large_stack() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(STACK_BYTES)
}

/// Runs `work` on a thread whose stack is large enough for any accepted program.
#[doc(hidden)]
pub fn on_large_stack<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    std::thread::scope(|scope| {
        large_stack()
            .spawn_scoped(scope, work)
            .expect("the system has room for one more thread")
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
