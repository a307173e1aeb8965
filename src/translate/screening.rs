//! Whether the prover closes some claims, told with no proof written and no failure explained.

use super::amortized;
use super::context::Context;
use super::cost::{Step, automatic};
use crate::check::Claim;
use crate::core::tree as core;
use crate::fault;
use crate::reason::Status;
use crate::typed::tree as typed;

/// What a screening does with a claim.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Tried,
    /// Known to close, and so used without a proof.
    Granted,
    Ignored,
}

#[derive(Clone, Copy)]
pub enum Effort {
    /// That of `prove`, on every claim.
    Full,
    /// The same, but only until a claim stays open.
    UntilOpen,
    /// So many searches of so much work, and only until a claim stays open.
    Brief { searches: usize, work: u64 },
}

/// The tried claims that stay open.
pub fn open_claims(
    typed: &typed::Program,
    core: &core::Program,
    role: &dyn Fn(Claim) -> Role,
    effort: Effort,
) -> Vec<Claim> {
    let cx = Context::new(typed, core);
    let steps = amortized::steps(&cx);
    let obligations = Vec::from_iter(steps.iter().filter_map(Step::obligation));
    let open = automatic::with_prover(&cx, &obligations, |prover, facts| {
        let claims = obligations.iter().zip(facts);
        let claims = claims.filter_map(|(obligation, fact)| Some((obligation.claim?, fact)));
        let mut open = Vec::new();
        for (claim, fact) in claims {
            let is_closed = match (role(claim), fact, effort) {
                (Role::Tried, None, _) => false,
                (Role::Tried, Some(fact), Effort::Full | Effort::UntilOpen) => {
                    prover.prove(fact).is_ok()
                }
                (Role::Tried, Some(fact), Effort::Brief { searches, work }) => {
                    prover.prove_briefly(fact, searches, work)
                }
                (role, fact, _) => {
                    if let Some(fact) = fact {
                        prover.facts[fact.0].status = match role {
                            Role::Granted => Status::Granted,
                            _ => Status::Failed,
                        };
                    }
                    continue;
                }
            };
            if !is_closed {
                open.push(claim);
                if !matches!(effort, Effort::Full) {
                    break;
                }
            }
        }
        open
    });
    fault::working_on(None);
    open
}
