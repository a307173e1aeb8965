//! Finding and running Rocq: confirming a reading, building a folder, and auditing its theorems.

pub mod answers;
pub mod audit;
pub mod build;
mod cache;
pub mod complaint;
mod dialogue;
mod error;
pub mod files;
mod graph;
mod process;
pub mod reading;
mod rocq;
mod schedule;
mod scratch;
mod session;
mod signals;
pub mod stage;
pub mod statements;
mod workspace;

pub use error::{Error, Rejection};
pub use rocq::Rocq;
pub use session::Session;
pub use workspace::Workspace;
