//! The name of the generated file that holds claims.

/// The generated file of claims.
pub const COST: &str = "Cost";
