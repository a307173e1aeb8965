//! Inputs and demands to test with: all the small ones, random large ones, and smaller variants.

pub mod demands;
pub mod random;
pub mod space;
pub mod variants;
