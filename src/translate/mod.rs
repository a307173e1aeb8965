//! From the core to Rocq: definitions and proofs.

mod clairvoyant;
pub mod context;
pub mod cost;
mod demand;
mod forward;
mod proof;
mod recursion;
mod shape;
mod subject;
mod tidy;

pub use proof::theorems::Lemma;
