//! Conjectures a fact when the values that go against a goal are unlike any that a call, a demand
//! or a value has in the samples.

use super::context::Search;
use super::example::{Counterexample, Lesson, Place};
use super::measures::Tier;
use super::occurrence::Occurrence;
use super::topic::{Subject, Topic};
use crate::reason::arith::problem::Formula;
use crate::reason::logic::build::TermMap;
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::{Symbol, Term};
use crate::reason::path::proof::FactId;
use crate::typed::tree::{Logic, Prim};
use crate::typed::types::{CtorId, Type};
use std::rc::Rc;

/// The most conjectures about one subject in one search.
const MOST_CONJECTURES: usize = 40;
const MOST_RAISED: f64 = 3.0;
/// The most ways in which a goal is read as one about another function.
const MOST_READINGS: usize = 9;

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
                trace! { if crate::reason::logic::build::level() > 2 { eprintln!("     learn #{} {:?}: {}", fact.0, at.subject, self.terms.show(self.prover.statement(fact))); } } // TRACE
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
                .map(|(_, part)| self.measures.of(*part, tier).len())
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

    fn invariants(&self, values: &[Term]) -> Vec<Term> {
        let invariant = |value: &Term| {
            let structure = self.code.structure.as_ref()?;
            match &*self.terms.sort(*value) {
                Sort::Value(Type::Data(data, types)) if *data == structure.data => {
                    Some(self.terms.call(structure.invariant?, types, [*value]))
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

    fn transfer(&mut self, place: &Place, lesson: Lesson) -> Option<FactId> {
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

    /// The goal as a statement about a run, if it mentions nothing but that run's measures. No fact
    /// that would prove it is weaker.
    fn generalised(&mut self, place: &Place) -> Option<Term> {
        let (terms, example) = (self.terms, place.example);
        let cost = place.here(*place.topic.outputs.first()?);
        let features = self
            .features(&place.topic, Tier::Usual)
            .terms()
            .into_iter()
            .rev();
        let features = features.map(|feature| (place.here(feature), feature));
        let mut map: TermMap = features
            .filter(|(here, _)| terms.arithmetic_parts(*here) == [*here])
            .collect();
        let parts = terms.arithmetic_parts(example.goal);
        let is_about_it = parts.contains(&cost) && parts.iter().all(|part| map.contains_key(part));
        (is_about_it && matches!(terms.as_formula(example.goal), Formula::Le(..)))
            .then(|| terms.substitute(example.goal, &mut map, None))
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
