//! What is left of a path on which a claim did not follow.

use std::rc::Rc;

use super::context::{Failure, Proving, Search};
use super::gather::{Gathered, Source};
use crate::reason::arith::polynomial::Monomial;
use crate::reason::arith::solver::Stop;
use crate::reason::logic::build::TermMap;
use crate::reason::logic::sort::Sort;
use crate::reason::logic::term::{Symbol, Term};
use crate::reason::path::proof::{Gap, Premise, Step, Tree};
use crate::reason::path::state::State;

/// The share of the work that is left which one path of an open claim may take.
const SHARE_OF_A_PATH: u64 = 4;

impl Search<'_, '_> {
    pub fn close_or_leave_open(&mut self, state: &State, goal: Term) -> Proving {
        let (limit, work) = (self.limit, self.terms.work());
        self.limit = work + limit.saturating_sub(work) / SHARE_OF_A_PATH;
        let closed = self.close(state, goal);
        self.limit = limit;
        closed.or_else(|failure| {
            Ok(Tree::last(Step::Open(Rc::new(
                self.gap(state, goal, failure).ok_or(failure)?,
            ))))
        })
    }

    fn gap(&mut self, state: &State, goal: Term, failure: Failure) -> Option<Gap> {
        let terms = self.terms;
        let (mut gathered, negated) = Gathered::new(state, goal)?;
        self.gather(state, &mut gathered);
        let mut done = TermMap::default();
        let mut premises = Vec::new();
        for known in &gathered.known {
            let (statement, proof) = (known.statement, known.proof.clone());
            let (about, evaluated) = match known.source {
                Source::Condition => (None, statement),
                Source::Fact(_, at) => (
                    Some(gathered.occurrences[at].about),
                    state.evaluated(statement, &mut done),
                ),
                Source::Unknown => continue,
            };
            premises.push(Premise {
                proof,
                statement,
                evaluated,
                about,
            });
        }
        let evaluated = state.evaluated(goal, &mut done);

        let mut example = Vec::new();
        if let Err(Stop::Model(model)) = gathered.solve(terms, &negated).0 {
            let shown = terms.parts([evaluated]);
            for (index, unknown) in gathered.problem.unknowns.iter().enumerate() {
                let is_plain = matches!(terms.symbol(*unknown), None | Some(Symbol::Def(_)));
                if is_plain && shown.contains(unknown) && *terms.sort(*unknown) == Sort::NAT {
                    example.push((*unknown, model.value(Monomial::of(index))));
                }
            }
        }
        let is_whole = example.iter().all(|(_, value)| value.fract() == 0.0);

        let shapes = self
            .topic
            .vars
            .iter()
            .map(|var| (*var, state.resolve(*var)));
        let shapes = Vec::from_iter(shapes.filter(|(var, shape)| var != shape));
        let calls = state.calls.iter().map(|called| {
            (
                called.invocation.clone(),
                called.outputs[0],
                called.outputs[1..].to_vec(),
                called.equation,
            )
        });
        let is_open =
            |fit: &&(Term, Term, _)| terms.is_variable(fit.0) && terms.sort(fit.0).is_demand();
        let fits = Vec::from_iter(state.fits.iter().filter(is_open).cloned());
        let mentioned = self.topic.vars.iter().map(|var| state.resolve(*var));
        let mentioned = mentioned.chain(state.calls.iter().flat_map(|called| {
            called
                .invocation
                .args
                .iter()
                .chain(&called.outputs)
                .copied()
        }));
        let mentioned = mentioned
            .chain(fits.iter().flat_map(|fit| [fit.0, fit.1]))
            .chain(premises.iter().map(|premise| premise.statement));
        Some(Gap {
            variables: terms.free_variables(mentioned.chain([goal])),
            shapes,
            calls: calls.collect(),
            fits,
            premises,
            goal,
            evaluated,
            example: example
                .into_iter()
                .filter(|_| is_whole)
                .map(|(term, value)| (term, value as u64))
                .collect(),
            is_cut_short: failure == Failure::OutOfWork,
        })
    }
}
