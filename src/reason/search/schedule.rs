//! Proves a claim on the assumption of conjectures, and then those that the proof used. One that
//! fails takes back the proofs that used it.

use std::rc::Rc;

use indexmap::IndexMap;

use super::context::Search;
use super::prover::Status;
use crate::reason::path::proof::{FactId, Tree};

/// How far past its limit a search may go to finish the step at hand.
const GRACE: u64 = 500_000;
/// A conjecture may take this share of the work of an attempt.
const SHARE_OF_A_CONJECTURE: u64 = 2;

impl Search<'_, '_> {
    pub fn attempt(&mut self, goal: FactId, work: u64) -> Option<Tree> {
        (self.goal, self.topic) = (goal, self.prover.fact(goal).topic.clone());
        self.limit = self.terms.work().saturating_add(work);
        self.terms.ceiling.set(self.limit.saturating_add(GRACE));
        self.measure(goal);
        let proving = self.prove_goal();
        self.terms.ceiling.set(u64::MAX);
        proving.ok()
    }

    /// Settles what it can of a fact and of those that are tried on the way.
    pub fn establish(&mut self, root: FactId, work: u64) {
        let end = self.terms.work() + work;
        let mut proofs: IndexMap<FactId, (Tree, Vec<FactId>)> = IndexMap::new();
        while let Some(goal) = self.next_goal(root, &proofs) {
            let left = end.saturating_sub(self.terms.work());
            let share = if goal == root {
                left
            } else {
                left.min(work / SHARE_OF_A_CONJECTURE)
            };
            match self.attempt(goal, share) {
                Some(tree) => {
                    let used = tree.facts();
                    proofs.insert(goal, (tree, used));
                }
                None if goal == root || left == 0 => break,
                None => {
                    self.failed.insert(goal);
                    proofs.retain(|_, (_, used)| !used.contains(&goal));
                }
            }
        }
        let is_closed = |used: &[FactId], proofs: &IndexMap<_, _>| {
            used.iter()
                .all(|fact| proofs.contains_key(fact) || self.prover.is_settled(*fact))
        };
        while let Some(open) = proofs
            .iter()
            .position(|(_, (_, used))| !is_closed(used, &proofs))
        {
            proofs.shift_remove_index(open);
        }
        for (fact, (tree, _)) in proofs {
            self.prover.facts[fact.0].status = Status::Proved(Rc::new(tree));
        }
    }

    /// The nearest fact that `root` rests on and that has no proof.
    fn next_goal(
        &self,
        root: FactId,
        proofs: &IndexMap<FactId, (Tree, Vec<FactId>)>,
    ) -> Option<FactId> {
        let mut needed = indexmap::IndexSet::from([root]);
        let mut next = 0;
        while let Some(&fact) = needed.get_index(next) {
            next += 1;
            match proofs.get(&fact) {
                Some((_, used)) => needed.extend(used),
                None if !self.prover.is_settled(fact) => return Some(fact),
                None => {}
            }
        }
        None
    }
}
