//! From the core to Rocq: definitions and proofs.

pub mod context;
pub mod cost;
