//! Proves a claim on the assumption of conjectures, and then those that the proof used. One that
//! fails takes back the proofs that used it.

use super::topic::Subject;
use std::rc::Rc;

use indexmap::IndexMap;

use super::context::{Met, Policy, Search, Unfolding};
use super::prover::{Prover, Status};
use crate::reason::path::proof::{FactId, Tree};

/// The ways in which a claim is tried, each with its work. Nothing that other claims say can keep
/// a later one from succeeding.
const ATTEMPTS: [(Unfolding, bool, u64); 4] = [
    (Unfolding::Unclaimed, true, 20_000_000),
    (Unfolding::Plain, true, 5_000_000),
    (Unfolding::Once, true, 4_000_000),
    (Unfolding::Plain, false, 20_000_000),
];
/// The work of each step in finding out which paths of an open claim fail.
const WORK_OF_EXPLAINING: u64 = 1_500_000;
/// How far past its limit a search may go to finish the step at hand.
const GRACE: u64 = 500_000;
/// A conjecture may take this share of the work of an attempt.
const SHARE_OF_A_CONJECTURE: u64 = 4;

impl Prover<'_> {
    /// Tries a claim, and gives a proof with gaps if it stays open and has paths to show.
    pub fn prove(&mut self, claim: FactId) -> Result<(), Option<Tree>> {
        trace! { let (w, t) = (self.terms.work(), std::time::Instant::now()); } // TRACE
        let mut attempts = ATTEMPTS;
        // A claim covers every demand, so the least one is special only if the body is looked at.
        if matches!(self.fact(claim).topic.subject, Subject::Unused(id) if self.code.functions[&id].decreasing.is_some())
        {
            (attempts[0].0, attempts[2].0) = (attempts[2].0, attempts[0].0);
        }
        let mut met = Met::default();
        for (unfolding, with_claims, work) in attempts {
            let is_different = if with_claims {
                unfolding != Unfolding::Plain || met.plain_call
            } else {
                met.claims
            };
            if is_different && !self.is_settled(claim) {
                let mut search = Search::new(
                    self,
                    claim,
                    Policy {
                        unfolding,
                        with_claims,
                    },
                );
                search.establish(claim, work);
                met = Met {
                    claims: met.claims || search.met.claims,
                    plain_call: met.plain_call || search.met.plain_call,
                };
                trace! { if crate::reason::logic::build::level() > 0 { eprintln!("CLAIM #{} attempt {} settled {} work {}k {:?} : {}", claim.0, unfolding as u8, self.is_settled(claim), (self.terms.work() - w) / 1000, t.elapsed(), self.terms.show(self.statement(claim))); } } // TRACE
            }
        }
        if self.is_settled(claim) {
            return Ok(());
        }
        self.facts[claim.0].status = Status::Failed;
        let policy = Policy {
            unfolding: Unfolding::Unclaimed,
            with_claims: true,
        };
        let mut search = Search::new(self, claim, policy);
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
        match search.attempt(claim, WORK_OF_EXPLAINING) {
            Some(tree) if tree.gaps().is_empty() => {
                self.facts[claim.0].status = Status::Proved(Rc::new(tree));
                Ok(())
            }
            partial => Err(partial),
        }
    }
}

impl Search<'_, '_> {
    fn attempt(&mut self, goal: FactId, work: u64) -> Option<Tree> {
        (self.goal, self.topic) = (goal, self.prover.fact(goal).topic.clone());
        self.limit = self.terms.work().saturating_add(work);
        self.terms.ceiling.set(self.limit.saturating_add(GRACE));
        self.measure(goal);
        trace! { let (w, t) = (self.terms.work(), std::time::Instant::now()); } // TRACE
        trace! { if crate::reason::logic::build::level() > 1 { eprintln!(" try #{} {:?} {}", goal.0, self.topic.subject, self.terms.show(self.prover.statement(goal))); } } // TRACE
        let r = self.prove_goal();
        trace! { if crate::reason::logic::build::level() > 1 { eprintln!("   {} #{} work {}k {:?} uses {:?}", match &r { Ok(_) => "ok", Err(super::context::Failure::Stuck) => "STUCK", _ => "OUT" }, goal.0, (self.terms.work() - w) / 1000, t.elapsed(), r.as_ref().map(|t| t.facts().iter().map(|f| f.0).collect::<Vec<_>>()).unwrap_or_default()); } } // TRACE
        self.terms.ceiling.set(u64::MAX);
        r.ok()
    }

    /// Settles what it can of a fact and of those that are tried on the way.
    fn establish(&mut self, root: FactId, work: u64) {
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
    fn next_goal(&self, root: FactId, proofs: &IndexMap<FactId, (Tree, Vec<FactId>)>) -> Option<FactId> {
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
