//! Amortized claims: the obligations of the reverse physicist's method, and the proof of
//! `amortized_cost` from them. The method itself is in `rocq/Amortized.v`.

mod claims;
mod glue;
mod instance;
mod measures;
mod obligations;
mod operations;
mod places;

pub(super) use claims::{claim_names, claims};
pub(super) use measures::definitions;

use super::context::Context;
use super::cost::Step;
use crate::gallina::tree::Sentence;
use crate::pieces;
use operations::Operations;

/// What follows the functions' claims in `Cost.v`; nothing if no function is an operation.
pub fn steps(cx: &Context) -> Vec<Step> {
    let Some(operations) = Operations::of(cx) else {
        return Vec::new();
    };
    let obligations = obligations::all(&operations)
        .into_iter()
        .map(Step::Obligation);
    let units = [operations.definitions(), glue::proofs(&operations)];
    // Otherwise `lia` leaves a file in the output folder.
    let no_cache = operations.unit(vec![
        Sentence::Command(pieces!["Unset Lia Cache"]),
        Sentence::Command(pieces!["Unset Nia Cache"]),
    ]);
    [Step::Unit(no_cache)]
        .into_iter()
        .chain(obligations)
        .chain(units.map(Step::Unit))
        .collect()
}
