//! The printer, and the pure definitions and approximation types that it prints.

#[path = "../common/mod.rs"]
mod common;

mod printer;
mod programs;
