//! Type inference for one declaration or term. Each file adds methods to [`checker::Checker`].

mod apply;
pub mod checker;
mod closure;
pub mod data;
mod expansion;
mod expr;
pub mod finish;
pub mod function;
mod header;
mod literal;
mod matching;
mod notation;
pub mod pattern;
pub mod proposition;
pub mod resolve;
pub mod type_term;
