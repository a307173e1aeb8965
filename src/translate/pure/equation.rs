//! The tactics that show a call of a pure function to equal a body.

use crate::gallina::tree::{Global, Piece, Term};
use crate::pieces;
use crate::translate::context::Context;
use crate::typed::tree::{FunId, Plugin};

/// A tactic that replaces the call on the left of an equation by its body.
pub fn unfolding(cx: &Context, id: FunId) -> Option<Vec<Piece>> {
    let original = cx.original(cx.typed_function(id))?;
    Some(match cx.typed.functions[id.0].descent.as_ref()?.plugin {
        Plugin::Function => {
            let equation = Global::new(
                original.home(),
                original.modules().to_vec(),
                format!("{}_equation", original.base()),
            );
            pieces!["by_equation", original.explicit(), Term::Explicit(equation)]
        }
        Plugin::None => return None,
        Plugin::Program | Plugin::Equations => pieces!["by_fixpoint"],
    })
}

/// Proves that a call equals a body which is arranged otherwise than that of its definition.
pub fn by_cases(unfolded: Vec<Piece>) -> Vec<Piece> {
    [
        pieces!["first", "[", "convertible", "|", "cbv beta fix delta", "["],
        unfolded,
        pieces!["]", ";", "same_function", "]"],
    ]
    .concat()
}
