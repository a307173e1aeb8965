//! The lemmas for some claims and for all the facts that their proofs cite.
//!
//! Facts that cite each other make one `Fixpoint`. Those about a nested function, or about a
//! container that a type is nested in, come first and take the others as premises, just as the
//! function itself does in `translate/recursion.rs`.

use crate::reason::bound;
use std::cell::Cell;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::order::components;
use super::script::Scribe;
use super::sheet::{Bundle, Sheet, Written};
use super::terms::Writer;
use crate::gallina::tree::{
    self as rocq, Binder, Global, Inductive, Infix, Local, Piece, Sentence, Shape, Tactic, Theorem,
    TheoremKind,
};
use crate::reason::logic::term::Origin;
use crate::reason::path::proof::{FactId, Tree};
use crate::reason::{Subject, Topic};
use crate::tactic;

/// What a file is to prove.
pub struct Wanted<'w> {
    pub claims: &'w [FactId],
    /// The name of the theorem of each claim.
    pub names: &'w FxHashMap<FactId, Global>,
    /// Whether a fact is taken as a premise, and not proved here.
    pub is_premise: &'w dyn Fn(FactId) -> bool,
    /// A claim that is open, with its proof.
    pub partial: Option<(FactId, Rc<Tree>)>,
}

impl Wanted<'_> {
    fn tree(&self, sheet: &Sheet, fact: FactId) -> Rc<Tree> {
        let partial = self
            .partial
            .clone()
            .filter(|(claim, _)| *claim == fact)
            .map(|(_, tree)| tree);
        partial
            .or_else(|| sheet.prover.proof(fact))
            .expect("a proof cites only what is proved")
    }
}

