//! The state of one search.

use super::samples::Samples;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::features::Features;
use super::measures::{Measures, Tier};
use super::prover::{Prover, Status};
use super::topic::{Subject, Topic};
use crate::reason::logic::code::Code;
use crate::reason::logic::term::{DefId, Term, Terms};
use crate::reason::path::proof::{FactId, Tree};

/// A function is unfolded only if it has at most this many paths, under each [`Unfolding`].
const MOST_PATHS: [u64; 3] = [40, 300, 300];

/// Which callees are replaced by their bodies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unfolding {
    /// The small ones that are not recursive and have no claim.
    Unclaimed,
    /// Those with claims too.
    Plain,
    /// And each recursive one, once.
    Once,
}

/// Which of the other claims are used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Others {
    All,
    AllBut(FactId),
    None,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Policy {
    pub unfolding: Unfolding,
    pub others: Others,
    /// Chooses the samples.
    pub seed: u64,
}

/// What a search has come across that another policy would treat otherwise.
#[derive(Default)]
pub struct Met {
    pub claims: BTreeSet<FactId>,
    /// A call of a function that is not recursive and that was not unfolded.
    pub plain_call: bool,
}

/// Why a goal is not proved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    Stuck,
    OutOfWork,
}

pub type Proving = Result<Tree, Failure>;

pub struct Search<'s, 'a> {
    pub prover: &'s mut Prover<'a>,
    pub terms: &'a Terms<'a>,
    pub code: &'a Code,
    pub policy: Policy,
    pub claim: FactId,
    /// The fact that is being proved, and its topic.
    pub goal: FactId,
    pub topic: Rc<Topic>,
    /// The work at which the goal is given up.
    pub limit: u64,
    /// Whether a path of the claim may be left open.
    pub is_lenient: bool,
    /// Whether anything may be assumed that is not proved yet, apart from the claim.
    pub conjectures: bool,
    pub measures: Measures<'a>,
    /// The terms whose measures have been added.
    pub measured: FxHashSet<Term>,
    pub features: FxHashMap<(usize, Tier), Rc<Features>>,
    /// What this search has conjectured. It sees nothing that another one has.
    pub fitted: FxHashMap<Subject, Vec<FactId>>,
    samples: FxHashMap<usize, Samples>,
    pub met: Met,
    pub failed: FxHashSet<FactId>,
    /// The propositions whose premises are being proved.
    pub pursued: Vec<Term>,
    pub inseparable: FxHashSet<Separation>,
}

/// A point that a fact over some features is to exclude.
#[derive(PartialEq, Eq, Hash)]
pub struct Separation {
    pub conditions: Vec<Term>,
    pub features: Vec<Term>,
    pub is_lower: bool,
    pub is_tight: bool,
    /// Scaled and rounded.
    pub point: Vec<i64>,
}

impl Policy {
    /// Whether products are fitted although the claim has none.
    pub fn multiplies(self) -> bool {
        self.seed % 2 == 1
    }

    /// Whether calls of a function are replaced by its body. `is_claimed` is about such calls.
    pub fn unfolds(self, code: &Code, id: DefId, is_claimed: bool) -> bool {
        code.functions.get(&id).is_some_and(|function| {
            let is_summed_up = is_claimed && self.unfolding == Unfolding::Unclaimed;
            let is_small = function.paths <= MOST_PATHS[self.unfolding as usize];
            !function.is_recursive() && (function.nested.is_some() || is_small && !is_summed_up)
        })
    }
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(prover: &'s mut Prover<'a>, claim: FactId, policy: Policy) -> Search<'s, 'a> {
        let (terms, code) = (prover.terms, prover.code);
        let mut search = Search {
            topic: prover.fact(claim).topic.clone(),
            prover,
            terms,
            code,
            policy,
            claim,
            goal: claim,
            limit: 0,
            is_lenient: false,
            conjectures: true,
            measures: Measures::new(terms, code),
            measured: FxHashSet::default(),
            features: FxHashMap::default(),
            fitted: FxHashMap::default(),
            samples: FxHashMap::default(),
            met: Met::default(),
            failed: FxHashSet::default(),
            pursued: Vec::new(),
            inseparable: FxHashSet::default(),
        };
        search.measure(claim);
        search
    }

    /// Adds the measures that a claim mentions.
    pub fn measure(&mut self, claim: FactId) {
        let fact = self.prover.fact(claim);
        if fact.is_claim {
            self.add_measures(self.prover.statement(claim), &fact.topic.calls.clone());
        }
    }

    pub fn add_measures(&mut self, term: Term, results: &[Term]) {
        if self.measured.insert(term) && self.measures.add(term, results) {
            self.features.clear();
        }
    }

    pub fn features(&mut self, topic: &Topic, tier: Tier) -> Rc<Features> {
        let make = || Rc::new(Features::new(self.terms, &self.measures, topic, tier));
        self.features
            .entry((topic.id, tier))
            .or_insert_with(make)
            .clone()
    }

    pub fn samples(&mut self, topic: &Topic) -> &mut Samples {
        self.samples
            .entry(topic.id)
            .or_insert_with(|| self.prover.samples(topic, self.policy.seed).clone())
    }

    pub fn has_work(&self) -> Result<(), Failure> {
        if self.terms.work() < self.limit {
            Ok(())
        } else {
            Err(Failure::OutOfWork)
        }
    }

    /// The claims about a subject that this search may use.
    pub fn claims(&self, subject: &Subject) -> Vec<FactId> {
        let claims = self
            .prover
            .claims
            .get(subject)
            .into_iter()
            .flatten()
            .copied();
        let is_alive = |id: &FactId| {
            !matches!(self.prover.fact(*id).status, Status::Failed) && !self.failed.contains(id)
        };
        let is_allowed = |id: &FactId| match self.policy.others {
            Others::All => true,
            Others::AllBut(other) => *id != other,
            Others::None => false,
        };
        claims
            .filter(|id| *id == self.claim || is_allowed(id) && is_alive(id))
            .collect()
    }

    /// Those, and then the conjectures that have not failed.
    pub fn facts(&self, subject: &Subject) -> Vec<FactId> {
        let fitted = self.fitted.get(subject).into_iter().flatten().copied();
        let mut facts = self.claims(subject);
        facts.extend(fitted.filter(|id| !self.failed.contains(id)));
        facts
    }
}
