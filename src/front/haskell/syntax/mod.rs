//! From the text of a Haskell file to the surface tree.

mod declaration;
mod derive;
mod expr;
pub mod free;
mod group;
mod literal;
mod mask;
mod module;
mod parse;
mod pattern;
mod pragma;
mod text;
pub mod tree;

pub use module::{read_expr, read_module, read_pattern};
