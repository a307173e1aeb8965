//! The files that state and settle a module's obligations: `Open.v`, `Search.v`, `Cost.v`, the stubs.

use super::file::{Existing, File, Role};
use super::names::StubNames;
use super::page::Pages;
use super::shield::shield;
use super::stub::{self, Progress, Stub, qualified};
use super::theorem::{Kind, Listed};
use crate::gallina::tree::{
    Global, Home, Piece, Sentence, Tactic, Term, Theorem, TheoremKind, Unit,
};
use crate::pieces;
use crate::translate::amortized;
use crate::translate::context::Context;
use crate::translate::cost::{self, COST, Obligation, SEARCH, Step};
use indexmap::IndexMap;
use serde_json::json;

/// The generated file of conjectures.
const OPEN: &str = "Open";

/// The generated file that stubs import.
const BY_HAND: &str = "ByHand";

/// Stands for a stub as a place to print for: it defines nothing that the context has named.
const STUB: &str = "Stub";

pub struct Claims<'a> {
    cx: &'a Context<'a>,
    pages: &'a Pages<'a>,
    existing: &'a Existing,
    steps: Vec<Step>,
}

/// Each obligation with its stub, in order.
type Table<'a> = IndexMap<&'a Global, (&'a Obligation, Stub)>;

impl<'a> Claims<'a> {
    pub fn new(cx: &'a Context<'a>, pages: &'a Pages<'a>, existing: &'a Existing) -> Claims<'a> {
        let claims = cost::obligations(cx).into_iter().map(Step::Obligation);
        Claims {
            cx,
            pages,
            existing,
            steps: amortized::around(cx, claims),
        }
    }

    pub fn add_to(&self, files: &mut Vec<File>, listed: &mut Vec<Listed>) {
        let mut names = StubNames::default();
        let mut find = |theorem: &Theorem| {
            Stub::find(
                self.pages.module(),
                &theorem.name,
                &mut names,
                self.existing,
            )
        };
        let mut table = Table::new();
        let mut units = Vec::new();
        for step in &self.steps {
            let (unit, kind) = match step {
                Step::Unit(unit) => (unit.clone(), Kind::Consequence),
                Step::Obligation(obligation) => {
                    let stub = find(&obligation.theorem);
                    files.push(self.stub(obligation, &stub, &table));
                    let unit = settle(obligation, &stub, &table);
                    let kind = Kind::Obligation {
                        stub: stub.path.clone(),
                        finished: stub.progress == Progress::Finished,
                    };
                    table.insert(&obligation.theorem.name, (obligation, stub));
                    (unit, kind)
                }
            };
            listed.extend(theorems(&unit, &kind));
            units.push(unit);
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
            files.push(stub.file(owner, || self.stub_text(theorem, Vec::new(), None)));
        }

        let has_stubs = files.iter().any(|file| file.role != Role::Generated);
        let finished = || {
            table
                .iter()
                .filter(|(_, (_, stub))| stub.progress == Progress::Finished)
        };
        let by_hand: Vec<_> = finished()
            .map(|(_, (_, stub))| stub.file.replace('/', "."))
            .collect();
        let proofs = finished().map(|(name, (_, stub))| ((*name).clone(), stub.proof.clone()));
        let search = cost::search(self.cx, &proofs.collect());
        let values = json!({ "open": !table.is_empty(), "search": !search.is_empty(), "by_hand": !by_hand.is_empty() });
        if !by_hand.is_empty() {
            let search = (!search.is_empty()).then_some(SEARCH);
            units = shield(self.cx, &self.pages.folder, units, &by_hand, search);
        }
        if !table.is_empty() {
            let conjectures = table.values().map(|(obligation, _)| {
                unit(
                    obligation,
                    vec![Sentence::Assumption(
                        "Conjecture",
                        obligation.theorem.clone(),
                    )],
                )
            });
            files.push(self.pages.generated(OPEN, conjectures, json!({})));
        }
        if !search.is_empty() {
            files.push(
                self.pages
                    .generated(SEARCH, search, json!({ "proofs": by_hand })),
            );
        }
        files.push(self.pages.generated(COST, units, values));
        files.extend(has_stubs.then(|| self.pages.generated(BY_HAND, [], json!({}))));
    }

    fn stub(&self, obligation: &Obligation, stub: &Stub, earlier: &Table) -> File {
        stub.file(obligation.owner.clone(), || {
            let mut hypotheses: IndexMap<&str, Sentence> = IndexMap::new();
            for (used, _) in obligation.uses.iter().filter_map(|name| earlier.get(name)) {
                // Theorems of different modules may share a name, which a section cannot hold twice.
                let name = used.theorem.name.base();
                if name != obligation.theorem.name.base() {
                    hypotheses.entry(name).or_insert_with(|| {
                        Sentence::Assumption("Hypothesis", used.theorem.clone())
                    });
                }
            }
            self.stub_text(
                obligation.theorem.clone(),
                hypotheses.into_values().collect(),
                Some(obligation),
            )
        })
    }

    fn stub_text(
        &self,
        theorem: Theorem,
        hypotheses: Vec<Sentence>,
        claim: Option<&Obligation>,
    ) -> String {
        let printer = self.pages.printer(STUB);
        let print = |sentence: &Sentence| printer.sentence(&[], sentence);
        let name = qualified(&theorem.name);
        let setup = claim.map_or(Vec::new(), |obligation| obligation.setup.clone());
        let values = json!({
            "heading": stub::HEADING,
            "name": name,
            "claimed": claim.is_some(),
            "hypotheses": hypotheses.iter().map(print).collect::<Vec<_>>(),
            "theorem": print(&theorem.proved(TheoremKind::Stub, setup)),
        });
        self.pages.render(STUB, values)
    }
}

/// Each `Theorem` of a part of `Cost.v`.
fn theorems(unit: &Unit, kind: &Kind) -> impl Iterator<Item = Listed> {
    let stated = unit.sentences.iter().flat_map(|sentence| match sentence {
        Sentence::Theorems(TheoremKind::Theorem, theorems, _) => theorems.as_slice(),
        _ => &[],
    });
    stated.map(|theorem| Listed {
        name: qualified(&theorem.name),
        function: unit.owner.as_ref().map(|(name, _)| name.clone()),
        file: COST.to_owned(),
        kind: kind.clone(),
    })
}

fn unit(obligation: &Obligation, sentences: Vec<Sentence>) -> Unit {
    Unit {
        modules: obligation.theorem.name.modules().to_vec(),
        owner: Some(obligation.owner.clone()),
        sentences,
    }
}

/// The theorem, by the first that works of the user's proof, the automatic attempt and the conjecture.
fn settle(obligation: &Obligation, stub: &Stub, earlier: &Table) -> Unit {
    let name = &obligation.theorem.name;
    let by_hand = || {
        let proofs = earlier.keys().map(|name| name.explicit());
        let proofs = Term::tuple([Term::tuple([])].into_iter().chain(proofs));
        pieces!["attempt", "by_lemma", stub.proof.explicit(), proofs]
    };
    let automatic = [
        pieces!["attempt", "("],
        obligation.attempt.clone(),
        pieces![")"],
    ]
    .concat();
    let conjecture = Global::new(Home::Generated(OPEN), name.modules().to_vec(), name.base());
    let mut ways = match stub.progress {
        Progress::Finished => vec![by_hand(), automatic],
        Progress::Untouched | Progress::Begun => vec![automatic],
    };
    ways.push(pieces!["leave_open", conjecture.explicit()]);
    let tactic = [
        pieces!["first", "["],
        ways.join(&Piece::Word("|")),
        pieces!["]"],
    ]
    .concat();
    let theorem = obligation
        .theorem
        .clone()
        .proved(TheoremKind::Theorem, vec![Tactic::Run(tactic)]);
    unit(
        obligation,
        vec![Sentence::Doc(obligation.doc.clone()), theorem],
    )
}
