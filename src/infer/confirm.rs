//! Claims are screened one by one, but `prove` takes them together. This runs the prover as `prove`
//! does on the finished text, and takes back what does not close there or makes another claim fail.

use std::cell::LazyCell;

use super::draft::{Addition, ClaimKey, Reading};
use super::job::Job;
use super::report::{FunctionReport, Standing, StructureReport};
use crate::check::Claim;
use crate::translate::{Effort, Role};
use crate::typed::tree::FunId;

pub struct Findings {
    pub functions: Vec<(FunId, FunctionReport)>,
    pub structure: Option<(StructureReport, Vec<Addition>)>,
}

fn open(reading: &Reading) -> Option<Vec<ClaimKey>> {
    let open = reading.open(&|_| Role::Tried, Effort::Full)?;
    Some(open.into_iter().map(|claim| reading.key(claim)).collect())
}

impl Findings {
    pub fn additions(&self, reading: &Reading) -> Vec<Addition> {
        let structure = self
            .structure
            .iter()
            .flat_map(|(_, additions)| additions.iter().cloned());
        let bounds = self
            .functions
            .iter()
            .flat_map(|(id, report)| report.additions(reading.place(*id)));
        // Those of the structure stand above any claim of its first operation.
        structure.chain(bounds).collect()
    }

    pub fn confirm(&mut self, job: &Job, reading: &Reading) {
        let open_before = LazyCell::new(|| open(reading).unwrap_or_default());
        loop {
            let additions = self.additions(reading);
            if additions.is_empty() {
                return;
            }
            (job.progress)("asking the prover about all claims together");
            let draft = (job.reread)(&reading.annotated(&additions), &[]).ok();
            let adds_to_structure = self
                .structure
                .as_ref()
                .is_some_and(|(_, additions)| !additions.is_empty());
            let is_ours = |key: &ClaimKey| {
                adds_to_structure && key.is_of_structure() || !open_before.contains(key)
            };
            let failed = draft
                .as_ref()
                .and_then(open)
                .map(|open| Vec::from_iter(open.into_iter().filter(is_ours)));
            match failed {
                Some(failed) if failed.is_empty() => return,
                Some(failed)
                    if self.retract_bounds(reading, &|id, index| {
                        failed.contains(&reading.key(Claim::Cost(id, index)))
                    }) => {}
                _ if self.retract_bounds(reading, &|_, _| true) => {}
                _ => self.retract_structure(),
            }
        }
    }

    /// Gives whether there was any.
    fn retract_bounds(
        &mut self,
        reading: &Reading,
        is_failed: &dyn Fn(FunId, usize) -> bool,
    ) -> bool {
        let before = self.additions(reading).len();
        for (id, report) in &mut self.functions {
            let provable = report
                .bounds
                .iter_mut()
                .filter(|bound| bound.standing == Standing::Provable);
            for (_, bound) in provable
                .enumerate()
                .filter(|(index, _)| is_failed(*id, *index))
            {
                bound.standing = Standing::Tested;
            }
        }
        self.additions(reading).len() < before
    }

    fn retract_structure(&mut self) {
        if let Some((report, additions)) = &mut self.structure {
            report.tested = report.tested.take().or(report.proved.take());
            report.proved = None;
            additions.clear();
        }
    }
}
