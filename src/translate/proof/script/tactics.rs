//! The few forms of tactic that a script is made of.

use crate::gallina::tree::{Local, Piece, Tactic, Term};
use crate::{app, pieces, tactic};

pub fn rule(name: &'static str) -> Term {
    Term::lib("Walk", name)
}

/// `refine (term _)`, then `intros` with these patterns if there are any.
pub fn refine(term: Term, intros: Vec<Piece>) -> Tactic {
    let mut pieces = pieces!["refine", term.app([Term::Hole])];
    if !intros.is_empty() {
        pieces.extend(pieces![";", "intros"].into_iter().chain(intros));
    }
    Tactic::Run(pieces)
}

/// The intro pattern of [`Term::tuple`].
pub fn tuple_pattern(names: &[Local]) -> Vec<Piece> {
    let Some((first, others)) = names.split_first() else {
        return pieces!["[", "]"];
    };
    let mut pieces = vec![Piece::Word("("); others.len()];
    pieces.push(Piece::bind(first));
    pieces.extend(
        others
            .iter()
            .flat_map(|name| pieces![",", Piece::bind(name), ")"]),
    );
    pieces
}

pub fn pose(name: &Local, value: Term) -> Tactic {
    tactic!["pose", value, "as", Piece::bind(name)]
}

pub fn itself(name: &Local) -> Term {
    app!(Term::rocq("Logic", "eq_refl"), name)
}
