//! How `Correct.v` settles that each measure falls: by the prover's proof, by the user's, or by a
//! conjecture.

use super::file::{Existing, File};
use super::names::StubNames;
use super::page::Pages;
use super::settle::OPEN;
use super::stub::{self, Progress, Stub, qualified};
use super::theorem::{Kind, Listed};
use crate::core::tree::FunId;
use crate::gallina::tree::{Global, Home, Sentence, Tactic, Term, TheoremKind, Unit};
use crate::translate::context::{CORRECT, Context};
use crate::translate::cost::descent::{Descent, descents};
use crate::{pieces, tactic};
use rustc_hash::FxHashMap;
use serde_json::json;

#[derive(Default)]
pub struct Descents {
    pub sentences: FxHashMap<FunId, Vec<Sentence>>,
    pub conjectures: Vec<Unit>,
    /// The files that `Correct.v` has to require for them.
    pub required: Vec<String>,
    pub stubs: Vec<File>,
    pub listed: Vec<Listed>,
}

impl Descents {
    pub fn new(cx: &Context, pages: &Pages, existing: &Existing) -> Descents {
        let (mut all, mut names) = (Descents::default(), StubNames::default());
        for descent in descents(cx) {
            let name = &descent.theorem.name;
            let stub = Stub::find(pages.module(), name, &mut names, existing);
            all.stubs
                .push(stub.file(descent.owner.clone(), || stub_text(cx, pages, &descent)));
            let sentences = descent
                .proof
                .clone()
                .unwrap_or_else(|_| vec![all.leave_open(cx, &descent, &stub)]);
            all.sentences.insert(descent.function, sentences);
            all.listed.push(Listed {
                name: qualified(name),
                function: Some(descent.owner.0),
                file: CORRECT.to_owned(),
                kind: Kind::Obligation {
                    claim: None,
                    stub: stub.path,
                    finished: stub.progress == Progress::Finished,
                    failures: descent.proof.err(),
                },
            });
        }
        all
    }

    fn leave_open(
        &mut self,
        cx: &Context,
        Descent { theorem, owner, .. }: &Descent,
        stub: &Stub,
    ) -> Sentence {
        let modules = theorem.name.modules().to_vec();
        let conjecture = Global::new(Home::Generated(OPEN), modules.clone(), theorem.name.base());
        if cx.needs_instance(theorem) {
            [&conjecture, &stub.proof]
                .into_iter()
                .for_each(|name| cx.names.give_instance(name.clone()));
        }
        let sentences = vec![Sentence::Assumption("Conjecture", theorem.clone())];
        self.required
            .extend(self.conjectures.is_empty().then(|| OPEN.to_owned()));
        self.conjectures.push(Unit {
            modules,
            owner: Some(owner.clone()),
            sentences,
        });
        let mut tactic = pieces!["leave_open", conjecture.explicit()];
        if stub.progress == Progress::Finished {
            self.required.push(stub.file.replace('/', "."));
            let attempt = pieces![
                "first",
                "[",
                "attempt",
                "by_lemma",
                stub.proof.explicit(),
                Term::tuple([]),
                "|"
            ];
            tactic = [attempt, tactic, pieces!["]"]].concat();
        }
        theorem
            .clone()
            .proved(TheoremKind::Theorem, vec![Tactic::Run(tactic)])
    }
}

fn stub_text(cx: &Context, pages: &Pages, descent: &Descent) -> String {
    let printer = pages.printer(stub::STUB).in_section();
    let measure = cx
        .core
        .function(descent.function)
        .descent
        .as_ref()
        .map(|descent| cx.typed_function(descent.measure));
    let script = measure
        .map(|measure| tactic!["unfold", measure])
        .into_iter()
        .chain([tactic!["admit"]])
        .collect();
    let values = json!({
        "heading": stub::HEADING,
        "name": qualified(&descent.theorem.name),
        "claimed": true,
        "early": true,
        "instance": cx.needs_instance(&descent.theorem).then(|| printer.assumption(&[])),
        "hypotheses": [],
        "proved": null,
        "theorem": printer.sentence(&[], &descent.theorem.clone().proved(TheoremKind::Stub, script)),
    });
    pages.render(stub::STUB, values)
}
