//! All the claims about one function: their names and their statements.

use super::files::COST;
use super::potential::operation;
use super::statement::{Fact, Signature};
use super::written::source;
use crate::check::Claim;
use crate::core::tree::{FunId, Source};
use crate::gallina::tree::Global;
use crate::translate::context::Context;

/// `fD_ensures`, `fD_ensures'`, ..., then `fD_cost`, `fD_cost'`, ..., then those of an operation.
pub fn claim_names(cx: &Context, id: FunId) -> Vec<Global> {
    let Some(function) = source(cx, id) else {
        return Vec::new();
    };
    let claims = &function.claims;
    let names = |suffix: &'static str, count| {
        (0..count).map(move |primes| {
            cx.derived_in(
                COST,
                cx.demand(id),
                &(suffix.to_owned() + &"'".repeat(primes)),
            )
        })
    };
    names("_ensures", claims.ensures.len())
        .chain(names("_cost", claims.costs.len()))
        .chain(operation::claim_names(cx, id))
        .collect()
}

/// The statements of [`claim_names`].
pub fn claims(signature: &Signature) -> Vec<Fact> {
    [signature.written_claims(), operation::claims(signature)].concat()
}

/// What each of [`claim_names`] is.
pub fn kinds(cx: &Context, id: FunId) -> Vec<Claim> {
    let Source::Written(source) = cx.core.function(id).source else {
        return Vec::new();
    };
    let claims = &cx.typed.functions[source.0].claims;
    let ensures = (0..claims.ensures.len()).map(|index| Claim::Ensures(source, index));
    let costs = (0..claims.costs.len()).map(|index| Claim::Cost(source, index));
    let operation = operation::Operation::of(cx, id)
        .into_iter()
        .flat_map(|operation| {
            let keeps = operation.keeps().map(|_| Claim::KeepsInvariant(source));
            keeps.into_iter().chain([Claim::Inequality(source)])
        });
    ensures.chain(costs).chain(operation).collect()
}
