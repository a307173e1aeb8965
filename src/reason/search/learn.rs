//! Conjectures a fact when the values that go against a goal are unlike any that a call, a demand
//! or a value has in the samples.

use std::rc::Rc;

use super::context::Search;
use super::gather::Gathered;
use super::measures::Tier;
use super::occurrence::Occurrence;
use super::topic::{Subject, Topic};
use crate::reason::arith::polynomial::Monomial;
use crate::reason::arith::problem::Formula;
use crate::reason::arith::solver::Model;
use crate::reason::fit::separate::{Inequality, Point, separate};
use crate::reason::logic::build::TermMap;
use crate::reason::logic::sort::{self, Sort};
use crate::reason::logic::term::Term;
use crate::reason::path::proof::FactId;
use crate::reason::path::state::State;
use crate::typed::tree::Prim;
use crate::typed::types::Type;

/// The most conjectures about one subject in one search.
const MOST_CONJECTURES: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lesson {
    /// A claim holds of the function that its own has lifted out, or an invariant is kept.
    Transfer,
    /// The claim holds with room to spare.
    Slack,
    Linear(Tier),
    /// The same under one condition.
    Guarded(Tier),
    /// About two calls together.
    Joint,
}

/// Values that meet all that is known and not the goal.
pub struct Counterexample<'c> {
    pub state: &'c State<'c>,
    pub gathered: &'c Gathered,
    pub model: &'c Model,
    /// The unknowns by which others are multiplied.
    pub multipliers: Vec<usize>,
}

/// A topic at one of its occurrences.
struct Place<'c> {
    example: &'c Counterexample<'c>,
    at: &'c Occurrence,
    topic: Rc<Topic>,
    types: Vec<Type>,
}

impl Counterexample<'_> {
    fn value(&self, term: Term, by: Option<usize>) -> Option<f64> {
        // An unknown that is new may still evaluate to those that are not.
        let terms = self.state.terms;
        let is_new = !self.gathered.problem.unknowns.contains(&term) && terms.called(term).is_some();
        let term = if is_new { self.state.head(term).term } else { term };
        self.gathered.problem.value(terms, self.model, term, by)
    }

    fn holds(&self, proposition: Term) -> bool {
        let unknown = |term: Term| self.gathered.problem.unknowns.get_index_of(&term);
        let is_set = |term: Term| unknown(term).is_some_and(|index| self.model.value(Monomial::of(index)) > 0.5);
        match self.state.terms.as_formula(proposition) {
            Formula::Le(a, b) => self.value(a, None) <= self.value(b, None),
            Formula::Eq(a, b) => self.value(a, None) == self.value(b, None),
            Formula::Flag(flag, value) => is_set(flag) == value,
            Formula::Constant(truth) => truth,
            Formula::And(a, b) => self.holds(a) && self.holds(b),
            Formula::Or(a, b) => self.holds(a) || self.holds(b),
            Formula::Implies(a, b) => !self.holds(a) || self.holds(b),
            Formula::Opaque => is_set(proposition),
        }
    }
}

impl Place<'_> {
    fn here(&self, term: Term) -> Term {
        self.at.instance(self.example.state, &self.topic, &self.types, term)
    }

    fn holds(&self, proposition: Term) -> bool {
        self.example.holds(self.here(proposition))
    }
}

impl Search<'_, '_> {
    /// Whether it has conjectured anything.
    pub fn learn(&mut self, example: &Counterexample, lesson: Lesson) -> bool {
        let mut taught = Vec::new();
        for at in &example.gathered.occurrences {
            let is_full = self.fitted.get(&at.subject).is_some_and(|all| all.len() >= MOST_CONJECTURES);
            let is_joint = matches!(at.subject, Subject::Both(..));
            if is_full || is_joint != (lesson == Lesson::Joint) || taught.contains(&&at.subject) || self.has_work().is_err() {
                continue;
            }
            let tier = match lesson {
                Lesson::Linear(tier) | Lesson::Guarded(tier) => tier,
                _ => Tier::Usual,
            };
            let Some(place) = self.place(example, at, tier) else {
                continue;
            };
            let fact = match lesson {
                Lesson::Transfer | Lesson::Slack => self.transfer(&place, lesson),
                Lesson::Linear(_) | Lesson::Joint => self.fit(&place, tier, None),
                Lesson::Guarded(_) => self.guards(&place).into_iter().find_map(|guard| self.fit(&place, tier, Some(guard))),
            };
            if let Some(fact) = fact {
                self.fitted.entry(at.subject.clone()).or_default().push(fact);
                taught.push(&at.subject);
            }
        }
        !taught.is_empty()
    }