impl Sheet<'_> {
    /// The sentences of each group of facts, with those facts.
    pub fn prove(&mut self, wanted: &Wanted) -> Vec<(Vec<FactId>, Vec<Sentence>)> {
        let cited = |fact: FactId| {
            Vec::from_iter(
                wanted
                    .tree(self, fact)
                    .facts()
                    .into_iter()
                    .filter(|other| !(wanted.is_premise)(*other)),
            )
        };
        let components = components(wanted.claims, &cited);
        components
            .into_iter()
            .map(|facts| (facts.clone(), self.component(wanted, &facts)))
            .collect()
    }

    /// The record of what the lemmas take from `Correct.v`, with its constructor.
    pub fn record(&self) -> Option<(Sentence, Global)> {
        let (_, name) = self.given.clone()?;
        let constructor = self.name("from_correct");
        let fields = self
            .taken
            .borrow()
            .values()
            .map(|(field, statement)| (Some(field.clone()), statement.clone()))
            .collect();
        let shape = Shape::Record {
            constructor: constructor.clone(),
            fields,
            recursive: false,
        };
        Some((
            Sentence::Inductives(vec![Inductive {
                name,
                binders: Vec::new(),
                arity: rocq::Term::Prop,
                shape,
            }]),
            constructor,
        ))
    }

    fn statement(&self, writer: &Writer, fact: FactId) -> rocq::Term {
        writer.fact(
            self.prover.code,
            &self.prover.fact(fact).topic,
            self.prover.statement(fact),
        )
    }

    /// With all its variables bound, and nothing implicit.
    pub fn closed_statement(&self, fact: FactId) -> rocq::Term {
        let topic = &self.prover.fact(fact).topic;
        self.define_gauges(&[self.prover.statement(fact)]);
        let writer = self.writer(topic);
        let binders = [
            writer.explicit_type_binders(topic.has_demands()),
            writer.binders(&topic.vars),
        ]
        .concat();
        rocq::Term::forall(binders, self.statement(&writer, fact))
    }

    fn fact_name(&self, wanted: &Wanted, fact: FactId) -> String {
        let (cx, prover) = (self.cx, self.prover);
        if let Some(theorem) = wanted.names.get(&fact) {
            return format!("{}_proof", theorem.base());
        }
        let subject = &prover.fact(fact).topic.subject;
        let pure = |id| match prover.terms.definition(id).origin {
            Origin::Code(function) => cx.function(function).base(),
            Origin::Typed(function, ..) | Origin::Helper(function) => {
                cx.typed_function(function).base()
            }
            Origin::Local(_) => "fix",
            _ => "length",
        };
        match subject {
            Subject::Value(data) | Subject::Least(data) => {
                format!("{}_fact", cx.data(*data).base())
            }
            Subject::Approx(data, _) => format!("{}_fact", cx.approx_data(*data).base()),
            Subject::Join(data, _) => format!("{}_lub_fact", cx.approx_data(*data).base()),
            Subject::Call(id) | Subject::Descent(id) => format!("{}_fact", pure(*id)),
            Subject::Both(first, second, _) => format!("{}_{}_fact", pure(*first), pure(*second)),
            Subject::Run(id) | Subject::Unused(id) => {
                format!("{}_fact", cx.demand(prover.code.functions[id].id).base())
            }
        }
    }

    fn component(&mut self, wanted: &Wanted, facts: &[FactId]) -> Vec<Sentence> {
        let (prover, data) = (self.prover, self.prover.terms.data);
        self.define_gauges(&Vec::from_iter(
            facts.iter().map(|fact| prover.statement(*fact)),
        ));
        let cited = Vec::from_iter(
            facts
                .iter()
                .flat_map(|fact| wanted.tree(self, *fact).facts()),
        );
        let of_cited = |fact: &FactId| match self.written.get(fact) {
            _ if (wanted.is_premise)(*fact) => vec![*fact],
            written => written
                .map(|written| written.premises.clone())
                .unwrap_or_default(),
        };
        let mut premises = Vec::from_iter(cited.iter().flat_map(of_cited));
        premises.sort_unstable();
        premises.dedup();

        let topic = |fact: &FactId| prover.fact(*fact).topic.clone();
        let last = facts
            .iter()
            .filter_map(|fact| Some(topic(fact).subject.data()?.0))
            .max();
        let is_container = |own: &Topic| {
            own.subject
                .data()
                .zip(last)
                .is_some_and(|((own, _), last)| !data[last.0].group.contains(&own))
        };
        let is_nested = |fact: &FactId| {
            topic(fact).nested.is_some() && topic(fact).decreasing.is_some()
                || is_container(&topic(fact))
        };
        let (nested, roots): (Vec<FactId>, Vec<FactId>) =
            facts.iter().partition(|fact| is_nested(fact));
        let mut bundles: IndexMap<usize, Vec<FactId>> = IndexMap::new();
        nested
            .iter()
            .for_each(|fact| bundles.entry(topic(fact).id).or_default().push(*fact));
        let first_of = |fact: FactId| bundles.get(&topic(&fact).id).map(|members| members[0]);
        let inner = |first: FactId| {
            let cited = bundles[&topic(&first).id]
                .iter()
                .flat_map(|member| wanted.tree(self, *member).facts());
            Vec::from_iter(
                cited
                    .filter(|other| nested.contains(other))
                    .filter_map(first_of),
            )
        };
        let order = components(
            &Vec::from_iter(bundles.values().map(|members| members[0])),
            &inner,
        )
        .concat();

        for root in &roots {
            let name = self.name(&self.fact_name(wanted, *root));
            let bounded = topic(root)
                .descent
                .map(|_| self.name(&format!("{}_below", name.base())));
            self.written.insert(
                *root,
                Written {
                    name,
                    premises: premises.clone(),
                    bundle: None,
                    bounded,
                },
            );
        }
        let mut sentences = Vec::new();
        for first in order {
            let (name, members) = (
                self.name(&self.fact_name(wanted, first)),
                &bundles[&topic(&first).id],
            );
            let bundle = Bundle {
                members: members.clone(),
                roots: roots.clone(),
            };
            let written = Written {
                name,
                premises: premises.clone(),
                bundle: Some(bundle),
                bounded: None,
            };
            self.written
                .extend(members.iter().map(|member| (*member, written.clone())));
            sentences.push(self.bundle(wanted, members));
        }
        let is_recursive = cited.iter().any(|fact| roots.contains(fact));
        let (theorems, scripts): (Vec<Theorem>, Vec<_>) = roots
            .iter()
            .map(|root| self.root(wanted, *root, is_recursive))
            .unzip();
        if !roots.is_empty() {
            let script = <[_; 1]>::try_from(scripts)
                .map_or_else(|scripts| vec![Tactic::Bullets(scripts)], |[only]| only);
            sentences.push(Sentence::Theorems(TheoremKind::Lemma, theorems, script));
        }
        let measured = roots.iter().filter(|root| topic(root).descent.is_some());
        sentences.extend(measured.map(|root| self.unbounded(wanted, *root)));
        sentences
    }

    /// With the binders that come before those of the topic's variables.
    fn scribe(&self, fact: FactId) -> (Scribe<'_>, Vec<Binder>) {
        let (written, topic) = (&self.written[&fact], &self.prover.fact(fact).topic);
        let mut scribe = Scribe {
            sheet: self,
            writer: self.writer(topic),
            own: fact,
            premises: FxHashMap::default(),
            recursion: None,
            has_demands: topic.has_demands(),
            gaps: Vec::new(),
            gaps_used: Cell::new(0),
        };
        let mut binders =
            Vec::from_iter(self.given.iter().map(|(name, ty)| Binder::typed(name, ty)));
        let roots = written.bundle.iter().flat_map(|bundle| &bundle.roots);
        binders.extend(
            written
                .premises
                .iter()
                .chain(roots)
                .map(|premise| scribe.premise(*premise)),
        );
        (scribe, binders)
    }

    /// The same with those of its open paths and of its types.
    fn root_scribe(&self, wanted: &Wanted, fact: FactId) -> (Scribe<'_>, Vec<Binder>) {
        let (mut scribe, mut binders) = self.scribe(fact);
        let is_open = wanted
            .partial
            .as_ref()
            .is_some_and(|(claim, _)| *claim == fact);
        for path in self.paths.iter().filter(|_| is_open) {
            scribe.gaps.push(Local::new("Path"));
            binders.push(Binder::typed(&scribe.gaps[scribe.gaps.len() - 1], path));
        }
        binders.extend(scribe.writer.type_binders(scribe.has_demands));
        (scribe, binders)
    }

    fn root(&self, wanted: &Wanted, fact: FactId, is_recursive: bool) -> (Theorem, rocq::Script) {
        let (topic, terms, written) = (
            &self.prover.fact(fact).topic,
            self.prover.terms,
            &self.written[&fact],
        );
        let (scribe, mut binders) = self.root_scribe(wanted, fact);
        let (writer, below) = (&scribe.writer, topic.below(terms, bound(terms)));
        let bound = below.map(|_| bound(terms));
        binders.extend(writer.binders(&[bound.as_slice(), &topic.vars].concat()));
        let recursed = bound.or(topic.decreasing.map(|position| topic.vars[position]));
        let theorem = Theorem {
            name: written.bounded.as_ref().unwrap_or(&written.name).clone(),
            binders,
            decreasing: recursed
                .filter(|_| is_recursive)
                .map(|variable| writer.local(variable)),
            statement: writer.fact(
                self.prover.code,
                topic,
                terms.implies(below.as_slice(), self.prover.statement(fact)),
            ),
        };
        let start = bound.map(|bound| {
            let bound = writer.local(bound);
            tactic![
                "destruct",
                &bound,
                "as",
                "[",
                "|",
                Piece::bind(&bound),
                "]",
                ";",
                "[",
                "Step.below_zero",
                "|",
                "]"
            ]
        });
        (
            theorem,
            start
                .into_iter()
                .chain(scribe.script(&wanted.tree(self, fact)))
                .collect(),
        )
    }

    /// A fact about a function with a measure, from the lemma that has it below any bound.
    fn unbounded(&self, wanted: &Wanted, fact: FactId) -> Sentence {
        let (topic, terms) = (&self.prover.fact(fact).topic, self.prover.terms);
        let (scribe, mut binders) = self.root_scribe(wanted, fact);
        let (writer, measure) = (
            &scribe.writer,
            topic.descent.expect("the function has a measure").measure,
        );
        binders.extend(writer.binders(&topic.vars));
        let fits = Vec::from_iter(topic.fits.iter().map(|_| Local::new("Fits")));
        let proof = scribe
            .bounded(fact)
            .app(writer.type_arguments(&writer.scope.variables(), scribe.has_demands))
            .app([writer.term(terms.succ(measure))])
            .app(writer.known(&topic.vars))
            .app(fits.iter().map(rocq::Term::from))
            .app([rocq::Term::rocq("Peano", "le_n").app([rocq::Term::Hole])]);
        Theorem::new(
            self.written[&fact].name.clone(),
            binders,
            self.statement(writer, fact),
        )
        .proved(
            TheoremKind::Lemma,
            vec![Tactic::intros(&fits), tactic!["exact", proof]],
        )
    }

    /// One transparent lemma for the facts about a nested topic.
    fn bundle(&self, wanted: &Wanted, members: &[FactId]) -> Sentence {
        let topic = &self.prover.fact(members[0]).topic;
        let (mut scribe, mut binders) = self.scribe(members[0]);
        let recursion = Local::new("Recursion");
        scribe.recursion = Some((members.to_vec(), recursion.clone()));
        let writer = &scribe.writer;
        let mut fixed = topic.vars.clone();
        let subject = fixed.remove(topic.decreasing.expect("a nested topic is recursive"));
        let others = fixed.split_off(topic.nested.map_or(0, |nested| nested.fixed));
        binders.extend(
            writer
                .type_binders(topic.has_demands())
                .into_iter()
                .chain(writer.binders(&fixed)),
        );
        let statements = members.iter().map(|member| {
            rocq::Term::forall(writer.binders(&others), self.statement(writer, *member))
        });
        let all = statements
            .rev()
            .reduce(|rest, first| rocq::Term::infix(Infix::And, first, rest))
            .expect("a bundle has a member");

        let mut script = vec![
            tactic!["fix", Piece::bind(&recursion), "1"],
            Tactic::intros([&writer.local(subject)]),
        ];
        for (place, member) in members.iter().enumerate() {
            let intros = Tactic::intros(&Vec::from_iter(
                others.iter().map(|other| writer.local(*other)),
            ));
            let proof = [vec![intros], scribe.script(&wanted.tree(self, *member))].concat();
            script.extend(if place + 1 < members.len() {
                vec![tactic!["split"], Tactic::Focus(proof)]
            } else {
                proof
            });
        }
        let statement = rocq::Term::forall([writer.binder(subject)], all);
        Theorem::new(self.written[&members[0]].name.clone(), binders, statement)
            .proved(TheoremKind::Transparent, script)
    }
}
