//! The searches that one claim gets, and the work of each.

use std::rc::Rc;

use super::context::{Met, Others, Policy, Search, Unfolding};
use super::prover::{Prover, Status};
use super::topic::Subject;
use crate::reason::path::proof::{FactId, Tree};

/// Each with the seed of its samples and its work. A search that goes astray seldom comes back, so
/// several short ones do better than a long one.
const ATTEMPTS: [(Unfolding, u64, u64); 5] = [
    (Unfolding::Unclaimed, 0, 5_000_000),
    (Unfolding::Plain, 0, 2_000_000),
    (Unfolding::Once, 0, 2_000_000),
    (Unfolding::Unclaimed, 1, 3_500_000),
    (Unfolding::Unclaimed, 2, 3_500_000),
];
/// Shared by the searches that each do without one other claim.
const WORK_WITHOUT_ONE: u64 = 3_000_000;
/// The work of each step in finding out which paths of an open claim fail.
const WORK_OF_EXPLAINING: u64 = 1_200_000;

fn usual(others: Others) -> Policy {
    Policy {
        unfolding: Unfolding::Unclaimed,
        others,
        seed: 0,
    }
}

impl Prover<'_> {
    /// Tries a claim, and gives a proof with gaps if it stays open and has paths to show.
    ///
    /// Another claim can lead a search astray, so one that has met any is repeated without them.
    pub fn prove(&mut self, claim: FactId) -> Result<(), Option<Rc<Tree>>> {
        let met = self.try_all(claim, Others::All).claims;
        if !met.is_empty() {
            self.try_all(claim, Others::None);
        }
        for other in met.iter().filter(|_| met.len() > 1) {
            let work = WORK_WITHOUT_ONE / met.len() as u64;
            self.try_one(
                claim,
                usual(Others::AllBut(*other)),
                work,
                &mut Met::default(),
            );
        }
        if self.is_settled(claim) {
            return Ok(());
        }
        self.facts[claim.0].status = Status::Failed;
        match self.explain(claim).map(Rc::new) {
            Some(tree) if tree.gaps().is_empty() => {
                self.facts[claim.0].status = Status::Proved(tree);
                Ok(())
            }
            partial => Err(partial),
        }
    }

    /// The first searches of [`Self::prove`], each with at most `work`. Gives whether one succeeded.
    pub fn prove_briefly(&mut self, claim: FactId, searches: usize, work: u64) -> bool {
        let mut met = Met::default();
        for (unfolding, seed, most) in self.attempts(claim).into_iter().take(searches) {
            if unfolding != Unfolding::Plain || met.plain_call {
                let others = Others::All;
                self.try_one(
                    claim,
                    Policy {
                        unfolding,
                        others,
                        seed,
                    },
                    work.min(most),
                    &mut met,
                );
            }
        }
        self.is_settled(claim)
    }

    fn attempts(&self, claim: FactId) -> [(Unfolding, u64, u64); 5] {
        let mut attempts = ATTEMPTS;
        // A claim covers every demand, so the least one is special only if the body is looked at.
        if let Subject::Unused(id) = self.fact(claim).topic.subject
            && self.code.functions[&id].is_recursive()
        {
            (attempts[0].0, attempts[2].0) = (attempts[2].0, attempts[0].0);
        }
        attempts
    }

    fn try_all(&mut self, claim: FactId, others: Others) -> Met {
        let mut met = Met::default();
        for (unfolding, seed, work) in self.attempts(claim) {
            if unfolding != Unfolding::Plain || met.plain_call {
                let policy = Policy {
                    unfolding,
                    others,
                    seed,
                };
                self.try_one(claim, policy, work, &mut met);
            }
        }
        met
    }

    fn try_one(&mut self, claim: FactId, policy: Policy, work: u64, met: &mut Met) {
        if !self.is_settled(claim) {
            let mut search = Search::new(self, claim, policy);
            search.establish(claim, work);
            met.claims.append(&mut search.met.claims);
            met.plain_call |= search.met.plain_call;
        }
    }

    /// Finds the facts that the paths would use, proves what it can of them, and follows the paths
    /// again with nothing else.
    fn explain(&mut self, claim: FactId) -> Option<Tree> {
        let mut search = Search::new(self, claim, usual(Others::All));
        search.is_lenient = true;
        let first = search.attempt(claim, WORK_OF_EXPLAINING);
        let mut wanted = first.map(|tree| tree.facts()).unwrap_or_default();
        wanted.retain(|fact| !search.prover.fact(*fact).is_claim);
        let end = search.terms.work() + 2 * WORK_OF_EXPLAINING;
        for fact in wanted {
            let left = end.saturating_sub(search.terms.work());
            search.establish(fact, left.min(WORK_OF_EXPLAINING / 2));
        }
        search.conjectures = false;
        search.attempt(claim, WORK_OF_EXPLAINING)
    }
}
