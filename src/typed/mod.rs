//! The typed tree that every front end produces, and the checks that do not depend on a syntax.

pub mod builtin;
pub mod coverage;
pub mod descent;
pub mod error;
pub mod foreign;
pub mod given;
pub mod instance;
pub mod limits;
pub mod numeral;
pub mod operation;
pub mod positivity;
mod sizes;
pub mod standin;
pub mod structure;
pub mod surface;
pub mod termination;
pub mod tree;
pub mod types;
pub mod unify;
pub mod visit;
