//! From the tree to text: files, and single sentences and terms.

mod flat;
mod globals;
mod layout;
mod locals;
mod occurrences;
mod section;
mod sentence;
mod term;

use crate::gallina::tree::Global;
use rustc_hash::FxHashSet;
use std::ops::Range;

use pretty::Arena;

use super::names::Namespace;
use super::tree::{Piece, Sentence, Term, Unit};
use globals::Place;
use layout::{Layout, render};
use occurrences::Occurrences;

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
    /// The file's template has a section for the instance around all that is printed.
    is_in_section: bool,
}

impl<'a> Printer<'a> {
    pub fn new(names: &'a Namespace, file: &'static str) -> Printer<'a> {
        Printer {
            names,
            file,
            folder: &[],
            is_in_section: false,
        }
    }

    /// Gives the logical path of the file's folder, such as `Gen.Sorts`, which tells a generated
    /// file from a module of the user's with the same name.
    pub fn in_folder(self, folder: &'a [String]) -> Printer<'a> {
        Printer { folder, ..self }
    }

    pub fn in_section(self) -> Printer<'a> {
        Printer {
            is_in_section: true,
            ..self
        }
    }

    /// Whether a sentence speaks of the program's givens, going by all that has been printed.
    pub fn needs_instance(&self, sentence: &Sentence) -> bool {
        section::needs_instance(sentence, self.names, &FxHashSet::default())
    }

    /// The command that assumes the instance of the program's givens.
    pub fn assumption(&self, modules: &[String]) -> String {
        let class = self.names.class().map_or(Term::Hole, Term::from);
        format!(
            "Context {{{} : {}}}.",
            section::INSTANCE,
            self.term(modules, &class)
        )
    }

    /// Opens or closes a section so that `sentence` can follow.
    fn prepare(&self, page: &mut Page, sentence: &Sentence) {
        let none = FxHashSet::default();
        let is_needed = !self.is_in_section
            && section::needs_instance(
                sentence,
                self.names,
                page.section.as_ref().unwrap_or(&none),
            );
        if !is_needed {
            return self.close_section(page);
        }
        if page.section.is_none() {
            page.printed.text += &format!(
                "Section {}.\n{}\n\n",
                section::SECTION,
                self.assumption(&page.open)
            );
        }
        let defined = section::defined(sentence);
        defined
            .iter()
            .for_each(|name| self.names.withdraw_instance(name));
        page.section.get_or_insert_default().extend(defined);
    }

    fn close_section(&self, page: &mut Page) {
        let Some(defined) = page.section.take() else {
            return;
        };
        defined
            .into_iter()
            .for_each(|name| self.names.give_instance(name));
        let text = &mut page.printed.text;
        let gap = if text.ends_with("\n\n") { "" } else { "\n" };
        *text += &format!("{gap}End {}.\n\n", section::SECTION);
    }

    /// The units in order, each inside its modules. The units of a module must be adjacent.
    pub fn units(&self, units: impl IntoIterator<Item = Unit>) -> Printed {
        let mut page = Page::default();
        for mut unit in units {
            if !unit.sentences.is_empty() {
                if page.open != unit.modules {
                    self.close_section(&mut page);
                }
                page.enter(&unit.modules);
                page.blank_line();
            }
            let start = page.line();
            for index in 0..unit.sentences.len() {
                if index > 0 && stands_apart(&unit.sentences[index - 1], &unit.sentences[index]) {
                    page.blank_line();
                }
                let mut ahead = unit.sentences[index..].iter();
                if let Some(next) = ahead.find(|next| !matches!(next, Sentence::Doc(_))) {
                    self.prepare(&mut page, next);
                }
                self.write(
                    &unit.modules,
                    &mut unit.sentences[index],
                    &mut page.printed.text,
                );
                page.printed.text.push('\n');
            }
            let lines = start..page.line();
            page.printed.lines.push(lines);
        }
        self.close_section(&mut page);
        page.enter(&[]);
        page.printed.length = page.line();
        page.printed
    }

    /// One sentence, as it is written inside `modules`, without a final newline.
    pub fn sentence(&self, modules: &[String], sentence: &Sentence) -> String {
        let mut text = String::new();
        self.write(modules, &mut sentence.clone(), &mut text);
        text
    }

    /// One term. Its free variables are spelt as their hints.
    pub fn term(&self, modules: &[String], term: &Term) -> String {
        let (mut term, mut text) = (term.clone(), String::new());
        let mut occurrences = Occurrences::default();
        occurrences.term(&mut term);
        locals::spell(occurrences, self.names);
        let arena = Arena::new();
        render(
            Layout::new(&arena, self.place(modules)).term(&term),
            &mut text,
        );
        text
    }

    /// One tactic or command, without its full stop.
    pub fn pieces(&self, modules: &[String], pieces: &[Piece]) -> String {
        let mut text = String::new();
        self.write(modules, &mut Sentence::Command(pieces.to_vec()), &mut text);
        text.pop();
        text
    }

    fn write(&self, modules: &[String], sentence: &mut Sentence, text: &mut String) {
        let mut occurrences = Occurrences::default();
        occurrences.sentence(sentence);
        locals::spell(occurrences, self.names);
        let arena = Arena::new();
        render(
            Layout::new(&arena, self.place(modules)).sentence(sentence),
            text,
        );
    }

    fn place(&self, modules: &'a [String]) -> Place<'a> {
        Place {
            names: self.names,
            file: self.file,
            folder: self.folder,
            modules,
        }
    }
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
    /// What the open section has defined.
    section: Option<FxHashSet<Global>>,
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
        if !self.printed.text.is_empty() && !self.printed.text.ends_with("\n\n") {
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
