//! Conjectures a fact when the values that go against a goal are unlike any that a call, a demand
//! or a value has in the samples.

use super::context::Search;
use super::example::{Counterexample, Lesson, Place};
use super::measures::Tier;
use super::occurrence::Occurrence;
use super::topic::{Subject, Topic};
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::Term;
use crate::reason::path::proof::FactId;
use crate::typed::types::Type;
use std::rc::Rc;

/// The most conjectures about one subject in one search.
const MOST_CONJECTURES: usize = 40;

impl Search<'_, '_> {
    /// Whether it has conjectured anything.
    pub fn learn(&mut self, example: &Counterexample, lesson: Lesson) -> bool {
        let mut taught = Vec::new();
        // Values that are wrong about results and demands would be blamed on the runs.
        let (runs, others): (Vec<_>, Vec<_>) = example
            .gathered
            .occurrences
            .iter()
            .partition(|at| !at.outputs.is_empty());
        for at in others.into_iter().chain(runs) {
            let is_run = !at.outputs.is_empty();
            if is_run
                && taught.iter().any(|subject: &&Subject| {
                    !matches!(subject, Subject::Run(_) | Subject::Unused(_))
                })
            {
                continue;
            }
            let is_full = self
                .fitted
                .get(&at.subject)
                .is_some_and(|all| all.len() >= MOST_CONJECTURES);
            let is_joint = matches!(at.subject, Subject::Both(..));
            if is_full
                || is_joint != (lesson == Lesson::Joint)
                || taught.contains(&&at.subject)
                || self.has_work().is_err()
            {
                continue;
            }
            let Some(place) = self.place(example, at, lesson.tier()) else {
                continue;
            };
            let fact = match lesson {
                Lesson::Transfer | Lesson::Slack => self.transfer(&place, lesson),
                _ => self.fit(&place, lesson),
            };
            if let Some(fact) = fact {
                self.fitted
                    .entry(at.subject.clone())
                    .or_default()
                    .push(fact);
                taught.push(&at.subject);
            }
        }
        !taught.is_empty()
    }

    /// The topic at all types, unless its types here have more measures.
    fn place<'c>(
        &mut self,
        example: &'c Counterexample<'c>,
        at: &'c Occurrence,
        tier: Tier,
    ) -> Option<Place<'c>> {
        let (terms, code) = (self.terms, self.code);
        if let Subject::Call(id) = at.subject {
            // A measure is known by the facts about its type, and an unfolded call by its body.
            let is_measure = at.args.len() == 1
                && *terms.sort(at.about) == Sort::NAT
                && terms.sort(at.args[0]).has_parts();
            if is_measure || (example.state.unfolds)(id) || example.state.opened.contains(&at.about)
            {
                return None;
            }
        }
        let mut topic = self.prover.topic_at(at.subject.clone(), &at.types);
        if !matches!(at.subject, Subject::Both(..)) {
            let general = self.prover.topic(at.subject.clone());
            let changes = |ty: &Type| matches!(ty, Type::Data(data, _) if !sort::is_regular(terms.data, *data));
            let mut sorts = general
                .vars
                .iter()
                .chain(&general.calls)
                .map(|term| terms.sort(*term));
            let is_nested = at
                .subject
                .function()
                .and_then(|id| code.functions.get(&id))
                .is_some_and(|f| f.nested.is_some());
            if is_nested
                || sorts.any(|sort| sort.ty().any(&changes))
                || !self.has_more_measures(&topic, &general, tier)
            {
                topic = general;
            }
        }
        let types = at.types_of(&topic)?;
        self.may_assume(example.state, &topic, at).then_some(Place {
            example,
            at,
            topic,
            types,
        })
    }

    /// Numbers that stand for a type parameter do not count.
    fn has_more_measures(&self, special: &Topic, general: &Topic, tier: Tier) -> bool {
        let count = |topic: &Topic| -> usize {
            let parts = general
                .vars
                .iter()
                .chain(&general.calls)
                .zip(topic.vars.iter().chain(&topic.calls));
            let parts = parts.filter(|(general, _)| {
                sort::reaches(self.terms.data, self.terms.sort(**general).ty(), &|id| {
                    !id.is_flat() && sort::is_recursive(self.terms.data, id)
                })
            });
            parts
                .map(|(_, part)| {
                    match topic
                        .value_of(self.terms, *part)
                        .filter(|_| self.terms.sort(*part).is_demand())
                    {
                        Some(value) => self.measures.of_demand(*part, value, tier).len(),
                        None => self.measures.of(*part, tier).len(),
                    }
                })
                .sum()
        };
        special.id != general.id && count(special) > count(general)
    }

    /// The invariant of each version and what the claim requires, as far as they hold here.
    pub fn premises(&self, place: &Place) -> Vec<Term> {
        let mut premises = self.invariants(&place.topic.vars);
        let claim = self.prover.fact(self.claim);
        if claim.topic.id == place.topic.id {
            premises.extend(
                claim
                    .premises
                    .iter()
                    .filter(|premise| !premises.contains(premise))
                    .collect::<Vec<_>>(),
            );
        }
        premises.retain(|premise| place.holds(*premise));
        premises
    }

    pub fn invariants(&self, values: &[Term]) -> Vec<Term> {
        let invariant = |value: &Term| {
            let structure = self.code.structure.as_ref()?;
            match &*self.terms.sort(*value) {
                Sort::Value(Type::Data(data, _)) if *data == structure.data => {
                    let types = self.terms.types_for(structure.invariant?, &[*value])?;
                    Some(self.terms.call(structure.invariant?, &types, [*value]))
                }
                _ => None,
            }
        };
        values.iter().filter_map(invariant).collect()
    }

    pub fn new_conjecture(
        &mut self,
        topic: &Rc<Topic>,
        premises: &[Term],
        conclusion: Term,
    ) -> Option<FactId> {
        let fact = self.prover.conjecture(topic, premises.to_vec(), conclusion);
        let known = self.fitted.get(&topic.subject).into_iter().flatten();
        let is_same = |other: &FactId| {
            *other == fact
                || self.prover.fact(*other).conclusion == conclusion
                    && self.prover.fact(*other).premises.len() < premises.len()
                    && !self.failed.contains(other)
        };
        (!known.into_iter().any(is_same) && !premises.contains(&conclusion)).then_some(fact)
    }
}
