//! The obligations of the reverse physicist's method: the laws of the potential, and the inequality
//! of each operation.

pub mod laws;
pub mod measures;
pub mod operation;
pub mod places;
