//! Runs the prover on a module's obligations, and writes down what it finds.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::lowering::Lowering;
use super::obligation::{Obligation, arguments};
use super::partition::partition;
use super::print::explain::Failure;
use super::print::lemmas::Wanted;
use super::print::sheet::Sheet;
use crate::fault;
use crate::gallina::tree::{
    BinderKind, Definition, Global, Home, Piece, Script, Sentence, Tactic, Term, Unit,
};
use crate::reason::logic::term::Terms;
use crate::reason::path::proof::{FactId, Tree};
use crate::reason::{Prover, Status, Topic};
use crate::translate::context::Context;
use crate::{pieces, tactic};

/// One file of proofs. It needs only `Defs.v`, and so compiles alongside `Correct.v`.
pub struct Part {
    pub units: Vec<Unit>,
    /// The constructor of the record that its lemmas take, and the theorems of `Correct.v` for that.
    pub given: (Global, Vec<Global>),
}

pub enum Outcome {
    /// It holds by computation.
    Trivial,
    /// By this lemma of this part, from these earlier theorems.
    Proved(usize, Global, Vec<Global>),
    Open(Open),
}

#[derive(Default)]
pub struct Open {
    /// Empty if the prover could not read the claim or follow the function.
    pub failures: Vec<Failure>,
    /// What its stub can start from.
    pub start: Option<Start>,
}

/// The facts that were proved, and the theorem from the paths that were not.
pub struct Start {
    /// The earlier theorems that these need.
    pub uses: Vec<Global>,
    pub sentences: Vec<Sentence>,
    pub script: Script,
}

pub struct Automatic {
    pub parts: Vec<Part>,
    /// One for each obligation.
    pub outcomes: Vec<Outcome>,
}

/// The claims of a module after the prover has tried them.
struct Tried<'a> {
    cx: &'a Context<'a>,
    prover: &'a Prover<'a>,
    obligations: &'a [&'a Obligation],
    facts: Vec<Option<FactId>>,
    names: FxHashMap<FactId, Global>,
}

/// Runs `work` on a prover that knows the claims, with the fact of each that it could read.
pub fn with_prover<R>(
    cx: &Context,
    obligations: &[&Obligation],
    work: impl FnOnce(&mut Prover, Vec<Option<FactId>>) -> R,
) -> R {
    let terms = Terms::new(&cx.core.data);
    let lowering = Lowering::new(cx, &terms);
    let mut claims = Vec::new();
    for obligation in obligations {
        fault::working_on(Some(obligation.owner.1));
        claims.push(obligation.claim.and_then(|claim| {
            let subject = lowering.subject(claim)?;
            let particular = cx.typed.particular().map(|spec| &spec.args[..]);
            let topic = Topic::draft(&terms, &lowering.code.borrow(), subject, particular);
            Some((lowering.statement(claim, &topic)?, topic))
        }));
    }
    if claims.iter().any(Option::is_some) {
        lowering.survey();
    }
    let code = lowering.code.take();
    let mut prover = Prover::new(&terms, &code);
    let facts = claims.iter().map(|claim| {
        let ((premises, conclusion), topic) = claim.as_ref()?;
        Some(prover.claim(topic, premises, *conclusion))
    });
    let facts = Vec::from_iter(facts);
    work(&mut prover, facts)
}

/// `is_written` tells the obligations that the user has proved by hand.
pub fn prove(
    cx: &Context,
    obligations: &[&Obligation],
    is_written: &dyn Fn(usize) -> bool,
) -> Automatic {
    with_prover(cx, obligations, |prover, facts| {
        prove_facts(cx, obligations, is_written, prover, facts)
    })
}

fn prove_facts(
    cx: &Context,
    obligations: &[&Obligation],
    is_written: &dyn Fn(usize) -> bool,
    prover: &mut Prover,
    facts: Vec<Option<FactId>>,
) -> Automatic {
    let mut partial = FxHashMap::default();
    for (index, fact) in facts
        .iter()
        .enumerate()
        .filter_map(|(index, fact)| Some((index, (*fact)?)))
    {
        fault::working_on(Some(obligations[index].owner.1));
        if let Err(tree) = prover.prove(fact) {
            partial.extend(tree.map(|tree| (fact, tree)));
            if is_written(index) {
                prover.facts[fact.0].status = Status::Granted;
            }
        }
    }
    let named = facts
        .iter()
        .zip(obligations)
        .filter_map(|(fact, obligation)| Some(((*fact)?, obligation.theorem.name.clone())));
    let tried = Tried {
        cx,
        prover,
        obligations,
        names: named.collect(),
        facts,
    };
    let mut outcomes = Vec::from_iter(tried.facts.iter().zip(obligations).map(
        |(fact, obligation)| {
            fault::working_on(Some(obligation.owner.1));
            match (
                obligation.claim,
                fact.and_then(|fact| partial.remove_entry(&fact)),
            ) {
                (None, _) => Outcome::Trivial,
                (_, None) => Outcome::Open(Open::default()),
                (_, Some((fact, tree))) => Outcome::Open(tried.open(fact, tree, obligation)),
            }
        },
    ));
    fault::working_on(None);
    let parts = partition(cx, prover, obligations, &tried.facts)
        .into_iter()
        .enumerate();
    let parts = parts
        .map(|(number, members)| tried.part(number, &members, &mut outcomes))
        .collect();
    Automatic { parts, outcomes }
}

