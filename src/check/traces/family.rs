//! Families of traces whose cost per operation keeps growing, so that no constant budget holds.

use serde::Serialize;

use super::climb::Climber;
use super::growth::Growth;
use super::listing;
use super::operation::Structure;
use super::session::Session;
use super::trial::Yardstick;
use super::variation::Variations;
use crate::check::lab::{Lab, Settings};
use crate::check::subject::Subject;
use crate::eval::Shape;

/// The sizes at which recipes compete, each with its share of the work of a search.
const CLIMBS: [(usize, f64); 2] = [(16, 0.3), (64, 0.4)];
/// The share for following recipes to greater sizes.
const SHARE: f64 = 1.0;
/// A member with more operations is not written out.
const MAX_PRINTED: usize = 80;
/// Measuring a member repeats its probe, which a trial does not.
const STEPS_PER_MEMBER: u64 = 3_000_000;

/// Traces of one pattern and growing size. The growth is measured, and not proved to go on.
#[derive(Clone, Debug, Serialize)]
pub struct Family {
    /// The pattern in words, in terms of `n`.
    pub description: String,
    /// At least three, by rising `n` and rising cost per operation.
    pub members: Vec<Member>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Member {
    pub n: usize,
    pub operations: usize,
    pub cost: u64,
    /// What `replay` reads, as in `q0 := empty; q1 := push q0 5`. Empty for a long trace, unless
    /// it is the first of its family.
    pub trace: String,
}

/// Looks for a family that no constant budgets can pay for. The file's budgets only say which
/// functions are operations. It needs [`crate::stack::on_large_stack`].
pub fn defeating_family(subject: Subject) -> Option<Family> {
    let lab = &mut Lab::new(subject, Settings::default());
    let structure = &Structure::new(lab, Shape::NAT)?;
    let basic = Variations::new(lab, structure)?.basic();
    let growth = Growth::first(lab, structure, &basic, lab.deadline(SHARE)).or_else(|| {
        let mut climber = Climber::new(lab, structure, Yardstick::Operations)?;
        for (n, share) in CLIMBS {
            climber.climb(lab, n, lab.deadline(share), |_| {});
        }
        let leaders = climber.leaders().into_iter();
        let recipes = leaders.map(|leader| &leader.recipe);
        Growth::first(lab, structure, recipes, lab.deadline(SHARE))
    })?;
    let deadline = lab.deadline(SHARE);
    let growth = growth.simplified(lab, structure, deadline);
    let members = members(lab, structure, &growth);
    (members.len() >= 3).then(|| Family {
        description: growth.describe(structure),
        members,
    })
}

/// Measures whole traces, as far as the step limit allows.
fn members<'p>(lab: &mut Lab<'p>, structure: &Structure<'p>, growth: &Growth) -> Vec<Member> {
    let mut members: Vec<Member> = Vec::new();
    for (n, trial) in &growth.trials {
        // As many steps of probes as of the build, which then only halves the cost per operation.
        let steps = trial.steps((trial.build.len().saturating_sub(1) / trial.probe.len()).max(2));
        let operations = steps.len();
        let trace = match members.is_empty() || operations <= MAX_PRINTED {
            true => listing::statements(lab.subject.printer(), structure, &steps).join("; "),
            false => String::new(),
        };
        let Some(cost) = lab.limited(STEPS_PER_MEMBER, |lab| {
            Session::of(lab, structure, steps)?.cost(operations).ok()
        }) else {
            break;
        };
        let is_below =
            |last: &Member| last.cost * (operations as u64) < cost * last.operations as u64;
        if members.last().is_none_or(is_below) {
            members.push(Member {
                n: *n,
                operations,
                cost,
                trace,
            });
        }
    }
    members
}
