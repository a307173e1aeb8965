//! Conjectures that are read off the claim or the goal, and not fitted.

use super::context::Search;
use super::example::{Lesson, Place};
use super::gather::Source;
use super::measures::Tier;
use super::topic::{Subject, Topic};
use crate::reason::arith::problem::Formula;
use crate::reason::logic::build::TermMap;
use crate::reason::logic::term::{Symbol, Term};
use crate::reason::path::proof::FactId;
use crate::typed::tree::{Logic, Prim};
use crate::typed::types::CtorId;

/// The most by which a bound is raised to meet the samples.
const MOST_RAISED: f64 = 3.0;
/// The most ways in which a goal is read as one about another function.
const MOST_READINGS: usize = 9;

impl Search<'_, '_> {
    pub fn transfer(&mut self, place: &Place, lesson: Lesson) -> Option<FactId> {
        let (terms, code, topic) = (self.terms, self.code, &place.topic);
        let mut likely = Vec::new();
        let is_own = topic.id == self.prover.fact(self.claim).topic.id;
        if lesson == Lesson::Slack {
            let claim = self.prover.fact(self.claim);
            likely.extend(is_own.then(|| (claim.premises.clone(), claim.conclusion)));
        } else if matches!(topic.subject, Subject::Call(_)) {
            let kept = self.invariants(&topic.calls).into_iter();
            likely.extend(kept.map(|kept| (self.invariants(&topic.vars), kept)));
        }
        // A bound with a subtraction says more of a call that is known to tick.
        let is_difference =
            |unknown: &Term| terms.symbol(*unknown) == Some(Symbol::Prim(Prim::Sub));
        if lesson == Lesson::Transfer
            && place
                .example
                .gathered
                .problem
                .unknowns
                .iter()
                .any(is_difference)
        {
            let is_bounded = |claim: &FactId| {
                terms
                    .parts([self.prover.fact(*claim).conclusion])
                    .iter()
                    .any(is_difference)
            };
            let cost = topic
                .outputs
                .first()
                .filter(|_| self.claims(&topic.subject).iter().any(is_bounded));
            likely.extend(
                cost.map(|cost| (Vec::new(), terms.logic(Logic::Ne, [*cost, terms.nat(0)]))),
            );
        }
        // A join has made a case of an argument that the call may always evaluate.
        let skipped = topic.outputs.iter().filter(|output| {
            terms.symbol(place.here(**output)) == Some(Symbol::ConA(CtorId::UNDEFINED))
        });
        let spines = skipped
            .filter(|_| lesson == Lesson::Transfer)
            .filter_map(|output| terms.spine(*output));
        likely.extend(
            spines.map(|spine| (Vec::new(), terms.logic(Logic::Ne, [spine, terms.nat(0)]))),
        );
        if lesson == Lesson::Transfer
            && topic.id != self.topic.id
            && topic.rank == self.topic.rank
            && !is_own
        {
            likely.extend(self.carried_over(topic));
        }
        if lesson == Lesson::Transfer && topic.id != self.topic.id {
            likely.extend(
                self.generalised(place)
                    .into_iter()
                    .map(|goal| (self.premises(place), goal)),
            );
        }
        likely.into_iter().find_map(|(premises, conclusion)| {
            let conclusion = match terms.as_formula(conclusion) {
                // The least slack that excludes the values at hand.
                Formula::Le(left, right) => {
                    let value = |side: Term| place.example.value(place.here(side), None);
                    let needed = (value(right)? - value(left)?).floor() + 1.0;
                    // The samples may show that the bound has to be raised a little.
                    let rows = self
                        .samples(topic)
                        .rows(terms, code, &premises, &[left, right]);
                    let allowed = rows.iter().map(|row| row[1] - row[0]).fold(0.0, f64::min);
                    match needed.max(allowed.max(-MOST_RAISED)) as i64 {
                        0 => conclusion,
                        slack @ 1.. => terms.le(terms.add(left, terms.nat(slack as u64)), right),
                        slack => terms.le(left, terms.add(right, terms.nat(slack.unsigned_abs()))),
                    }
                }
                _ => conclusion,
            };
            let is_useful =
                premises.iter().all(|premise| place.holds(*premise)) && !place.holds(conclusion);
            let truths = is_useful.then(|| {
                self.samples(topic)
                    .rows(terms, code, &premises, &[conclusion])
            })?;
            let fact = (*truths == [[1.0]])
                .then(|| self.new_conjecture(topic, &premises, conclusion))??;
            let is_refuted = match terms.as_formula(conclusion) {
                Formula::Le(left, right) => {
                    self.samples(topic)
                        .refute(terms, code, topic, &premises, [left, right], false)
                }
                _ => false,
            };
            (!is_refuted).then_some(fact)
        })
    }

