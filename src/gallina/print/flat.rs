//! Short applications of names, which make up most of a proof, are written as one piece of text.
//! Laying them out word by word would take most of the time of a translation.

use super::{Doc, Layout};
use crate::gallina::tree::Term;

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

    fn write_flat(&self, term: &'d Term, enclosed: bool, text: &mut String) {
        match term {
            Term::Local(local) => text.push_str(self.spelling.local(local)),
            Term::Global(global) => text.push_str(&self.spell(global)),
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
