//! All the claims about one function: their names and their statements.

use super::files::COST;
use super::potential::operation;
use super::statement::{Fact, Signature};
use super::written::source;
use crate::core::tree::FunId;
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
