//! Inputs and demands to test with: all the small ones, random large ones, and smaller variants.

pub mod demands;
mod random;
mod space;
pub mod variants;

pub use random::{Generator, Order, Style};
pub use space::{Space, length, size};
