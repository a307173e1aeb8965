//! How `Cost.v` settles each obligation: by the user's proof, by the prover's, or by a conjecture.

use super::file::File;
use super::page::Pages;
use super::stub::Stub;
use crate::gallina::tree::{Definition, Global, Home, Sentence, Tactic, Term, TheoremKind, Unit};
use crate::pieces;
use crate::translate::context::Context;
use crate::translate::cost::Obligation;
use crate::translate::cost::automatic::{Outcome, Part};
use crate::translate::cost::obligation::arguments;
use crate::translate::pure::linked::transparency;
use rustc_hash::FxHashSet;
use serde_json::json;

/// The generated file of conjectures.
pub const OPEN: &str = "Open";

/// Begins the names of the generated files of proofs.
const AUTO: &str = "Auto";

/// The files of the prover's proofs, as `Cost.v` reaches them.
pub struct Parts(Vec<Reached>);

struct Reached {
    /// The logical path of the file.
    path: Vec<String>,
    /// The record that its lemmas take, and the name that this has in `Cost.v`.
    record: Term,
    given: Global,
}

impl Parts {
    pub fn new(cx: &Context, pages: &Pages, parts: Vec<Part>, files: &mut Vec<File>) -> Parts {
        let mut taken = FxHashSet::default();
        let write = |(index, part): (usize, Part)| {
            let name = format!("{AUTO}{}", index + 1);
            files.push(pages.generated_as(
                &name,
                [AUTO; 2],
                transparency(cx).into_iter().chain(part.units),
                json!({}),
            ));
            let (path, (constructor, theorems)) =
                ([&pages.folder[..], &[name]].concat(), part.given);
            for private in cx.names.forget_private() {
                cx.names
                    .give_instance(Global::new(Home::User, path.clone(), private.base()));
            }
            let record = Term::from(Global::new(Home::User, path.clone(), constructor.base()))
                .app(theorems.iter().map(Global::explicit));
            Reached {
                path,
                record,
                given: cx.private_name(&mut taken, &format!("for_auto{}", index + 1)),
            }
        };
        Parts(parts.into_iter().enumerate().map(write).collect())
    }

    pub fn files(&self) -> Vec<String> {
        self.0.iter().map(|part| part.path.join(".")).collect()
    }

    /// Gives each file the theorems of `Correct.v` that it assumes.
    pub fn preamble(&self) -> Vec<Unit> {
        let define = |part: &Reached| {
            Sentence::Command(pieces!["Local Definition", &part.given, ":=", &part.record])
        };
        vec![Unit {
            modules: Vec::new(),
            owner: None,
            sentences: self.0.iter().map(define).collect(),
        }]
    }
}

pub fn unit(obligation: &Obligation, sentences: Vec<Sentence>) -> Unit {
    Unit {
        modules: obligation.theorem.name.modules().to_vec(),
        owner: Some(obligation.owner.clone()),
        sentences,
    }
}

pub fn conjecture(obligation: &Obligation) -> Sentence {
    Sentence::Assumption("Conjecture", obligation.theorem.clone())
}

/// `earlier` are the theorems before this one, if its stub is finished. If any is, the statements
/// are shielded, and each has to be that of a theorem.
pub fn settle(
    obligation: &Obligation,
    outcome: &Outcome,
    parts: &Parts,
    stub: &Stub,
    earlier: Option<&[&Global]>,
    is_shielded: bool,
) -> Unit {
    let (theorem, mut doc) = (obligation.theorem.clone(), obligation.doc.clone());
    let conjecture = Global::new(
        Home::Generated(OPEN),
        theorem.name.modules().to_vec(),
        theorem.name.base(),
    )
    .explicit();
    let mut tactic = match outcome {
        Outcome::Trivial => pieces!["reflexivity"],
        Outcome::Proved(number, lemma, premises) => {
            let part = &parts.0[*number];
            let lemma = Global::new(Home::User, part.path.clone(), lemma.base()).explicit();
            pieces![
                "by_proof",
                lemma
                    .app([Term::from(&part.given)])
                    .app(premises.iter().map(Global::explicit))
            ]
        }
        Outcome::Open(_) => pieces!["leave_open", &conjecture],
    };
    if let Some(earlier) = earlier {
        let proofs = Term::tuple(
            [Term::tuple([])]
                .into_iter()
                .chain(earlier.iter().map(|name| name.explicit())),
        );
        tactic = [
            pieces![
                "first",
                "[",
                "attempt",
                "by_lemma",
                stub.proof.explicit(),
                proofs,
                "|"
            ],
            tactic,
            pieces!["]"],
        ]
        .concat();
    } else if let Outcome::Open(_) = outcome {
        doc = format!(
            "OPEN, NOT PROVED: it is only conjectured, until {}.v proves it. {doc}",
            stub.file
        );
        if !is_shielded {
            let body = conjecture.app(arguments(&theorem));
            let definition =
                Definition::new(theorem.name, theorem.binders, Some(theorem.statement), body);
            return unit(obligation, vec![Sentence::Doc(doc), definition.into()]);
        }
    }
    unit(
        obligation,
        vec![
            Sentence::Doc(doc),
            theorem.proved(TheoremKind::Theorem, vec![Tactic::Run(tactic)]),
        ],
    )
}
