//! Traces: sequences of a data structure's operations, each on any versions made earlier.

mod adversary;
mod climb;
mod counterexample;
mod family;
mod growth;
mod listing;
mod operation;
mod recipe;
mod replay;
mod search;
mod session;
mod shapes;
mod shrink;
mod sight;
mod step;
mod text;
mod trial;
mod variation;

pub use family::{Family, Member, defeating_family};
pub use operation::{Operation, Structure, makes_first_version};
pub use replay::{Replayed, ReplayedStep, replay};
pub use search::test;
pub use step::Sample;
pub use text::TraceError;
