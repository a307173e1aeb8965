//! The invariant, the potential and the budgets of a data structure, as far as the source leaves
//! them out.

mod amount;
mod budget;
mod invariant;
mod layout;
mod observations;
mod print;
mod proposals;
mod terms;
mod trial;
mod versions;

use super::draft::{Addition, Reading};
use super::job::Job;
use super::report::{OperationReport, Solution, StructureReport};
use super::vocabulary::Place;
use crate::check::lab::Lab;
use crate::check::traces::Structure;
use crate::check::{Settings, defeating_family};
use crate::eval::{Shape, qualified};
use crate::typed::tree::{ExprKind, FunId};
use budget::Growth;
use invariant::Fact;
use layout::Layout;
use observations::Observer;
use proposals::{Proposal, Proposer};
use terms::Terms;
use trial::{Pragmas, Strength, Trial};

const MOST_STEPS: u64 = 200_000;

/// `claimed` is `original` with a budget, never used, for each operation that has none.
pub fn infer(
    job: &Job,
    original: &Reading,
    claimed: &Reading,
) -> Option<(StructureReport, Vec<Addition>)> {
    let typed = &claimed.typed;
    let lab = &mut Lab::with_limit(claimed.subject(), Settings::default(), MOST_STEPS);
    let (data, structure) = (typed.structure()?, Structure::new(lab, Shape::ELEMENT)?);
    let operations = Vec::from_iter(structure.operations.iter().map(|operation| operation.id));
    let given = |id: FunId| original.typed.functions[id.0].claims.amortized.as_ref();
    let words = |at: FunId, place: Place| claimed.vocabulary(at, place);
    let growths = Vec::from_iter(operations.iter().map(|id| {
        given(*id)
            .is_none()
            .then(|| Growth::all(words(*id, Place::Claim)))
    }));
    let name = qualified(&typed.data[data.0].name);

    (job.progress)(&format!("{name}: looking for an invariant"));
    let first = *operations.iter().min()?;
    let mut trial = Trial::new(job, original, &operations);
    let (layout, place) = match original.place(first) {
        Some(place) if trial.reads(&Layout::new(words(first, Place::Before), data), place) => {
            (Place::Before, place)
        }
        _ => (Place::EndOfFile, original.text().len()),
    };
    let layout = Layout::new(words(first, layout), data);
    let reached = versions::reached(lab, &structure);
    let mut facts = invariant::guess(lab, &layout, &reached.versions);
    facts.retain(|fact| layout.cases[fact.case].level == 0);
    let (facts, versions) = versions::settle(lab, &layout, &structure, facts, reached);

    (job.progress)(&format!(
        "{name}: fitting potentials to {} versions",
        versions.len()
    ));
    let terms = if typed.potential.is_some() {
        Terms::none()
    } else {
        Terms::new(&layout, &facts)
    };
    let observations = Observer {
        lab,
        layout: &layout,
        terms: &terms.all,
        growths: &growths,
    }
    .observe(&structure, &versions);
    let proposals = Proposer::new(&terms, &growths, &observations).proposals();

    let budget = |proposal: &Proposal, index: usize| {
        let phrase = proposal.budgets[index].phrase(growths[index].as_ref()?);
        Some(layout.words.bound("amortized", &phrase))
    };
    let pragmas = |proposal: &Proposal, strength: Strength| {
        let is_stated = |fact: &&Fact| {
            strength == Strength::Whole || strength == Strength::Equations && fact.is_equation
        };
        let facts = Vec::from_iter(facts.iter().filter(is_stated).cloned());
        let at = |pragma: String| Addition { place, pragma };
        let budgets = operations.iter().enumerate().map(|(index, id)| {
            Some(Addition {
                place: original.place(*id)?,
                pragma: budget(proposal, index)?,
            })
        });
        Pragmas {
            invariant: (!facts.is_empty() && typed.invariant.is_none())
                .then(|| at(layout.invariant(&facts))),
            potential: layout
                .potential(&proposal.potential)
                .into_iter()
                .filter(|_| typed.potential.is_none() && !proposal.potential.is_empty())
                .map(at)
                .collect(),
            budgets: budgets.collect(),
        }
    };
    // A source that lacks only an invariant may well need none.
    let is_complete = typed.potential.is_some() && growths.iter().all(Option::is_none);
    let without = (is_complete && typed.invariant.is_none() && !facts.is_empty())
        .then(|| trial.best(&name, &proposals, Strength::Nothing, &pragmas));
    let proved = without
        .flatten()
        .or_else(|| trial.best(&name, &proposals, Strength::Whole, &pragmas));
    let is_constant = |proposal: &Proposal| {
        let is_numeral =
            |id: &FunId| given(*id).is_none_or(|budget| matches!(budget.kind, ExprKind::Nat(_)));
        proposal.growing() == 0 && operations.iter().all(is_numeral)
    };
    let family = match &proved {
        Some((proposal, _)) if is_constant(proposal) => None,
        _ => defeating_family(claimed.subject()),
    };

    let describe = |(proposal, pragmas): &(Proposal, Pragmas)| {
        let operation = |(index, id): (usize, &FunId)| OperationReport {
            name: original.name(*id),
            pragma: budget(proposal, index).unwrap_or_else(|| {
                let quoted = given(*id).map(|budget| original.subject().quote(budget.span));
                typed
                    .dialect
                    .pragma(format_args!("amortized <= {}", quoted.unwrap_or_default()))
            }),
            is_given: given(*id).is_some(),
            order: growths[index].as_ref().map(|growths| {
                format!(
                    "O({})",
                    layout.words.show(&proposal.budgets[index].order(growths))
                )
            }),
        };
        Solution {
            pragmas: pragmas
                .invariant
                .iter()
                .chain(&pragmas.potential)
                .map(|addition| addition.pragma.clone())
                .collect(),
            operations: operations.iter().enumerate().map(operation).collect(),
        }
    };
    let is_better = |best: &&Proposal| {
        proved
            .as_ref()
            .is_none_or(|(proved, _)| best.growing() < proved.growing())
    };
    let tested = proposals
        .iter()
        .find(|proposal| family.is_none() || !is_constant(proposal))
        .filter(is_better)
        .map(|best| (best.clone(), pragmas(best, Strength::Whole)));
    let report = StructureReport {
        position: original.sources.position(original.typed.data[data.0].span),
        name,
        proved: proved.as_ref().map(describe),
        tested: tested.as_ref().map(describe),
        family,
        obstacle: trial
            .obstacle
            .filter(|_| proved.is_none())
            .map(|index| original.name(operations[index])),
    };
    Some((
        report,
        proved.map_or_else(Vec::new, |(_, pragmas)| pragmas.additions()),
    ))
}
