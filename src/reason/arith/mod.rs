//! Arithmetic: propositions as polynomial inequalities, and their refutation with a certificate
//! that `rocq/Linear.v` checks.

mod binary;
pub mod certificate;
pub mod laws;
pub mod polynomial;
pub mod problem;
mod simplex;
pub mod solver;
