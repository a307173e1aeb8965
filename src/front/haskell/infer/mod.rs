//! Resolves names and infers types. Classes are not resolved here: a type variable only learns
//! whether one is used at it.

mod binding;
pub mod checker;
mod claims;
mod declare;
mod expr;
mod modules;
mod pattern;
pub mod term;
pub mod ty;
mod type_term;
pub mod world;
