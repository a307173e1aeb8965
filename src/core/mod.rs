//! The core calculus, its printer and its simplifier.

pub mod simplify;
pub mod tree;
mod types;
mod visit;
