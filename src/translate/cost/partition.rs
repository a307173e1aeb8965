//! Which proofs share a file. Small files make an edit quick, and each costs a start of Rocq.

use crate::translate::context::Context;
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::obligation::Obligation;
use crate::reason::Prover;
use crate::reason::path::proof::FactId;

/// A file with this many paths takes the claims of no further function.
const PATHS_PER_PART: usize = 36;
/// A module with no more paths than this has one file.
const MOST_IN_ONE_PART: usize = 90;
/// Files share no lemma, so a new one is begun only if it would repeat at most this many.
const MOST_REPEATED: usize = 24;

/// The positions of the proved obligations, in runs. The lemmas of a file share a premise, so either
/// all or none of its claims speak of the givens.
pub fn partition(
    cx: &Context,
    prover: &Prover,
    obligations: &[&Obligation],
    facts: &[Option<FactId>],
) -> Vec<Vec<usize>> {
    let (mut parts, mut owners): (Vec<Vec<usize>>, _) = (Vec::new(), FxHashSet::default());
    let is_open = |position: usize| cx.needs_instance(&obligations[position].theorem);
    let (mut seen, mut paths, mut total) = (FxHashSet::default(), 0, 0);
    for (position, fact) in facts.iter().enumerate() {
        let Some(claim) = fact.filter(|fact| prover.proof(*fact).is_some()) else {
            continue;
        };
        let is_new = owners.insert(obligations[position].owner.1);
        let cited = fitted(prover, claim, &seen);
        let (repeated, own): (Vec<FactId>, Vec<_>) =
            cited.iter().partition(|fact| seen.contains(*fact));
        let is_alike = |part: &&mut Vec<usize>| is_open(part[0]) == is_open(position);
        match parts.last_mut().filter(is_alike) {
            Some(part) if !is_new || paths < PATHS_PER_PART || repeated.len() > MOST_REPEATED => {
                part.push(position)
            }
            _ => {
                parts.push(vec![position]);
                paths = 0;
            }
        }
        let added: usize = own
            .iter()
            .filter_map(|fact| Some(prover.proof(*fact)?.paths()))
            .sum();
        (paths, total) = (paths + added, total + added);
        seen.extend(own);
    }
    if total <= MOST_IN_ONE_PART && parts.len() > 1 {
        let runs = parts.chunk_by(|a, b| is_open(a[0]) == is_open(b[0]));
        return runs.map(<[_]>::concat).collect();
    }
    parts
}

/// A claim and the fitted facts behind it, until more of them are `seen` than a file may repeat.
fn fitted(prover: &Prover, claim: FactId, seen: &FxHashSet<FactId>) -> IndexSet<FactId> {
    let (mut found, mut next, mut repeated) = (IndexSet::from([claim]), 0, 0);
    while let Some(&fact) = found.get_index(next).filter(|_| repeated <= MOST_REPEATED) {
        next += 1;
        repeated += usize::from(seen.contains(&fact));
        let cited = prover
            .proof(fact)
            .map(|tree| tree.facts())
            .unwrap_or_default();
        found.extend(
            cited
                .into_iter()
                .filter(|other| !prover.fact(*other).is_claim),
        );
    }
    found
}