    /// The topic at all types, unless its types here have more measures.
    fn place<'c>(&mut self, example: &'c Counterexample<'c>, at: &'c Occurrence, tier: Tier) -> Option<Place<'c>> {
        let (terms, code) = (self.terms, self.code);
        if let Subject::Call(id) = at.subject {
            // A measure is known by the facts about its type, and an unfolded call by its body.
            let is_measure = at.args.len() == 1 && *terms.sort(at.about) == Sort::NAT && terms.sort(at.args[0]).has_parts();
            if is_measure || (example.state.unfolds)(id) || example.state.opened.contains(&at.about) {
                return None;
            }
        }
        let mut topic = self.prover.topic_at(at.subject.clone(), &at.types);
        if !matches!(at.subject, Subject::Both(..)) {
            let general = self.prover.topic(at.subject.clone());
            let changes = |ty: &Type| matches!(ty, Type::Data(data, _) if !sort::is_regular(terms.data, *data));
            let mut sorts = general.vars.iter().chain(&general.calls).map(|term| terms.sort(*term));
            let is_nested = at.subject.function().and_then(|id| code.functions.get(&id)).is_some_and(|f| f.nested.is_some());
            if is_nested || sorts.any(|sort| sort.ty().any(&changes)) || !self.has_more_measures(&topic, &general, tier) {
                topic = general;
            }
        }
        let types = at.types_of(&topic)?;
        self.may_assume(example.state, &topic, at).then_some(Place { example, at, topic, types })
    }

    /// Numbers that stand for a type parameter do not count.
    fn has_more_measures(&self, special: &Topic, general: &Topic, tier: Tier) -> bool {
        let count = |topic: &Topic| -> usize {
            let parts = general.vars.iter().chain(&general.calls).zip(topic.vars.iter().chain(&topic.calls));
            let parts = parts.filter(|(general, _)| sort::reaches(self.terms.data, self.terms.sort(**general).ty(), &|id| !id.is_flat() && sort::is_recursive(self.terms.data, id)));
            parts.map(|(_, part)| self.measures.of(*part, tier).len()).sum()
        };
        special.id != general.id && count(special) > count(general)
    }

    /// The invariant of each version and what the claim requires, as far as they hold here.
    fn premises(&self, place: &Place) -> Vec<Term> {
        let mut premises = self.invariants(&place.topic.vars);
        let claim = self.prover.fact(self.claim);
        if claim.topic.id == place.topic.id {
            premises.extend(claim.premises.iter().filter(|premise| !premises.contains(premise)).collect::<Vec<_>>());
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

    /// The conditions that hold here and that a fact might depend on.
    fn guards(&mut self, place: &Place) -> Vec<Term> {
        let (terms, features) = (self.terms, self.features(&place.topic, Tier::Usual));
        let (zero, one) = (terms.nat(0), terms.nat(1));
        let signs = features.terms.iter().rev().flat_map(|feature| [terms.equal(*feature, zero), terms.le(one, *feature)]);
        let mut guards = Vec::from_iter(signs);
        for (position, a) in features.inputs.iter().enumerate() {
            for b in &features.inputs[..position] {
                guards.extend([terms.le(*a, *b), terms.le(*b, *a), terms.le(terms.succ(*a), *b), terms.le(terms.succ(*b), *a)]);
            }
        }
        guards.retain(|guard| place.holds(*guard));
        guards
    }

    fn fit(&mut self, place: &Place, tier: Tier, guard: Option<Term>) -> Option<FactId> {
        let (terms, code, topic) = (self.terms, self.code, &place.topic);
        let features = self.features(topic, tier);
        let has_products = self.measures.operations.contains(&Prim::Mul) || !place.example.multipliers.is_empty();
        let is_new = tier == Tier::Usual || features.terms != self.features(topic, Tier::Usual).terms;
        let is_about_calls = topic.subject.function().is_some();
        if features.terms.is_empty() || !is_new || tier == Tier::Products && !(has_products && is_about_calls) {
            return None;
        }
        let mut conditions = self.premises(place);
        let here = Vec::from_iter(features.terms.iter().map(|feature| place.here(*feature)));
        let samples = self.prover.samples(topic);
        let all = samples.rows(terms, code, &conditions, &features.terms);
        conditions.extend(guard);
        let rows = samples.rows(terms, code, &conditions, &features.terms);
        if samples.is_empty() || all.is_empty() || guard.is_some() && rows.len() == all.len() {
            return None;
        }
        let multipliers = place.example.multipliers.iter().filter(|_| tier != Tier::Products);
        for by in [None].into_iter().chain(multipliers.copied().map(Some)) {
            let values = here.iter().map(|feature| place.example.value(*feature, by));
            let point = Point { values: values.collect::<Option<_>>()?, one: place.example.value(terms.nat(1), by)? };
            let rounded = point.values.iter().chain([&point.one]).map(|value| (value * 60.0).round() as i64);
            let key = (conditions.clone(), features.terms.clone(), Vec::from_iter(rounded));
            if key.2.iter().all(|value| *value == 0) || self.inseparable.contains(&key) {
                continue;
            }
            let (mut found, mut work) = (None, 0);
            let accepts = |inequality: &Inequality| {
                // An equation that has failed may still hold one way.
                let weaker = Inequality { is_equation: false, ..inequality.clone() };
                let mut statements = [inequality, &weaker].into_iter().map(|form| features.statement(terms, form));
                found = statements.find_map(|statement| self.new_conjecture(topic, &conditions, statement));
                found.is_some()
            };
            separate(&rows, &features.weights, &point, accepts, &mut work);
            terms.spend(work);
            if found.is_some() {
                return found;
            }
            self.inseparable.insert(key);
        }
        None
    }

    fn new_conjecture(&mut self, topic: &Rc<Topic>, premises: &[Term], conclusion: Term) -> Option<FactId> {
        let fact = self.prover.conjecture(topic, premises.to_vec(), conclusion);
        self.fitted.get(&topic.subject).is_none_or(|all| !all.contains(&fact)).then_some(fact)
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
        if lesson == Lesson::Transfer && !is_own {
            let claims = [self.claim, self.goal].into_iter().filter(|id| self.prover.fact(*id).is_claim);
            likely.extend(claims.filter_map(|claim| self.carried_over(claim, topic)));
        }
        likely.into_iter().find_map(|(premises, conclusion)| {
            let conclusion = match terms.as_formula(conclusion) {
                // The least slack that excludes the values at hand.
                Formula::Le(left, right) => {
                    let value = |side: Term| place.example.value(place.here(side), None);
                    let slack = (value(right)? - value(left)?).floor().max(-1.0) as u64 + u64::from(value(right) >= value(left));
                    if slack == 0 { conclusion } else { terms.le(terms.add(left, terms.nat(slack)), right) }
                }
                _ => conclusion,
            };
            let is_useful = premises.iter().all(|premise| place.holds(*premise)) && !place.holds(conclusion);
            let truths = is_useful.then(|| self.prover.samples(topic).rows(terms, code, &premises, &[conclusion]))?;
            (*truths == [[1.0]]).then(|| self.new_conjecture(topic, &premises, conclusion))?
        })
    }

    /// A claim as it would read for a callee whose variables have the same names and types.
    fn carried_over(&self, claim: FactId, to: &Topic) -> Option<(Vec<Term>, Term)> {
        let (terms, claim) = (self.terms, self.prover.fact(claim));
        let from = &claim.topic;
        let is_lifted = to.nested.is_some() && to.rank == from.rank;
        let namesake = |var: &Term| {
            let is_same = |other: &Term| terms.name(*other) == terms.name(*var) && terms.sort(*other) == terms.sort(*var);
            to.names().into_iter().rfind(is_same)
        };
        let call = Some((*from.calls.first()?, *to.calls.first()?)).filter(|(a, b)| is_lifted && terms.sort(*a) == terms.sort(*b))?;
        let mut map: TermMap = from.names().iter().filter_map(|var| Some((*var, namesake(var)?))).chain([call]).collect();
        let mut carry = |term: &Term| terms.substitute(*term, &mut map, None);
        let (premises, conclusion) = (Vec::from_iter(claim.premises.iter().map(&mut carry)), carry(&claim.conclusion));
        let free = terms.free_variables(premises.iter().copied().chain([conclusion]));
        free.iter().all(|var| to.names().contains(var)).then_some((premises, conclusion))
    }
}
