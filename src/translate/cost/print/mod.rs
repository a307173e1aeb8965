//! From the prover's terms and proofs to Rocq's.

mod arithmetic;
pub mod explain;
pub mod gauges;
pub mod lemmas;
mod order;
mod script;
pub mod sheet;
mod statements;
pub mod terms;
