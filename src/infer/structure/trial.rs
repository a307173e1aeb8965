//! Puts proposals to the prover, the least budgets first, and raises a budget that it cannot prove.

use super::layout::Layout;
use super::proposals::{MARGINS, Proposal};

use crate::check::Claim;
use crate::infer::job::Job;
use crate::infer::draft::{Addition, ClaimKey, Reading};
use crate::translate::{Effort, Role};
use crate::typed::tree::FunId;

const EFFORT: Effort = Effort::Brief { searches: 2, work: 5_000_000 };
/// How often a proposal is tried again with one tick more.
const MOST_RAISES: usize = 3;
/// Among proposals in which as many budgets grow, each margin is given up after so many more failures.
const FAILURES_PER_MARGIN: usize = 3;

#[derive(Clone)]
pub struct Pragmas {
    pub invariant: Option<Addition>,
    pub potential: Vec<Addition>,
    /// For each operation, unless the user has given it.
    pub budgets: Vec<Option<Addition>>,
}

impl Pragmas {
    pub fn additions(&self) -> Vec<Addition> {
        let all = self.invariant.iter().chain(&self.potential).chain(self.budgets.iter().flatten());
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
}

impl<'a> Trial<'a> {
    pub fn new(job: &'a Job<'a>, original: &'a Reading, operations: &'a [FunId]) -> Trial<'a> {
        let names = operations.iter().map(|id| original.name(*id)).collect();
        Trial { job, original, operations, names, open: None, keeps_invariant: false }
    }

    fn read(&self, additions: &[Addition]) -> Option<Reading> {
        (self.job.reread)(&self.original.annotated(additions), &self.names).ok()
    }

    /// Whether the structure's type can be named at this place as it is outside all sections.
    pub fn reads(&self, layout: &Layout, place: usize) -> bool {
        let ty = layout.type_phrase(&layout.levels[0].ty(), false);
        let variables = String::from_iter((0..layout.levels[0].args.len()).map(|index| format!(" {{{}}}", layout.type_variable(index, false))));
        let name = super::layout::fresh(layout.words, "probe", &[]);
        let pragma = crate::infer::draft::pragma(format_args!("Definition {name}{variables} (_ : {ty}) : nat := 0"));
        self.read(&[Addition { place, pragma }]).is_some()
    }

    /// The first obligation that stays open, and the operation that it is about. Those of the first
    /// `settled` operations are known to close.
    fn failure(&mut self, pragmas: &Pragmas, settled: Option<usize>) -> Option<(Claim, Option<usize>)> {
        let Some(draft) = self.read(&pragmas.additions()) else {
            return Some((Claim::Amortized, None));
        };
        let operation = |claim: Claim| match claim {
            Claim::Inequality(id) | Claim::Unused(id) => self.names.iter().position(|name| *name == draft.name(id)),
            _ => None,
        };
        let open = self.open.get_or_insert_with(|| {
            let role = |claim: Claim| if claim.function().is_some() { Role::Tried } else { Role::Ignored };
            Vec::from_iter(draft.open(&role, Effort::Full).into_iter().flatten().map(|claim| draft.key(claim)))
        });
        let role = |claim: Claim| match claim {
            _ if open.contains(&draft.key(claim)) => Role::Ignored,
            Claim::Cost(..) | Claim::Ensures(..) => Role::Granted,
            Claim::KeepsInvariant(_) if self.keeps_invariant => Role::Granted,
            _ if settled.is_some_and(|settled| operation(claim).is_none_or(|own| own < settled)) => Role::Granted,
            _ => Role::Tried,
        };
        let failed = draft.open(&role, EFFORT).map_or(Some(Claim::Amortized), |open| open.first().copied())?;
        self.keeps_invariant |= operation(failed).is_some() && pragmas.invariant.is_some();
        Some((failed, operation(failed)))
    }

    /// `pragmas` takes whether to state the invariant.
    pub fn best(&mut self, name: &str, proposals: &[Proposal], mut has_invariant: bool, pragmas: &dyn Fn(&Proposal, bool) -> Pragmas) -> Option<(Proposal, Pragmas)> {
        
        let mut failures = vec![0; self.operations.len() + 1];
        for proposal in proposals {
            let mut proposal = proposal.clone();
            let (mut raised, mut settled) = (Vec::new(), None);
            let failures = &mut failures[proposal.growing()];
            let margins = MARGINS.iter().filter(|margin| **margin <= proposal.margin).count();
            while *failures < margins * FAILURES_PER_MARGIN || !raised.is_empty() {
                let tried = pragmas(&proposal, has_invariant);
                (self.job.progress)(&format!("{name}: asking the prover about the budgets {}", proposal.summary()));
                let t = std::time::Instant::now(); //TRACE
                let failure = self.failure(&tried, settled);
                if std::env::var("TR").is_ok() { eprintln!("  {:?} {:?} {failure:?} {:?}", proposal.kind, proposal.budgets.iter().map(|b| b.constant).collect::<Vec<_>>(), t.elapsed()); } //TRACE
                *failures += 1;
                match failure {
                    None => return Some((proposal, tried)),
                    Some((Claim::KeepsInvariant(_), _)) if tried.invariant.is_some() => has_invariant = false,
                    Some((_, Some(index))) if tried.budgets[index].is_some() && !raised.contains(&index) && raised.len() < MOST_RAISES => {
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
