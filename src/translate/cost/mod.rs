//! The theorems for `cost` and `ensures` claims, and the search for their proofs.

mod obligation;

pub use obligation::{Obligation, Step};

/// The generated file of claims.
pub const COST: &str = "Cost";
