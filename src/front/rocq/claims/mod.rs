//! Type inference for pragmas.

mod finish;
pub mod function;
mod helper;
mod structure;
