//! The proof of `amortized_cost` from the obligations of `cost::potential`. The reverse physicist's
//! method itself is in `rocq/Amortized.v`.

mod glue;
mod instance;
mod operations;
mod unused;
mod usage;

pub(super) use super::cost::potential::measures::definitions;
pub use glue::THEOREM;

use super::context::Context;
use super::cost::obligation::Step;
use super::cost::potential::laws::Laws;
use operations::Operations;
use unused::Unused;

/// All of `Cost.v`. The laws of the potential go before the functions' claims, which may use them.
pub fn steps(cx: &Context) -> Vec<Step> {
    let claims = super::cost::obligations(cx)
        .into_iter()
        .map(Step::Obligation);
    let (Some(operations), Some(laws)) = (Operations::of(cx), Laws::of(cx)) else {
        return claims.collect();
    };
    let needs_least = operations
        .all
        .iter()
        .any(|op| op.unused() == Unused::Worthless);
    let laws = [laws.bottom(), laws.subadditive()]
        .into_iter()
        .chain(needs_least.then(|| laws.least()));

    let mut steps = Vec::from_iter(laws.map(Step::Obligation).chain(claims));
    steps.extend(
        unused::obligations(&operations)
            .into_iter()
            .map(Step::Obligation),
    );
    steps.extend([
        Step::Aside(operations.definitions()),
        Step::Unit(glue::proofs(&operations)),
    ]);
    steps
}
