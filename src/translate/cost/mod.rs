//! The theorems for `cost` and `ensures` claims, and the search for their proofs.

mod guess;
mod obligation;
mod search;
mod setup;
mod statement;

pub use obligation::{Obligation, Step};
pub(super) use search::Search;
pub(super) use statement::{Fact, Signature, approximations};

use super::amortized;
use super::context::Context;
use crate::core::tree::{FunId, Source};
use crate::gallina::tree::{Global, Term, Theorem, Unit};
use crate::pieces;
use crate::typed::tree as typed;
use crate::typed::types::Origin;
use std::collections::HashMap;

/// The generated file of claims.
pub const COST: &str = "Cost";
/// The generated file that searches for their proofs.
pub const SEARCH: &str = "Search";

/// The typed function behind a core function that was written as it stands.
fn source<'a>(cx: &Context<'a>, id: FunId) -> Option<&'a typed::Function> {
    match cx.core.function(id).source {
        Source::Written(source) => Some(&cx.typed.functions[source.0]),
        Source::Lifted(_) => None,
    }
}

fn has_costs(cx: &Context, id: FunId) -> bool {
    source(cx, id).is_some_and(|function| !function.claims.costs.is_empty())
}

fn is_operation(cx: &Context, id: FunId) -> bool {
    source(cx, id).is_some_and(|function| function.claims.amortized.is_some())
}

fn has_ensures(cx: &Context, id: FunId) -> bool {
    source(cx, id).is_some_and(|function| !function.claims.ensures.is_empty())
}

fn has_claims(cx: &Context, id: FunId) -> bool {
    has_costs(cx, id) || has_ensures(cx, id) || is_operation(cx, id)
}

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
        .chain(amortized::claim_names(cx, id))
        .collect()
}

fn owner(cx: &Context, id: FunId) -> (String, crate::diagnostic::Span) {
    let function = cx.core.function(id);
    (function.name.base.clone(), function.span)
}

/// An obligation for each claim, after those of the functions that it calls.
pub fn obligations(cx: &Context) -> Vec<Obligation> {
    let search = Search::new(cx);
    let mut obligations = Vec::new();
    for group in &cx.core.groups {
        for &id in group.roots.iter().filter(|id| has_claims(cx, **id)) {
            let signature = Signature::new(cx, id);
            for (name, fact) in claim_names(cx, id).into_iter().zip(signature.claims()) {
                obligations.push(Obligation {
                    theorem: signature.theorem(name, &fact),
                    owner: owner(cx, id),
                    doc: format!("A claim about [{}].", cx.function(id).base()),
                    attempt: pieces!["by_search", search.facts(group)],
                    setup: setup::induction(&signature, &fact),
                    uses: search.claims_in_reach(id),
                });
            }
        }
    }
    obligations
}

/// A theorem to start from, with the bound 0, for each function of the user's that has no claim.
pub fn suggestions<'a>(
    cx: &'a Context,
) -> impl Iterator<Item = (Theorem, (String, crate::diagnostic::Span))> + 'a {
    let is_unclaimed = |id: &&FunId| {
        let plain = |f: &typed::Function| f.name.origin == Origin::User;
        source(cx, **id).is_some_and(plain) && !has_claims(cx, **id)
    };
    let roots = cx.core.groups.iter().flat_map(|group| &group.roots);
    roots.filter(is_unclaimed).map(|&id| {
        let signature = Signature::new(cx, id);
        let name = cx.derived_in(COST, cx.demand(id), "_cost");
        let fact = Fact::on_demand(signature.cost_at_most(Term::Nat(0)));
        (signature.theorem(name, &fact), owner(cx, id))
    })
}

/// `Search.v`; nothing if there is no claim. `written` gives the user's proof of a claim.
pub fn search(cx: &Context, written: &HashMap<Global, Global>) -> Vec<Unit> {
    let laws = amortized::search_laws(cx, written).into_iter();
    laws.chain(Search::new(cx).units(written)).collect()
}
