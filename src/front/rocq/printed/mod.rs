//! Reads a definition from the term that Rocq prints for it, and so without knowing any notation,
//! scope or instance. The term is evaluated as far as it is *static*: types, proofs, and *bundles*,
//! which are the records that hold types or functions. What is left is checked as source text is.

mod body;
mod call;
mod class;
mod data;
mod emit;
mod function;
mod given;
pub mod globals;
pub mod importer;
mod known;
mod machine;
mod parse;
mod quote;
mod recursion;
mod surface;
mod term;
