//! How often each variable is used.

use crate::core::tree::{Block, Variable};

/// By variable: how often it occurs.
pub fn count_uses(body: &Block, variables: &[Variable]) -> Vec<usize> {
    let mut uses = vec![0; variables.len()];
    body.each_use(&mut |var| uses[var.0] += 1);
    uses
}
