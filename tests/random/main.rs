//! The core, judged by an independent heap machine on the conformance rows and on random programs.
//! See docs/testing.md for longer runs.

mod claims;
#[path = "../common/mod.rs"]
mod common;
mod conformance;
mod constructs;
mod elaboration;
mod elements;
mod generator;
mod link;
mod machine;
mod partial;
mod properties;
mod rocq;
mod search;
mod subject;
