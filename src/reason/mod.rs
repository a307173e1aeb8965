//! Finds proofs of claims. Nothing here is trusted: Rocq checks what is found.

pub mod arith;
mod fit;
pub mod logic;
pub mod path;
mod search;

pub use fit::program::Program;
pub use search::prover::{Fact, Prover, Status};
pub use search::topic::{Subject, Topic, bound};
