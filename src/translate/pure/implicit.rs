//! Declares type arguments to be implicit as the user has them.

use crate::gallina::tree::{Binder, BinderKind, Global, Local, Piece, Sentence, Term};
use crate::pieces;
use crate::typed::types::Passing;

pub fn type_binder(name: &Local, passing: Passing) -> Binder {
    Binder::typed(name, Term::Type).with_kind(match passing {
        Passing::Explicit => BinderKind::Explicit,
        Passing::Implicit | Passing::Maximal => BinderKind::Implicit,
    })
}

/// `Arguments name {A} _ [B]`, if any argument is implicit. `None` stands for a value.
pub fn arguments<'a>(
    name: &Global,
    params: impl IntoIterator<Item = Option<(&'a Local, Passing)>>,
) -> Option<Sentence> {
    let params = Vec::from_iter(params);
    let implicit =
        |param: &Option<(_, Passing)>| param.is_some_and(|(_, p)| p != Passing::Explicit);
    let last = params.iter().rposition(implicit)?;
    // Rocq refuses `[A]` with no explicit argument after it.
    let last_explicit = params.iter().rposition(|param| !implicit(param));
    let mut pieces = pieces!["Arguments", name];
    for (index, param) in params.iter().enumerate().take(last + 1) {
        match param {
            None | Some((_, Passing::Explicit)) => pieces.push(Piece::Word("_")),
            Some((local, Passing::Implicit)) if Some(index) < last_explicit => {
                pieces.extend(pieces!["[", *local, "]"]);
            }
            Some((local, _)) => pieces.extend(pieces!["{", *local, "}"]),
        }
    }
    let is_open = |piece: &Piece| *piece == Piece::Word("[");
    if pieces.iter().any(is_open) && last + 1 < params.len() {
        pieces.push(Piece::Word("_"));
    }
    Some(Sentence::Command(pieces))
}
