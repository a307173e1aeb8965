//! The theorems for the claims about functions and the potential, and the search for their proofs.

mod claims;
pub(super) mod files;
mod guess;
pub(super) mod obligation;
pub(super) mod potential;
pub(super) mod search;
mod setup;
pub(super) mod statement;
mod written;

pub use claims::claim_names;
pub use files::{COST, SEARCH};
pub use obligation::{Obligation, Step};

use super::pure::linked::transparency;
use crate::fault;
use claims::claims;
use potential::laws::search_laws;
use search::Search;
use statement::{Fact, Signature};
use written::{has_claims, owner, source};

use super::context::Context;
use crate::core::tree::FunId;
use crate::gallina::tree::{Global, Term, Theorem, Unit};
use crate::pieces;
use crate::typed::tree as typed;
use crate::typed::types::Origin;
use std::collections::HashMap;

/// An obligation for each claim, after those of the functions that it calls.
pub fn obligations(cx: &Context) -> Vec<Obligation> {
    let search = Search::new(cx);
    let mut obligations = Vec::new();
    for group in &cx.core.groups {
        for &id in group.roots.iter().filter(|id| has_claims(cx, **id)) {
            fault::working_on(Some(owner(cx, id).1));
            let signature = Signature::new(cx, id);
            for (name, fact) in claim_names(cx, id).into_iter().zip(claims(&signature)) {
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
    fault::working_on(None);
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
    let laws = search_laws(cx, written).into_iter();
    let mut units: Vec<Unit> = laws.chain(Search::new(cx).units(written)).collect();
    if !units.is_empty() {
        units.splice(..0, transparency(cx));
    }
    units
}
