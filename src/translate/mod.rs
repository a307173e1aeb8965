//! From the core to Rocq: definitions and proofs.

pub mod amortized;
pub mod approx;
mod clairvoyant;
pub mod context;
pub mod cost;
mod demand;
mod descent;
mod file;
mod forecast;
mod forward;
pub mod given;
pub mod judge;
mod proof;
pub mod pure;
mod recursion;
mod screening;
mod shape;
mod subject;
mod tidy;

pub use file::{definitions, proofs, theorems};
pub use forecast::Forecast;
pub use proof::theorems::Lemma;
pub use screening::{Effort, Role, open_claims};
