//! From the tree to text: files, and single sentences and terms.

mod flat;
mod globals;
mod locals;
mod occurrences;
mod sentence;
mod term;

use std::cell::Cell;
use std::ops::Range;

use pretty::{Arena, DocAllocator, DocBuilder, RefDoc};

use super::names::Namespace;
use super::tree::{Piece, Sentence, Term, Unit};
use globals::Place;
use locals::Spelling;
use occurrences::Occurrences;

const WIDTH: usize = 100;
/// Deeper nesting is not indented further, so that the text stays linear in the size of the tree.
const MAX_INDENT: isize = 24;

/// The text of some units.
#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub text: String,
    /// The lines of each unit, counted from 0.
    pub lines: Vec<Range<usize>>,
    /// The number of lines in `text`.
    pub length: usize,
}

/// Prints for one generated file, which must import the library first and then the generated
/// files before it. Making one costs nothing.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    names: &'a Namespace,
    file: &'static str,
    folder: &'a [String],
}

impl<'a> Printer<'a> {
    pub fn new(names: &'a Namespace, file: &'static str) -> Printer<'a> {
        Printer {
            names,
            file,
            folder: &[],
        }
    }

    /// Gives the logical path of the file's folder, such as `Gen.Sorts`, which tells a generated
    /// file from a module of the user's with the same name.
    pub fn in_folder(self, folder: &'a [String]) -> Printer<'a> {
        Printer { folder, ..self }
    }

    /// The units in order, each inside its modules. The units of a module must be adjacent.
    pub fn units<U: std::borrow::Borrow<Unit>>(
        &self,
        units: impl IntoIterator<Item = U>,
    ) -> Printed {
        let mut page = Page::default();
        for unit in units {
            let unit = unit.borrow();
            if !unit.sentences.is_empty() {
                page.enter(&unit.modules);
                page.blank_line();
            }
            let start = page.line();
            for (index, sentence) in unit.sentences.iter().enumerate() {
                if index > 0 && stands_apart(&unit.sentences[index - 1], sentence) {
                    page.blank_line();
                }
                self.write(&unit.modules, sentence, &mut page.printed.text);
                page.printed.text.push('\n');
            }
            let lines = start..page.line();
            page.printed.lines.push(lines);
        }
        page.enter(&[]);
        page.printed.length = page.line();
        page.printed
    }

    /// One sentence, as it is written inside `modules`, without a final newline.
    pub fn sentence(&self, modules: &[String], sentence: &Sentence) -> String {
        let mut text = String::new();
        self.write(modules, sentence, &mut text);
        text
    }

    /// One term. Its free variables are spelt as their hints.
    pub fn term(&self, modules: &[String], term: &Term) -> String {
        let mut text = String::new();
        let mut occurrences = Occurrences::default();
        occurrences.term(term);
        let spelling = Spelling::choose(occurrences, self.names);
        let arena = Arena::new();
        render(
            self.layout(modules, &arena, &spelling).term(term),
            &mut text,
        );
        text
    }

    /// One tactic or command, without its full stop.
    pub fn pieces(&self, modules: &[String], pieces: &[Piece]) -> String {
        let mut text = self.sentence(modules, &Sentence::Command(pieces.to_vec()));
        text.pop();
        text
    }

    fn write(&self, modules: &[String], sentence: &Sentence, text: &mut String) {
        let mut occurrences = Occurrences::default();
        occurrences.sentence(sentence);
        let spelling = Spelling::choose(occurrences, self.names);
        let arena = Arena::new();
        render(
            self.layout(modules, &arena, &spelling).sentence(sentence),
            text,
        );
    }

    fn layout<'d>(
        &'d self,
        modules: &'d [String],
        arena: &'d Arena<'d>,
        spelling: &'d Spelling<'d>,
    ) -> Layout<'d> {
        Layout {
            arena,
            spelling,
            place: Place {
                printer: self,
                modules,
            },
            indent: Cell::new(0),
            line: arena.line().into_doc(),
        }
    }
}

fn render(doc: Doc, text: &mut String) {
    // Writing to a string cannot fail.
    let _ = doc.render_fmt(WIDTH, text);
}

/// Whether a blank line goes between two sentences.
fn stands_apart(before: &Sentence, after: &Sentence) -> bool {
    match (before, after) {
        (Sentence::Doc(text), _) => text.starts_with('*'),
        (Sentence::Theorems(..), _) => true,
        (_, Sentence::Command(_) | Sentence::Instance(_)) => false,
        _ => true,
    }
}

/// A file in the making.
#[derive(Default)]
struct Page {
    printed: Printed,
    open: Vec<String>,
    /// The lines in the first `counted` bytes.
    lines: usize,
    counted: usize,
}

impl Page {
    fn line(&mut self) -> usize {
        let fresh = &self.printed.text.as_bytes()[self.counted..];
        self.lines += fresh.iter().filter(|byte| **byte == b'\n').count();
        self.counted = self.printed.text.len();
        self.lines
    }

    fn blank_line(&mut self) {
        if !self.printed.text.is_empty() {
            self.printed.text.push('\n');
        }
    }

    fn enter(&mut self, modules: &[String]) {
        let shared = self.open.iter().zip(modules).take_while(|(a, b)| a == b);
        let shared = shared.count();
        let closed = self.open.split_off(shared);
        let ends = closed.iter().rev().map(|name| ("End", name));
        for (keyword, name) in ends.chain(modules[shared..].iter().map(|name| ("Module", name))) {
            self.blank_line();
            self.printed.text.extend([keyword, " ", name, ".\n"]);
        }
        self.open.extend_from_slice(&modules[shared..]);
    }
}

type Doc<'d> = DocBuilder<'d, Arena<'d>>;

/// Lays out one sentence.
struct Layout<'d> {
    arena: &'d Arena<'d>,
    spelling: &'d Spelling<'d>,
    place: Place<'d>,
    indent: Cell<isize>,
    line: RefDoc<'d>,
}

impl<'d> Layout<'d> {
    /// Measured in bytes: finding the width of every word would be slow, and few are not ASCII.
    fn text(&self, text: &'d str) -> Doc<'d> {
        DocBuilder(self.arena, pretty::Doc::BorrowedText(text).into())
    }

    fn owned(&self, text: String) -> Doc<'d> {
        DocBuilder(self.arena, pretty::Doc::OwnedText(text.into()).into())
    }

    /// A space or a new line.
    fn line(&self) -> Doc<'d> {
        DocBuilder(self.arena, self.line.into())
    }

    fn nested(&self, by: isize, build: impl FnOnce() -> Doc<'d>) -> Doc<'d> {
        let outer = self.indent.get();
        let by = by.min(MAX_INDENT - outer);
        self.indent.set(outer + by);
        let doc = build();
        self.indent.set(outer);
        doc.nest(by)
    }

    /// A space and `build` if that fits the line, or else `build` on a new, indented line.
    fn hanging(&self, by: isize, build: impl FnOnce() -> Doc<'d>) -> Doc<'d> {
        self.nested(by, || self.line().append(build())).group()
    }

    /// Nested to the right, so that asking whether a long sequence fits looks only at its start.
    fn all(&self, docs: impl DoubleEndedIterator<Item = Doc<'d>>) -> Doc<'d> {
        docs.rfold(self.arena.nil(), |rest, doc| doc.append(rest))
    }

    /// The items with `separator` between them, as many on each line as fit.
    fn filled<T>(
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