    /// The goal as a statement about one run, with the other costs at their known bounds. No fact that
    /// would prove it is weaker. The second reading has each measure for what it is known to equal.
    fn generalised(&mut self, place: &Place) -> Vec<Term> {
        let (terms, example) = (self.terms, place.example);
        let cost = place.topic.outputs.first().map(|cost| place.here(*cost));
        let Some(cost) = cost.filter(|_| matches!(terms.as_formula(example.goal), Formula::Le(..)))
        else {
            return Vec::new();
        };
        let features = self
            .features(&place.topic, Tier::Usual)
            .terms()
            .into_iter()
            .rev();
        let features = features.map(|feature| (place.here(feature), feature));
        let direct: TermMap = features
            .filter(|(here, _)| terms.arithmetic_parts(*here) == [*here])
            .collect();
        let is_over = |term: Term, map: &TermMap| {
            terms
                .arithmetic_parts(term)
                .iter()
                .all(|part| map.contains_key(part))
        };

        let facts = example
            .gathered
            .known
            .iter()
            .filter(|known| matches!(known.source, Source::Fact(..)));
        let facts = Vec::from_iter(facts.map(|known| terms.as_formula(known.statement)));
        let mut equal = direct.clone();
        equal.extend(facts.iter().filter_map(|fact| match fact {
            Formula::Eq(measure, other) if terms.arithmetic_parts(*other) == [*other] => {
                Some((*other, *direct.get(measure)?))
            }
            _ => None,
        }));
        let maps = if equal == direct {
            vec![direct]
        } else {
            vec![direct, equal]
        };
        let read = |mut map: TermMap| {
            let is_other_cost = |term: &Term| {
                *term != cost
                    && example
                        .state
                        .calls
                        .iter()
                        .any(|call| call.outputs[0] == *term)
            };
            let mut bounds = TermMap::from_iter(facts.iter().rev().filter_map(|fact| match fact {
                Formula::Le(other, bound) | Formula::Eq(other, bound)
                    if is_other_cost(other) && is_over(*bound, &map) =>
                {
                    Some((*other, *bound))
                }
                _ => None,
            }));
            let goal = terms.substitute(example.goal, &mut bounds, None);
            (terms.arithmetic_parts(goal).contains(&cost) && is_over(goal, &map))
                .then(|| terms.substitute(goal, &mut map, None))
        };
        maps.into_iter().filter_map(read).collect()
    }

    /// The goal as it might read for another function of its group: with the variables of the same
    /// names, and with any measure of that function's own argument or result for the others.
    fn carried_over(&self, to: &Topic) -> Vec<(Vec<Term>, Term)> {
        let (terms, goal, from) = (self.terms, self.prover.fact(self.goal), &self.topic);
        let (Some(call), Some(other)) = (from.calls.first(), to.calls.first()) else {
            return Vec::new();
        };
        let namesake = |var: &Term| {
            let is_same = |other: &Term| {
                terms.name(*other) == terms.name(*var) && terms.sort(*other) == terms.sort(*var)
            };
            to.names().into_iter().rfind(is_same)
        };
        let mut same: TermMap = from
            .names()
            .iter()
            .filter_map(|var| Some((*var, namesake(var)?)))
            .collect();
        same.extend((terms.sort(*call) == terms.sort(*other)).then_some((*call, *other)));
        let recursed = |topic: &Topic| topic.decreasing.map(|position| topic.vars[position]);
        let demand = |topic: &Topic| topic.fits.first().map(|fit| fit.0);
        let pairs = [
            recursed(from).zip(recursed(to)),
            Some((*call, *other)),
            demand(from).zip(demand(to)),
        ];
        let used = terms.parts([self.prover.statement(self.goal)]);
        let mut maps = vec![same.clone()];
        for (own, theirs) in pairs
            .into_iter()
            .flatten()
            .filter(|(own, _)| !same.contains_key(own))
        {
            let choices = self.measures.of(theirs, Tier::Usual);
            for measure in self
                .measures
                .of(own, Tier::Usual)
                .into_iter()
                .filter(|measure| used.contains(measure))
            {
                let with = |map: &TermMap, choice: &Term| {
                    TermMap::from_iter(map.clone().into_iter().chain([(measure, *choice)]))
                };
                maps = maps
                    .iter()
                    .flat_map(|map| choices.iter().map(|choice| with(map, choice)))
                    .take(MOST_READINGS)
                    .collect();
            }
        }
        let carried = maps.into_iter().filter_map(|mut map| {
            let mut carry = |term: &Term| terms.substitute(*term, &mut map, None);
            let is_closed = |term: &Term| {
                terms
                    .free_variables([*term])
                    .iter()
                    .all(|var| to.names().contains(var))
            };
            Some((
                goal.premises
                    .iter()
                    .map(&mut carry)
                    .filter(is_closed)
                    .collect(),
                Some(carry(&goal.conclusion)).filter(is_closed)?,
            ))
        });
        carried.collect()
    }
}
