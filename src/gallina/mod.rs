//! The Rocq that we write: its tree, its names and its printer.

pub mod build;
pub mod names;
mod print;
pub mod tree;

pub use print::{Printed, Printer};
