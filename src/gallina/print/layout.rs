//! The width of a line, indentation, and the ways of putting pieces of text together.

use std::cell::Cell;

use pretty::{Arena, DocAllocator, DocBuilder, RefDoc};

use super::globals::Place;

pub const WIDTH: usize = 100;
/// Deeper nesting is not indented further, so that the text stays linear in the size of the tree.
const MAX_INDENT: isize = 24;

pub type Doc<'d> = DocBuilder<'d, Arena<'d>>;

/// Lays out one sentence.
pub struct Layout<'d> {
    pub arena: &'d Arena<'d>,
    pub place: Place<'d>,
    pub indent: Cell<isize>,
    line: RefDoc<'d>,
}

impl<'d> Layout<'d> {
    pub fn new(arena: &'d Arena<'d>, place: Place<'d>) -> Layout<'d> {
        Layout {
            arena,
            place,
            indent: Cell::new(0),
            line: arena.line().into_doc(),
        }
    }

    /// Measured in bytes: finding the width of every word would be slow, and few are not ASCII.
    pub fn text(&self, text: &'d str) -> Doc<'d> {
        DocBuilder(self.arena, pretty::Doc::BorrowedText(text).into())
    }

    pub fn owned(&self, text: String) -> Doc<'d> {
        DocBuilder(self.arena, pretty::Doc::OwnedText(text.into()).into())
    }

    /// A space or a new line.
    pub fn line(&self) -> Doc<'d> {
        DocBuilder(self.arena, self.line.into())
    }

    pub fn nested(&self, by: isize, build: impl FnOnce() -> Doc<'d>) -> Doc<'d> {
        let outer = self.indent.get();
        let by = by.min(MAX_INDENT - outer);
        self.indent.set(outer + by);
        let doc = build();
        self.indent.set(outer);
        doc.nest(by)
    }

    /// A space and `build` if that fits the line, or else `build` on a new, indented line.
    pub fn hanging(&self, by: isize, build: impl FnOnce() -> Doc<'d>) -> Doc<'d> {
        self.nested(by, || self.line().append(build())).group()
    }

    /// Nested to the right, so that asking whether a long sequence fits looks only at its start.
    pub fn all(&self, docs: impl DoubleEndedIterator<Item = Doc<'d>>) -> Doc<'d> {
        docs.rfold(self.arena.nil(), |rest, doc| doc.append(rest))
    }

    /// The items with `separator` between them, as many on each line as fit.
    pub fn filled<T>(
        &self,
        items: &'d [T],
        separator: &'d str,
        item: impl Fn(&'d T) -> Doc<'d>,
    ) -> Doc<'d> {
        self.all(items.iter().enumerate().map(|(index, next)| {
            match index {
                0 => item(next),
                _ => self
                    .text(separator)
                    .append(self.line().append(item(next)).group()),
            }
        }))
    }
}

pub fn render(doc: Doc, text: &mut String) {
    // Writing to a string cannot fail.
    let _ = doc.render_fmt(WIDTH, text);
}
