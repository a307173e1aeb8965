//! Keeps the proofs by hand from changing what `Cost.v` states.
//!
//! Rocq loads a file's global instances, hints and settings when the file is merely required. So
//! every statement and definition is elaborated before the first such proof is required, and each
//! theorem then takes its type from there.

use super::library;
use super::stub::qualified;
use crate::gallina::tree::{
    Binder, BinderKind, Definition, Global, Home, Piece, Sentence, Tactic, Term, Theorem, Unit,
};
use crate::pieces;
use crate::translate::context::Context;
use crate::translate::cost::COST;
use crate::translate::cost::obligation::width;

/// `proofs` are the files to load, within `folder`.
pub fn shield(cx: &Context, folder: &[String], units: Vec<Unit>, proofs: &[String]) -> Vec<Unit> {
    let (mut stated, mut proved) = (Vec::new(), Vec::new());
    for unit in units {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for sentence in unit.sentences {
            let Sentence::Theorems(kind, mut theorems, mut script) = sentence else {
                before.push(sentence);
                continue;
            };
            let Theorem {
                name,
                binders,
                statement,
                ..
            } = theorems.remove(0);
            let statement_name =
                cx.top_level(COST, &(qualified(&name).replace('.', "_") + "_statement"));
            script.splice(..0, introductions(&binders));
            let arguments = implicit_arguments(&name, &binders);
            let ty = Term::Unfolded(statement_name.clone());
            after.push(Theorem::new(name, Vec::new(), ty).proved(kind, script));
            after.extend(arguments);
            let statement = Term::forall(binders, statement);
            before.push(
                Definition::new(statement_name, Vec::new(), Some(Term::Prop), statement).into(),
            );
        }
        stated.push(Unit {
            modules: Vec::new(),
            owner: unit.owner.clone(),
            sentences: before,
        });
        proved.push(Unit {
            sentences: after,
            ..unit
        });
    }
    let file = |folder: &[String], name: &str| Global::new(Home::User, folder.to_vec(), name);
    let mut commands = Vec::from_iter(
        proofs
            .iter()
            .map(|proof| pieces!["Require", file(folder, proof)]),
    );
    commands.push(pieces![
        "Require Import",
        file(&[library::NAMESPACE.to_owned()], "Settings")
    ]);
    let sentences = commands.into_iter().map(Sentence::Command).collect();
    stated.push(Unit {
        modules: Vec::new(),
        owner: None,
        sentences,
    });
    stated.extend(proved);
    stated
}

fn introductions(binders: &[Binder]) -> Option<Tactic> {
    let names = binders.iter().flat_map(|binder| {
        let unnamed = std::iter::repeat_n(Piece::Word("?"), width(binder) - 1);
        unnamed.chain([binder.name.as_ref().map_or(Piece::Word("?"), Piece::bind)])
    });
    (!binders.is_empty()).then(|| Tactic::Run(pieces!["intros"].into_iter().chain(names).collect()))
}

fn implicit_arguments(name: &Global, binders: &[Binder]) -> Option<Sentence> {
    let is_implicit = |binder: &Binder| binder.kind != BinderKind::Explicit;
    let places = binders[..=binders.iter().rposition(is_implicit)?]
        .iter()
        .flat_map(|binder| {
            let word = if is_implicit(binder) { "{_}" } else { "_" };
            std::iter::repeat_n(Piece::Word(word), width(binder))
        });
    Some(Sentence::Command(
        pieces!["Arguments", name]
            .into_iter()
            .chain(places)
            .collect(),
    ))
}
