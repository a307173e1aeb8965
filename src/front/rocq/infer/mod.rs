//! Type inference for one declaration or term. Each file adds methods to [`checker::Checker`].

mod apply;
mod bundle;
pub mod checker;
mod closure;
pub mod data;
pub mod decision;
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
pub mod shape;
mod type_term;
