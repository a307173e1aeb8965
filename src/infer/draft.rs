//! The source with pragmas added. Everything that is inferred is read back from such a text, so what
//! the prover sees is what the user gets.

use super::vocabulary::{Place, Vocabulary};
use crate::check::{Claim, Subject};
use crate::core::tree as core;
use crate::diagnostic::Sources;
use crate::eval::qualified;
use crate::fault;
use crate::front::{Development, PragmaPlace};
use crate::translate::{Effort, Role, open_claims};
use crate::typed::tree::Dialect;
use crate::typed::tree::{FunId, Program};

/// A text that has passed every check.
pub struct Reading {
    pub typed: Program,
    pub development: Development,
    pub core: core::Program,
    pub sources: Sources,
}

/// A pragma, and the offset in the source's text before which it goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Addition {
    pub place: usize,
    pub pragma: String,
}

/// What a claim is in every reading, whatever has been added or left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClaimKey(Option<String>, Claim);

impl ClaimKey {
    pub fn is_of_structure(&self) -> bool {
        self.1.function().is_none()
    }
}

impl Reading {
    /// Each offset with the text to insert there, in order. A pragma gets a line of its own where the
    /// definition has one.
    pub fn insertions(&self, additions: &[Addition]) -> Vec<(usize, String)> {
        let text = self.text();
        let insertion = |Addition { place, pragma }: &Addition| {
            let line = text[..*place].rsplit('\n').next().unwrap_or_default();
            // The declaration has to stay in its column, and a literate line has to start with `>`.
            let margin = String::from_iter(line.char_indices().map(|(at, own)| {
                if own == '\t' || at == 0 && own == '>' {
                    own
                } else {
                    ' '
                }
            }));
            let inserted = match (*place == text.len(), line.trim().is_empty()) {
                (false, _) if self.typed.dialect == Dialect::Haskell => {
                    format!("{pragma}\n").replace('\n', &format!("\n{margin}"))
                }
                (true, true) => format!("{pragma}\n"),
                (true, false) => format!("\n{pragma}"),
                (false, true) => format!("{pragma}\n").replace('\n', &format!("\n{line}")),
                (false, false) => format!("{pragma} "),
            };
            (*place, inserted)
        };
        let mut insertions = Vec::from_iter(additions.iter().map(insertion));
        insertions.sort_by_key(|(place, _)| *place);
        insertions
    }

    pub fn subject(&self) -> Subject<'_> {
        Subject {
            typed: &self.typed,
            core: &self.core,
            sources: &self.sources,
        }
    }

    pub fn text(&self) -> &str {
        let own = self.development.files.last();
        own.map_or("", |file| self.sources.text(file.text))
    }

    /// Where the pragmas of a function go. `None` if it is written in another file.
    pub fn place(&self, id: FunId) -> Option<usize> {
        let span = self.pragma_place(id)?.span;
        (span.file == self.development.files.last()?.text).then_some(span.start as usize)
    }

    fn pragma_place(&self, id: FunId) -> Option<&PragmaPlace> {
        self.development
            .pragma_places
            .iter()
            .find(|place| place.function == id)
    }

    pub fn vocabulary(&self, at: FunId, place: Place) -> Vocabulary<'_> {
        let section = self
            .pragma_place(at)
            .filter(|_| place != Place::EndOfFile)
            .map_or(&[][..], |place| &place.section);
        Vocabulary {
            typed: &self.typed,
            at,
            place,
            section,
        }
    }

    pub fn name(&self, id: FunId) -> String {
        qualified(&self.typed.functions[id.0].name)
    }

    pub fn annotated(&self, additions: &[Addition]) -> String {
        let mut text = self.text().to_owned();
        for (place, inserted) in self.insertions(additions).into_iter().rev() {
            text.insert_str(place, &inserted);
        }
        text
    }

    pub fn key(&self, claim: Claim) -> ClaimKey {
        let any = FunId(0);
        let (owner, claim) = match claim {
            Claim::Cost(id, index) => (Some(id), Claim::Cost(any, index)),
            Claim::Ensures(id, index) => (Some(id), Claim::Ensures(any, index)),
            Claim::KeepsInvariant(id) => (Some(id), Claim::KeepsInvariant(any)),
            Claim::Inequality(id) => (Some(id), Claim::Inequality(any)),
            Claim::Unused(id) => (Some(id), Claim::Unused(any)),
            Claim::Amortized | Claim::PotentialZero | Claim::Subadditive => (None, claim),
        };
        ClaimKey(owner.map(|id| self.name(id)), claim)
    }

    /// The tried claims that stay open; `None` if the prover fails.
    pub fn open(&self, role: &dyn Fn(Claim) -> Role, effort: Effort) -> Option<Vec<Claim>> {
        fault::guard(|| open_claims(&self.typed, &self.core, role, effort)).ok()
    }
}