impl Tried<'_> {
    fn part(&self, number: usize, members: &[usize], outcomes: &mut [Outcome]) -> Part {
        let claims = Vec::from_iter(members.iter().filter_map(|position| self.facts[*position]));
        let is_premise = |fact: FactId| {
            let own = self.prover.fact(fact);
            own.is_claim && fact < claims[0] || matches!(own.status, Status::Granted)
        };
        let mut sheet = Sheet::new(self.cx, self.prover, false, FxHashSet::default());
        let lemmas = sheet.prove(&Wanted {
            claims: &claims,
            names: &self.names,
            is_premise: &is_premise,
            partial: None,
        });
        for (position, claim) in members.iter().zip(&claims) {
            let written = &sheet.written[claim];
            let premises = written
                .premises
                .iter()
                .map(|premise| self.names[premise].clone());
            outcomes[*position] = Outcome::Proved(number, written.name.clone(), premises.collect());
        }
        // A fact is reported under the first claim that needs it.
        let mut owners = members.iter().zip(&claims).peekable();
        let mut unit = |sentences: Vec<Sentence>, proved: &dyn Fn(FactId) -> bool| {
            let owner = owners
                .peek()
                .map(|(position, _)| self.obligations[**position].owner.clone());
            while owners.next_if(|(_, claim)| proved(**claim)).is_some() {}
            Unit {
                modules: Vec::new(),
                owner,
                sentences,
            }
        };
        let (record, constructor) = sheet.record().expect("a part imports nothing of Correct.v");
        let mut units = vec![unit(
            [sheet.preamble.take(), vec![record]].concat(),
            &|_| false,
        )];
        let mut done = FxHashSet::default();
        for (facts, sentences) in lemmas {
            done.extend(facts);
            units.push(unit(sentences, &|claim| done.contains(&claim)));
        }
        Part {
            units,
            given: (constructor, sheet.taken.take().into_keys().collect()),
        }
    }

    fn open(&self, claim: FactId, tree: Rc<Tree>, obligation: &Obligation) -> Open {
        let (prover, topic) = (self.prover, &self.prover.fact(claim).topic);
        let reserved = self
            .names
            .values()
            .map(|name| name.base().to_owned())
            .collect();
        let mut sheet = Sheet::new(self.cx, prover, true, reserved);
        let gaps = tree.gaps();
        let mut definitions = Vec::new();
        for gap in &gaps {
            sheet.define_gauges(&Vec::from_iter(
                gap.premises.iter().map(|premise| premise.statement),
            ));
            let (writer, name) = (
                sheet.writer(topic),
                sheet.name(&format!("path{}", sheet.paths.len() + 1)),
            );
            let statement = Term::forall(
                writer.explicit_type_binders(topic.has_demands()),
                writer.gap(prover.code, gap),
            );
            definitions.push(Definition::new(
                name.clone(),
                Vec::new(),
                Some(Term::Prop),
                statement,
            ));
            sheet.paths.push(name);
        }
        let failures = Vec::from_iter(gaps.iter().map(|gap| sheet.explain(claim, gap)));
        let is_premise = |fact: FactId| prover.fact(fact).is_claim && fact < claim;
        let lemmas = sheet.prove(&Wanted {
            claims: &[claim],
            names: &self.names,
            is_premise: &is_premise,
            partial: Some((claim, tree)),
        });

        let mut sentences = sheet.preamble.take();
        let mut lemmas = Vec::from_iter(lemmas.into_iter().map(|(_, sentences)| sentences));
        let last = lemmas.pop().unwrap_or_default();
        sentences.extend(lemmas.concat());
        for (definition, failure) in definitions.into_iter().zip(&failures) {
            sentences.extend([
                Sentence::Doc(format!("Open {}.", failure.lines()[0])),
                definition.into(),
            ]);
        }
        sentences.push(Sentence::Doc("The other paths are proved here.".to_owned()));
        sentences.extend(last);

        let written = &sheet.written[&claim];
        let uses = Vec::from_iter(
            written
                .premises
                .iter()
                .map(|premise| self.names[premise].clone()),
        );
        // The stub has them as hypotheses, which stand in no module.
        let hypotheses = uses
            .iter()
            .map(|name| Global::new(Home::User, Vec::new(), name.base()).explicit());
        let paths = sheet.paths.iter().map(|_| Term::Hole);
        let lemma = written
            .name
            .explicit()
            .app(hypotheses)
            .app(paths)
            .app(arguments(&obligation.theorem));
        let own = obligation
            .theorem
            .binders
            .iter()
            .filter(|binder| binder.kind == BinderKind::Explicit);
        let own = Vec::from_iter(own.flat_map(|binder| &binder.name).map(Piece::from));
        let clear = (!own.is_empty()).then(|| [pieces![";", "clear"], own].concat());
        let goals = sheet
            .paths
            .iter()
            .map(|path| vec![tactic!["unfold", path, ";", "intros"], tactic!["admit"]]);
        let script = vec![
            Tactic::Run([pieces!["refine", lemma], clear.unwrap_or_default()].concat()),
            Tactic::Bullets(goals.collect()),
        ];
        let bases = FxHashSet::from_iter(
            uses.iter()
                .chain([&obligation.theorem.name])
                .map(Global::base),
        );
        Open {
            failures,
            start: (bases.len() > uses.len()).then(|| Start {
                uses: uses.clone(),
                sentences,
                script,
            }),
        }
    }
}
