//! The search for a proof of one claim, and for the facts that it needs on the way.

mod attempts;
mod close;
mod context;
mod example;
mod features;
mod fitting;
mod gap;
mod gather;
mod learn;
mod measures;
mod obstacle;
mod occurrence;
pub mod prover;
mod samples;
mod schedule;
pub mod topic;
mod transfer;
mod walk;
