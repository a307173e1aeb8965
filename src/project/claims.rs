//! The files that state and settle a module's obligations: `Open.v`, `Auto1.v` and its like,
//! `Cost.v`, and the stubs.

use super::file::{Existing, File, Role};
use super::names::StubNames;
use super::page::Pages;
use super::settle::{OPEN, Parts, conjecture, settle, unit};
use super::shield::shield;
use super::stub::STUB;
use super::stub::{self, Progress, Stub, qualified};
use super::theorem::{Kind, Listed};
use crate::gallina::tree::{Global, Home, Script, Sentence, Theorem, TheoremKind, Unit};
use crate::pieces;
use crate::translate::amortized;
use crate::translate::context::Context;
use crate::translate::cost::automatic::{self, Outcome, Start};
use crate::translate::cost::{self, COST, Obligation, Step};
use crate::translate::pure::linked::transparency;
use indexmap::IndexMap;
use serde_json::json;

/// The generated file that stubs import.
const BY_HAND: &str = "ByHand";

/// The generated file of what `amortized_cost` is about. `Cost.v` includes it, and so has its names.
const TRACES: &str = "Traces";

pub fn is_traces(path: &str) -> bool {
    let name = path
        .split_once('/')
        .and_then(|(_, name)| name.strip_suffix(".v"));
    name == Some(TRACES)
}

pub struct Claims<'a> {
    cx: &'a Context<'a>,
    pages: &'a Pages<'a>,
    existing: &'a Existing,
    steps: Vec<Step>,
}

/// Obligations by their names, in order.
type Table<'a> = IndexMap<&'a Global, &'a Obligation>;

