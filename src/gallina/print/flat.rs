//! Short applications of names, and the tactics made of them, are written as one piece of text. They
//! are most of a proof, and laying them out word by word would take most of a translation's time.

use super::layout::{Doc, Layout, WIDTH};
use super::sentence::{Gap, gap_before};
use crate::gallina::tree::{Piece, Term};

/// No line is broken inside an application of about this many bytes.
const SHORT: usize = 48;

/// What is left of `room` after the term, if it has only names, holes and applications in it.
fn room_after(room: usize, term: &Term) -> Option<usize> {
    match term {
        Term::Local(local) => room.checked_sub(local.hint().len() + 1),
        Term::Global(global) => room.checked_sub(global.base().len() + 1),
        Term::Hole => room.checked_sub(2),
        Term::App(head, args) => args
            .iter()
            .try_fold(room_after(room.checked_sub(2)?, head)?, room_after),
        _ => None,
    }
}

impl<'d> Layout<'d> {
    /// The term in one piece, if it is short and simple.
    pub fn flat(&self, term: &'d Term, enclosed: bool) -> Option<Doc<'d>> {
        let mut text = String::with_capacity(SHORT - room_after(SHORT, term)?);
        self.write_flat(term, enclosed, &mut text);
        Some(self.owned(text))
    }

    /// The tactic and its full stop in one piece, if its terms are simple and it fits the line.
    pub fn flat_tactic(&self, pieces: &'d [Piece]) -> Option<Doc<'d>> {
        let mut text = String::with_capacity(WIDTH);
        for (index, piece) in pieces.iter().enumerate() {
            if gap_before(pieces, index) != Gap::None {
                text.push(' ');
            }
            match piece {
                Piece::Word(word) => text.push_str(word),
                Piece::Bind(local) => text.push_str(local.spelling()),
                Piece::Term(term) => {
                    room_after(WIDTH, term)?;
                    self.write_flat(term, true, &mut text);
                }
            }
        }
        text.push('.');
        let fits = self.indent.get().unsigned_abs() + text.len() <= WIDTH;
        fits.then(|| self.owned(text))
    }

    fn write_flat(&self, term: &'d Term, enclosed: bool, text: &mut String) {
        match term {
            Term::Local(local) => text.push_str(local.spelling()),
            Term::Global(global) => text.push_str(&self.place.spell(global)),
            Term::App(head, args) => {
                let (open, close) = if enclosed { ("(", ")") } else { ("", "") };
                text.push_str(open);
                self.write_flat(head, true, text);
                for arg in args {
                    text.push(' ');
                    self.write_flat(arg, true, text);
                }
                text.push_str(close);
            }
            _ => text.push('_'),
        }
    }
}
