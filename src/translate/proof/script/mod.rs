//! The script that proves one scope: a rule of `Walk.v` for each construct, and no search.

mod agree;
mod prover;
mod tactics;
mod walk;

pub use prover::Prover;
pub use tactics::tuple_pattern;
