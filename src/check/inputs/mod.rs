//! Inputs and demands to test with: all the small ones, random large ones, and smaller variants.

pub mod demands;
mod random;
pub mod smaller;
mod space;

pub use random::{Generator, Order, Style};
pub use space::{Space, length, size};
