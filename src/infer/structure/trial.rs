//! Puts proposals to the prover, the least budgets first, and raises a budget that it cannot prove.

use super::layout::Layout;
use super::proposals::{MARGINS, Proposal};

use super::terms::Kind;
use crate::check::Claim;
use crate::infer::draft::{Addition, ClaimKey, Reading};
use crate::infer::job::Job;
use crate::translate::{Effort, Role};
use crate::typed::tree::FunId;

/// A proposal with the widest margin, or a budget of the user's, gets the whole effort of `prove` if
/// it fails at first, but only so many do.
const MOST_INSISTED: usize = 2;
const BRIEF: Effort = Effort::Brief {
    searches: 1,
    work: 5_000_000,
};
/// How often a proposal is tried again with one tick more.
const MOST_RAISES: usize = 3;
/// Among proposals in which as many budgets grow, each margin is given up after so many more failures.
const FAILURES_PER_MARGIN: usize = 3;
/// After so many failures only the last resort is tried: no potential, and budgets that grow.
const MOST_FAILURES: usize = 12;

/// How much of the invariant is stated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strength {
    Whole,
    Equations,
    Nothing,
}

#[derive(Clone)]
pub struct Pragmas {
    pub invariant: Option<Addition>,
    pub potential: Vec<Addition>,
    /// For each operation, unless the user has given it.
    pub budgets: Vec<Option<Addition>>,
}

impl Pragmas {
    pub fn additions(&self) -> Vec<Addition> {
        let all = self
            .invariant
            .iter()
            .chain(&self.potential)
            .chain(self.budgets.iter().flatten());
        all.cloned().collect()
    }
}

pub struct Trial<'a> {
    job: &'a Job<'a>,
    original: &'a Reading,
    operations: &'a [FunId],
    names: Vec<String>,
    /// The user's claims about functions that do not close. It is known after the first try.
    open: Option<Vec<ClaimKey>>,
    keeps_invariant: bool,
    /// The operation at which the prover last failed.
    pub obstacle: Option<usize>,
}

impl<'a> Trial<'a> {
    pub fn new(job: &'a Job<'a>, original: &'a Reading, operations: &'a [FunId]) -> Trial<'a> {
        let names = operations.iter().map(|id| original.name(*id)).collect();
        Trial {
            job,
            original,
            operations,
            names,
            open: None,
            keeps_invariant: false,
            obstacle: None,
        }
    }

    fn read(&self, additions: &[Addition]) -> Option<Reading> {
        (self.job.reread)(&self.original.annotated(additions), &self.names).ok()
    }

    /// Whether pragmas about the structure can stand at this place, as they cannot in a section.
    pub fn reads(&self, layout: &Layout, place: usize) -> bool {
        let pragmas = match self.original.typed.potential {
            None => layout.potential(&[]),
            Some(_) => Vec::from_iter(
                self.original
                    .typed
                    .invariant
                    .is_none()
                    .then(|| layout.invariant(&[])),
            ),
        };
        let text = self.original.annotated(&Vec::from_iter(
            pragmas.into_iter().map(|pragma| Addition { place, pragma }),
        ));
        (self.job.reread)(&text, &[]).is_ok()
    }

    /// The first obligation that stays open, and the operation that it is about. Those of the first
    /// `settled` operations are known to close.
    fn failure(
        &mut self,
        pragmas: &Pragmas,
        settled: Option<usize>,
        effort: Effort,
    ) -> Option<(Claim, Option<usize>)> {
        let Some(draft) = self.read(&pragmas.additions()) else {
            return Some((Claim::Amortized, None));
        };
        let operation = |claim: Claim| match claim {
            Claim::Inequality(id) | Claim::Unused(id) => {
                self.names.iter().position(|name| *name == draft.name(id))
            }
            _ => None,
        };
        let open = self.open.get_or_insert_with(|| {
            let role = |claim: Claim| {
                if claim.function().is_some() {
                    Role::Tried
                } else {
                    Role::Ignored
                }
            };
            Vec::from_iter(
                draft
                    .open(&role, Effort::Full)
                    .into_iter()
                    .flatten()
                    .map(|claim| draft.key(claim)),
            )
        });
        let role = |claim: Claim| match claim {
            _ if open.contains(&draft.key(claim)) => Role::Ignored,
            Claim::Cost(..) | Claim::Ensures(..) => Role::Granted,
            Claim::KeepsInvariant(_) if self.keeps_invariant => Role::Granted,
            _ if settled
                .is_some_and(|settled| operation(claim).is_none_or(|own| own < settled)) =>
            {
                Role::Granted
            }
            _ => Role::Tried,
        };
        let failed = draft
            .open(&role, effort)
            .map_or(Some(Claim::Amortized), |open| open.first().copied())?;
        self.keeps_invariant |= operation(failed).is_some() && pragmas.invariant.is_some();
        Some((failed, operation(failed)))
    }

    /// An invariant that the prover cannot follow is weakened.
    pub fn best(
        &mut self,
        name: &str,
        proposals: &[Proposal],
        mut strength: Strength,
        pragmas: &dyn Fn(&Proposal, Strength) -> Pragmas,
    ) -> Option<(Proposal, Pragmas)> {
        let most_growing = proposals.iter().map(Proposal::growing).max().unwrap_or(0);
        let mut insisted = 0;
        let mut failures = vec![0; self.operations.len() + 1];
        for proposal in proposals {
            if failures.iter().sum::<usize>() >= MOST_FAILURES
                && !(proposal.kind == Kind::Given && proposal.growing() == most_growing)
            {
                continue;
            }
            let mut proposal = proposal.clone();
            let (mut raised, mut settled) = (Vec::new(), None);
            let failures = &mut failures[proposal.growing()];
            let margins = MARGINS
                .iter()
                .filter(|margin| **margin <= proposal.margin)
                .count();
            while *failures < margins * FAILURES_PER_MARGIN
                || !raised.is_empty()
                || proposal.kind == Kind::Given
                    && proposal.growing() == most_growing
                    && proposal.margin == 0
            {
                let tried = pragmas(&proposal, strength);
                (self.job.progress)(&format!(
                    "{name}: asking the prover about the budgets {}",
                    proposal.summary()
                ));
                let mut failure = self.failure(&tried, settled, BRIEF);
                let is_given = |index: usize| tried.budgets[index].is_none();
                let insists = failure.is_some_and(|(_, operation)| {
                    operation.is_some_and(|index| margins == MARGINS.len() || is_given(index))
                }) && insisted < MOST_INSISTED;
                if insists {
                    insisted += 1;
                    failure = self.failure(&tried, None, Effort::UntilOpen);
                }
                self.obstacle = failure
                    .and_then(|(_, operation)| operation)
                    .or(self.obstacle);
                *failures += 1;
                match failure {
                    None => return Some((proposal, tried)),
                    Some((Claim::KeepsInvariant(_), _)) if tried.invariant.is_some() => {
                        strength = if strength == Strength::Whole {
                            Strength::Equations
                        } else {
                            Strength::Nothing
                        }
                    }
                    Some((_, Some(index)))
                        if !is_given(index)
                            && !insists
                            && !raised.contains(&index)
                            && raised.len() < MOST_RAISES =>
                    {
                        proposal.budgets[index].constant += 1;
                        raised.push(index);
                        settled = Some(index);
                    }
                    Some(_) => break,
                }
            }
        }
        None
    }
}
