//! Likely facts: inequalities with small coefficients that hold on sampled runs.

pub mod generate;
pub mod interpret;
pub mod program;
pub mod separate;
pub mod versions;
