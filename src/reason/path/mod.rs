//! One path through a proof: what is known on it, and the proof terms that follow from that.

mod equations;
mod fits;
pub mod proof;
pub mod rewrite;
pub mod split;
pub mod state;
