//! The language in which the prover thinks: first-order terms over values and demands. Whatever
//! this module takes for equal, Rocq does by conversion.

pub mod build;
pub mod code;
pub mod gauge;
pub mod law;
pub mod library;
pub mod normal;
pub mod sort;
pub mod term;
