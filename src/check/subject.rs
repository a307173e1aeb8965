//! The program under test.

use crate::core::tree as core;
use crate::diagnostic::{Sources, Span};
use crate::eval::Printer;
use crate::typed::tree::Program;

/// A program before and after elaboration, with its text.
#[derive(Clone, Copy)]
pub struct Subject<'p> {
    pub typed: &'p Program,
    pub core: &'p core::Program,
    pub sources: &'p Sources,
}

impl<'p> Subject<'p> {
    /// A piece of the source on one line.
    pub fn quote(self, span: Span) -> String {
        let words = self
            .sources
            .excerpt(span)
            .split(|c: char| c.is_whitespace() || c.is_control());
        Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ")
    }

    pub fn printer(self) -> Printer<'p> {
        Printer::new(self.core)
    }
}
