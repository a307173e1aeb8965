//! The theorems for the claims about functions and the potential, and their proofs.

pub mod automatic;
mod claims;
pub mod descent;
pub(super) mod files;
mod lower;
pub mod obligation;
mod partition;
pub(super) mod potential;
mod print;
mod setup;
pub(super) mod statement;
pub(super) mod uses;
mod written;

use crate::diagnostic::Span;
pub use claims::claim_names;
pub use files::COST;
pub use obligation::{Obligation, Step};
pub use print::explain::Failure;

use crate::check::Claim;
use crate::fault;
use claims::{claims, kinds};
use statement::{Fact, Signature};
use uses::Reach;
use written::{has_claims, owner, source};

use super::context::Context;
use crate::core::tree::FunId;
use crate::gallina::tree::{Term, Theorem};
use crate::typed::tree as typed;
use crate::typed::types::Origin;

/// An obligation for each claim, after those of the functions that it calls.
pub fn obligations(cx: &Context) -> Vec<Obligation> {
    let reach = Reach::new(cx);
    let mut obligations = Vec::new();
    for group in &cx.core.groups {
        for &id in group.roots.iter().filter(|id| has_claims(cx, **id)) {
            fault::working_on(Some(owner(cx, id).1));
            let signature = Signature::new(cx, id);
            let named = claim_names(cx, id).into_iter().zip(kinds(cx, id));
            for ((name, claim), fact) in named.zip(claims(&signature)) {
                obligations.push(Obligation {
                    theorem: signature.theorem(name, &fact),
                    owner: owner(cx, id),
                    doc: doc(claim, cx.function(id).base()),
                    claim: Some(claim),
                    setup: setup::induction(&signature, &fact),
                    uses: reach.claims(id),
                });
            }
        }
    }
    fault::working_on(None);
    obligations
}

fn doc(claim: Claim, function: &str) -> String {
    match claim {
        Claim::Cost(..) => format!("A bound on the cost of [{function}]."),
        Claim::KeepsInvariant(_) => format!("[{function}] keeps the invariant."),
        Claim::Inequality(_) => format!("[{function}] pays out of its budget and the potential."),
        _ => format!("What [{function}] ensures."),
    }
}

/// A theorem to start from, with the bound 0, for each function of the user's that has no claim.
pub fn suggestions<'a>(cx: &'a Context) -> impl Iterator<Item = (Theorem, (String, Span))> + 'a {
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
