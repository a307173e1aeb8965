//! Amortized claims: the obligations of the reverse physicist's method, and the proof of
//! `amortized_cost` from them. The method itself is in `rocq/Amortized.v`.

mod claims;
mod glue;
mod instance;
mod laws;
mod measures;
mod operations;
mod places;
mod unused;
mod usage;

pub(super) use claims::{claim_names, claims};
pub(super) use laws::{law_facts, law_names, search_laws};
pub(super) use measures::definitions;

use super::context::Context;
use super::cost::Step;
use crate::gallina::tree::Sentence;
use crate::pieces;
use laws::Laws;
use operations::Operations;
use unused::Unused;

/// The name of the final theorem.
pub const THEOREM: &str = "amortized_cost";

/// All of `Cost.v`. The laws of the potential go before the functions' claims, which may use them.
pub fn around(cx: &Context, claims: impl Iterator<Item = Step>) -> Vec<Step> {
    let (Some(operations), Some(laws)) = (Operations::of(cx), Laws::of(cx)) else {
        return claims.collect();
    };
    // Otherwise `lia` leaves a file in the output folder.
    let settings =
        ["Unset Lia Cache", "Unset Nia Cache"].map(|command| Sentence::Command(pieces![command]));
    let needs_least = operations
        .all
        .iter()
        .any(|op| op.unused() == Unused::Worthless);
    let laws = [laws.bottom(), laws.subadditive()]
        .into_iter()
        .chain(needs_least.then(|| laws.least()));

    let mut steps = vec![Step::Unit(operations.unit(settings.into()))];
    steps.extend(laws.map(Step::Obligation).chain(claims));
    steps.extend(
        unused::obligations(&operations)
            .into_iter()
            .map(Step::Obligation),
    );
    steps.extend([operations.definitions(), glue::proofs(&operations)].map(Step::Unit));
    steps
}
