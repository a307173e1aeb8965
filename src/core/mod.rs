//! The core calculus, its printer and its simplifier.

pub mod print;
pub mod simplify;
pub mod tree;
mod types;
mod visit;
