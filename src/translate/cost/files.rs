//! The names of the generated files that hold claims.

/// The generated file of claims.
pub const COST: &str = "Cost";

/// The generated file that searches for their proofs.
pub const SEARCH: &str = "Search";
