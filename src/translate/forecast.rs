//! Which claims the prover closes, told without Rocq and without any stub.

use super::amortized;
use super::context::Context;
use super::cost::automatic::{self, Outcome};
use super::cost::{Failure, Step};
use crate::check::Claim;
use crate::core::tree as core;
use crate::typed::tree as typed;

/// The obligations of one program.
pub struct Forecast(Vec<Prospect>);

struct Prospect {
    claim: Claim,
    theorem: String,
    /// The paths that fail, if it stays open.
    failures: Option<Vec<Failure>>,
}

impl Forecast {
    pub fn new(typed: &typed::Program, core: &core::Program) -> Forecast {
        let cx = Context::new(typed, core);
        let steps = amortized::steps(&cx);
        let obligations = Vec::from_iter(steps.iter().filter_map(Step::obligation));
        let outcomes = automatic::prove(&cx, &obligations, &|_| false).outcomes;
        let prospects = obligations.iter().zip(outcomes);
        let prospects = prospects.filter_map(|(obligation, outcome)| {
            Some(Prospect {
                claim: obligation.claim?,
                theorem: obligation.theorem.name.base().to_owned(),
                failures: match outcome {
                    Outcome::Open(open) => Some(open.failures),
                    Outcome::Trivial | Outcome::Proved(..) => None,
                },
            })
        });
        Forecast(prospects.collect())
    }

    /// The lines about a claim; none if it gets no theorem.
    pub fn report(&self, claim: Claim) -> Vec<String> {
        let is_part = |prospect: &&Prospect| match claim {
            Claim::Amortized => prospect.claim.function().is_none(),
            _ => prospect.claim == claim,
        };
        let parts = Vec::from_iter(self.0.iter().filter(is_part));
        let open = Vec::from_iter(parts.iter().filter(|part| part.failures.is_some()));
        match (claim, open.first()) {
            _ if parts.is_empty() => Vec::new(),
            (_, None) => vec!["`prove` will close it".to_owned()],
            (Claim::Amortized, _) => {
                let names = Vec::from_iter(open.iter().map(|part| part.theorem.as_str()));
                let names = names.join(", ");
                vec![format!("`prove` will leave it open: it rests on {names}")]
            }
            (_, Some(part)) => {
                let paths = Failure::report(part.failures.as_deref().unwrap_or_default());
                let paths = paths.into_iter().map(|line| format!("  {line}"));
                let verdict = "`prove` will leave it open".to_owned();
                [verdict].into_iter().chain(paths).collect()
            }
        }
    }
}
