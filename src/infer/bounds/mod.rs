//! The cost bounds of functions. Each function is taken after those that it calls, whose bounds it
//! may use.

mod candidates;
mod explain;

mod samples;
mod search;

use std::sync::OnceLock;

use super::draft::{Addition, ClaimKey, Reading};
use super::polynomial::Polynomial;
use super::report::{Bound, FunctionReport, OwnClaim, Standing};
use super::vocabulary::Place;
use super::{job::Job, parallel};
use crate::check::Claim;
use crate::fault;
use crate::translate::{Effort, Role};
use crate::typed::tree::{Expr, FunId};
use crate::typed::visit::reach;
use samples::Samples;
use search::{Found, Search};

/// The first sampling, as a share of the work of `check`.
const FIRST_SHARE: f64 = 0.08;

#[derive(Clone, Default)]
struct Inferred {
    report: FunctionReport,
    /// Its claims that close, the user's and the new ones.
    closed: Vec<ClaimKey>,
}

/// One result for each function, which must be in the order of the source.
pub fn infer(job: &Job, reading: &Reading, functions: &[FunId]) -> Vec<FunctionReport> {
    let results = Vec::from_iter(functions.iter().map(|_| OnceLock::new()));
    parallel::map(functions.len(), |index| {
        let id = functions[index];
        (job.progress)(&format!(
            "[{}/{}] {}",
            index + 1,
            functions.len(),
            reading.name(id)
        ));
        let callees = || {
            let called = reach(&reading.typed, &[id]);
            let earlier = (0..index).filter(|other| called.contains(&functions[*other]));
            earlier
                .map(|other| (functions[other], results[other].wait()))
                .collect()
        };
        let mut inferred: Inferred = fault::guard(|| function(job, reading, id, &callees))
            .ok()
            .flatten()
            .unwrap_or_default();
        inferred.report.name = reading.name(id);
        inferred.report.position = reading.sources.position(reading.typed.functions[id.0].span);
        results[index].get_or_init(|| inferred).report.clone()
    })
}

fn function<'r>(
    job: &Job,
    reading: &Reading,
    id: FunId,
    callees: &dyn Fn() -> Vec<(FunId, &'r Inferred)>,
) -> Option<Inferred> {
    let subject = reading.subject();
    let (function, place) = (&subject.typed.functions[id.0], reading.place(id)?);
    let words = reading.vocabulary(id, Place::Claim);
    let demanded = words.result_sizes(&function.result, 0);
    let mut samples = Samples::new(
        subject,
        id,
        subject.core.written(id)?,
        words.parameter_sizes(),
        demanded,
    );
    samples.gather(FIRST_SHARE);

    let callees = callees();
    let given = Vec::from_iter(
        callees
            .iter()
            .flat_map(|(id, callee)| callee.report.additions(reading.place(*id))),
    );
    let mut granted = Vec::from_iter(
        callees
            .iter()
            .flat_map(|(_, callee)| callee.closed.iter().cloned()),
    );
    let open = |added: Vec<Addition>, tried: &[ClaimKey], granted: &[ClaimKey], effort: Effort| {
        let draft = (job.reread)(
            &reading.annotated(&[given.clone(), added].concat()),
            &[reading.name(id)],
        )
        .ok()?;
        let role = |claim| match draft.key(claim) {
            key if tried.contains(&key) => Role::Tried,
            key if granted.contains(&key) => Role::Granted,
            _ => Role::Ignored,
        };
        Some(Vec::from_iter(
            draft
                .open(&role, effort)?
                .into_iter()
                .map(|claim| draft.key(claim)),
        ))
    };
    let written = function.claims.costs.len();
    let cost = |index: usize| reading.key(Claim::Cost(id, index));
    let ensures =
        (0..function.claims.ensures.len()).map(|index| reading.key(Claim::Ensures(id, index)));
    let mut closed = Vec::from_iter((0..written).map(cost).chain(ensures));
    if !closed.is_empty() {
        let open = open(Vec::new(), &closed, &granted, Effort::Full)?;
        closed.retain(|key| !open.contains(key));
        granted.extend(closed.iter().cloned());
    }

    let sizes = samples.sizes.clone();
    let claim = |bound: &Polynomial| words.bound("cost", &bound.phrase(&sizes, words));
    let addition = |bound: &Polynomial| Addition {
        place,
        pragma: claim(bound),
    };
    let closes = |proved: &[Polynomial], bound: &Polynomial, effort: Effort| {
        let added = proved.iter().chain([bound]).map(addition).collect();
        let own = (written..written + proved.len()).map(cost);
        let granted = Vec::from_iter(granted.iter().cloned().chain(own));
        let open = open(added, &[cost(written + proved.len())], &granted, effort);
        open.is_some_and(|open| open.is_empty())
    };
    let found = Search {
        samples: &mut samples,
        closes: &closes,
        found: Found::default(),
    }
    .run();

    let describe = |bound: &Polynomial, standing: Standing| Bound {
        pragma: claim(bound),
        standing,
        order: format!("O({})", words.show(&bound.order(&sizes, words))),
        witness: explain::witness(subject, id, &samples, bound),
    };
    let own_claim = |(index, claim): (usize, &Expr)| OwnClaim {
        pragma: subject
            .typed
            .dialect
            .pragma(format_args!("cost <= {}", subject.quote(claim.span))),
        closes: closed.contains(&cost(index)),
    };
    let claims = Vec::from_iter(function.claims.costs.iter().enumerate().map(own_claim));
    let is_news = |bound: &&Polynomial| {
        claims.iter().all(|claim| !claim.closes) || explain::improves(&samples, bound)
    };
    let standing = if written == 0 {
        Standing::Provable
    } else {
        Standing::Better
    };
    let proved = found
        .proved
        .iter()
        .filter(is_news)
        .map(|bound| describe(bound, standing));
    let tested = found
        .tested
        .iter()
        .filter(is_news)
        .map(|bound| describe(bound, Standing::Tested));
    let bounds = proved.chain(tested).collect();
    let mut report = FunctionReport {
        claims,
        bounds,
        ..FunctionReport::default()
    };
    if found.proved.is_empty() && written == 0 {
        let is_unbounded = |callee| {
            callees
                .iter()
                .any(|(own, inferred)| *own == callee && inferred.report.is_unbounded())
        };
        report.growth = explain::growth(&samples);
        report.obstacle = explain::obstacle(subject, id, &samples, &is_unbounded);
    }
    closed.extend((0..report.additions(Some(place)).count()).map(cost));
    Some(Inferred { report, closed })
}
