//! The Rocq that we write: its tree, its names and its printer.

pub mod build;
pub mod names;
pub mod tree;