impl<'a> Claims<'a> {
    pub fn new(cx: &'a Context<'a>, pages: &'a Pages<'a>, existing: &'a Existing) -> Claims<'a> {
        Claims {
            cx,
            pages,
            existing,
            steps: amortized::steps(cx),
        }
    }

    /// `earlier` are the conjectures on which `Correct.v` rests.
    pub fn add_to(&self, files: &mut Vec<File>, listed: &mut Vec<Listed>, earlier: Vec<Unit>) {
        let mut names = StubNames::default();
        let mut find = |theorem: &Theorem| {
            Stub::find(
                self.pages.module(),
                &theorem.name,
                &mut names,
                self.existing,
            )
        };
        let obligations = Vec::from_iter(self.steps.iter().filter_map(Step::obligation));
        let stubs = Vec::from_iter(
            obligations
                .iter()
                .map(|obligation| find(&obligation.theorem)),
        );
        let is_finished = |stub: &Stub| stub.progress == Progress::Finished;
        let by_hand = Vec::from_iter(
            stubs
                .iter()
                .filter(|stub| is_finished(stub))
                .map(|stub| stub.file.replace('/', ".")),
        );
        let automatic = automatic::prove(self.cx, &obligations, &|position| {
            is_finished(&stubs[position])
        });
        let parts = Parts::new(self.cx, self.pages, automatic.parts, files);

        let (mut table, mut conjectures, mut units) = (Table::new(), Vec::new(), parts.preamble());
        let mut settled = stubs.into_iter().zip(&automatic.outcomes);
        for step in &self.steps {
            let obligation = match step {
                Step::Obligation(obligation) => obligation,
                Step::Aside(unit) => {
                    files.push(self.pages.generated_as(
                        TRACES,
                        [TRACES, COST],
                        [unit.clone()],
                        json!({}),
                    ));
                    let file = Global::new(Home::User, self.pages.folder.clone(), TRACES);
                    units.insert(
                        0,
                        Unit {
                            sentences: vec![Sentence::Command(pieces!["Include", file])],
                            ..unit.clone()
                        },
                    );
                    continue;
                }
                Step::Unit(unit) => {
                    listed.extend(consequences(unit));
                    units.push(unit.clone());
                    continue;
                }
            };
            let (stub, outcome) = settled.next().expect("each obligation has been tried");
            if self.cx.needs_instance(&obligation.theorem) {
                let name = &obligation.theorem.name;
                self.cx.names.give_instance(stub.proof.clone());
                self.cx.names.give_instance(Global::new(
                    Home::Generated(OPEN),
                    name.modules().to_vec(),
                    name.base(),
                ));
            }
            let open = match outcome {
                Outcome::Open(open) => Some(open),
                Outcome::Trivial | Outcome::Proved(..) => None,
            };
            files.push(self.stub(
                obligation,
                &stub,
                open.and_then(|open| open.start.as_ref()),
                &table,
            ));
            let earlier = is_finished(&stub).then(|| Vec::from_iter(table.keys().copied()));
            units.push(settle(
                obligation,
                outcome,
                &parts,
                &stub,
                earlier.as_deref(),
                !by_hand.is_empty(),
            ));
            conjectures.extend(open.map(|_| unit(obligation, vec![conjecture(obligation)])));
            listed.push(Listed {
                name: qualified(&obligation.theorem.name),
                function: Some(obligation.owner.0.clone()),
                file: COST.to_owned(),
                kind: Kind::Obligation {
                    claim: obligation.claim,
                    stub: stub.path.clone(),
                    finished: is_finished(&stub),
                    failures: open.map(|open| open.failures.clone()),
                },
            });
            table.insert(&obligation.theorem.name, obligation);
        }
        for (theorem, owner) in cost::suggestions(self.cx) {
            let stub = find(&theorem);
            if stub.progress == Progress::Finished {
                let (name, function) = (theorem.name.base().to_owned(), Some(owner.0.clone()));
                listed.push(Listed {
                    name,
                    function,
                    file: stub.file.clone(),
                    kind: Kind::Volunteered,
                });
            }
            files.push(stub.file(owner, || self.stub_text(theorem, Vec::new(), &[], None)));
        }

        let has_stubs = files.iter().any(|file| file.role != Role::Generated);
        let values = json!({
            "claims": !table.is_empty(),
            "open": !conjectures.is_empty(),
            "parts": parts.files(),
        "traces": self.steps.iter().any(|step| matches!(step, Step::Aside(_))),
            "by_hand": !by_hand.is_empty(),
        });
        if !by_hand.is_empty() {
            units = shield(self.cx, &self.pages.folder, units, &by_hand);
        }
        conjectures.extend(earlier);
        if !conjectures.is_empty() {
            // The units of a module have to be adjacent.
            conjectures.sort_by(|a, b| a.modules.cmp(&b.modules));
            files.push(self.pages.generated(OPEN, conjectures, json!({})));
        }
        files.push(self.pages.generated(COST, units, values));
        files.extend(has_stubs.then(|| self.pages.generated(BY_HAND, [], json!({}))));
    }

    fn stub(
        &self,
        obligation: &Obligation,
        stub: &Stub,
        start: Option<&Start>,
        earlier: &Table,
    ) -> File {
        stub.file(obligation.owner.clone(), || {
            let needed = start.iter().flat_map(|start| &start.uses);
            let used = needed
                .chain(&obligation.uses)
                .filter_map(|name| earlier.get_full(name));
            let mut hypotheses: IndexMap<&str, (usize, Sentence)> = IndexMap::new();
            for (position, name, used) in used {
                // Theorems of different modules may share a name, which a section cannot hold twice.
                if name.base() != obligation.theorem.name.base() {
                    let hypothesis = || {
                        (
                            position,
                            Sentence::Assumption("Hypothesis", used.theorem.clone()),
                        )
                    };
                    hypotheses.entry(name.base()).or_insert_with(hypothesis);
                }
            }
            hypotheses.sort_by_key(|_, (position, _)| *position);
            let hypotheses = hypotheses
                .into_values()
                .map(|(_, hypothesis)| hypothesis)
                .collect();
            let (sentences, script) = start.map_or((&[][..], &obligation.setup), |start| {
                (&start.sentences, &start.script)
            });
            self.stub_text(
                obligation.theorem.clone(),
                hypotheses,
                sentences,
                Some(script),
            )
        })
    }

    /// `script` is how the proof of a claim begins.
    fn stub_text(
        &self,
        theorem: Theorem,
        hypotheses: Vec<Sentence>,
        proved: &[Sentence],
        script: Option<&Script>,
    ) -> String {
        let printer = self.pages.printer(STUB).in_section();
        let instance = self
            .cx
            .needs_instance(&theorem)
            .then(|| printer.assumption(&[]));
        let print = |sentence: &Sentence| printer.sentence(&[], sentence);
        let proved = (!proved.is_empty()).then(|| {
            let transparency = transparency(self.cx);
            printer
                .units(transparency.into_iter().chain([Unit {
                    modules: Vec::new(),
                    owner: None,
                    sentences: proved.to_vec(),
                }]))
                .text
        });
        let values = json!({
            "heading": stub::HEADING,
            "name": qualified(&theorem.name),
            "claimed": script.is_some(), "early": false,
            "hypotheses": hypotheses.iter().map(print).collect::<Vec<_>>(),
            "proved": proved, "instance": instance,
            "theorem": print(&theorem.proved(TheoremKind::Stub, script.cloned().unwrap_or_default())),
        });
        self.pages.render(STUB, values)
    }
}

/// Each `Theorem` of a part of `Cost.v` that is no obligation.
fn consequences(unit: &Unit) -> impl Iterator<Item = Listed> {
    let stated = unit.sentences.iter().flat_map(|sentence| match sentence {
        Sentence::Theorems(TheoremKind::Theorem, theorems, _) => theorems.as_slice(),
        _ => &[],
    });
    stated.map(|theorem| Listed {
        name: qualified(&theorem.name),
        function: unit.owner.as_ref().map(|(name, _)| name.clone()),
        file: COST.to_owned(),
        kind: Kind::Consequence,
    })
}
