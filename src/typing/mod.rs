//! Names, types, coverage and termination.

pub mod tree;
pub mod types;
