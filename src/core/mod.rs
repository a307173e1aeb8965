//! The core calculus, its printer and its simplifier.

pub mod tree;
