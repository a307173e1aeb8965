//! The facts of one program, and what is known of each.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::samples::Samples;
use super::topic::{Subject, Topic};
use crate::eval::Value;
use crate::reason::fit::versions::versions;
use crate::reason::logic::code::Code;
use crate::reason::logic::sort;
use crate::reason::logic::term::{Term, Terms};
use crate::reason::path::proof::{FactId, Tree};
use crate::typed::types::Type;

pub struct Fact {
    pub topic: Rc<Topic>,
    pub premises: Vec<Term>,
    pub conclusion: Term,
    /// The user stated it; the others are fitted.
    pub is_claim: bool,
    pub status: Status,
}

impl Fact {
    /// The leading premises that mention no output, and all that comes after them.
    pub fn parts(&self, terms: &Terms) -> (&[Term], Term) {
        let is_early = |premise: &&Term| {
            !terms
                .parts([**premise])
                .iter()
                .any(|part| self.topic.outputs.contains(part))
        };
        let (early, late) = self
            .premises
            .split_at(self.premises.iter().take_while(is_early).count());
        (early, terms.implies(late, self.conclusion))
    }
}

#[derive(Clone)]
pub enum Status {
    Untried,
    /// From facts that are proved or granted.
    Proved(Rc<Tree>),
    /// The user has a proof of it.
    Granted,
    Failed,
}

pub struct Prover<'a> {
    pub terms: &'a Terms<'a>,
    pub code: &'a Code,
    pub facts: Vec<Fact>,
    /// The claims about each subject.
    pub(super) claims: FxHashMap<Subject, Vec<FactId>>,
    topics: FxHashMap<(Subject, Vec<Type>), Rc<Topic>>,
    fitted: FxHashMap<(usize, Term), FactId>,
    samples: FxHashMap<(usize, u64), Samples>,
    versions: Option<Vec<Value>>,
}

impl<'a> Prover<'a> {
    pub fn new(terms: &'a Terms<'a>, code: &'a Code) -> Prover<'a> {
        Prover {
            terms,
            code,
            facts: Vec::new(),
            claims: FxHashMap::default(),
            topics: FxHashMap::default(),
            fitted: FxHashMap::default(),
            samples: FxHashMap::default(),
            versions: None,
        }
    }

    /// The topic of a subject at all types.
    pub(super) fn topic(&mut self, subject: Subject) -> Rc<Topic> {
        let types = sort::variables(subject.generics(self.terms));
        self.topic_at(subject, &types)
    }

    pub(super) fn topic_at(&mut self, subject: Subject, types: &[Type]) -> Rc<Topic> {
        let mut found = Vec::new();
        types.iter().for_each(|ty| sort::parameters(ty, &mut found));
        let types = Vec::from_iter(
            types
                .iter()
                .map(|ty| ty.instantiate(&sort::renumbering(&found))),
        );
        let id = self.topics.len();
        let entry = self.topics.entry((subject.clone(), types.clone()));
        entry
            .or_insert_with(|| Rc::new(Topic::new(self.terms, self.code, id, subject, types)))
            .clone()
    }

    /// States a claim, over the variables of `draft`.
    pub fn claim(&mut self, draft: &Topic, premises: &[Term], conclusion: Term) -> FactId {
        let (id, topic) = (
            FactId(self.facts.len()),
            self.topic_at(draft.subject.clone(), &draft.types),
        );
        let own = |term: &Term| {
            self.terms
                .instance(*term, &draft.names(), &topic.names(), &topic.types)
        };
        let (premises, conclusion) = (premises.iter().map(own).collect(), own(&conclusion));
        self.claims
            .entry(topic.subject.clone())
            .or_default()
            .push(id);
        self.facts.push(Fact {
            topic,
            premises,
            conclusion,
            is_claim: true,
            status: Status::Untried,
        });
        id
    }

    /// The same each time that it is conjectured.
    pub(super) fn conjecture(
        &mut self,
        topic: &Rc<Topic>,
        premises: Vec<Term>,
        conclusion: Term,
    ) -> FactId {
        let key = (topic.id, self.terms.implies(&premises, conclusion));
        *self.fitted.entry(key).or_insert_with(|| {
            let topic = topic.clone();
            self.facts.push(Fact {
                topic,
                premises,
                conclusion,
                is_claim: false,
                status: Status::Untried,
            });
            FactId(self.facts.len() - 1)
        })
    }

    pub fn fact(&self, id: FactId) -> &Fact {
        &self.facts[id.0]
    }

    pub fn statement(&self, id: FactId) -> Term {
        self.terms
            .implies(&self.fact(id).premises, self.fact(id).conclusion)
    }

    pub fn proof(&self, id: FactId) -> Option<Rc<Tree>> {
        match &self.fact(id).status {
            Status::Proved(tree) => Some(tree.clone()),
            _ => None,
        }
    }

    pub(super) fn is_settled(&self, id: FactId) -> bool {
        matches!(self.fact(id).status, Status::Proved(_) | Status::Granted)
    }

    /// The samples from which every search with this seed starts.
    pub(super) fn samples(&mut self, topic: &Topic, seed: u64) -> &Samples {
        let (terms, code) = (self.terms, self.code);
        let versions = self.versions.get_or_insert_with(|| versions(terms, code));
        self.samples
            .entry((topic.id, seed))
            .or_insert_with(|| Samples::new(terms, code, topic, versions, seed))
    }
}
