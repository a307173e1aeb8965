//! A file of the output folder, and what may be done to the one that is there.

use super::stamp;
use crate::diagnostic::Span;
use std::collections::BTreeMap;
use std::ops::Range;

/// The files that are in the folder already, by their paths within it.
pub type Existing = BTreeMap<String, Vec<u8>>;

/// A source definition, by its name and place.
pub type Owner = (String, Span);

#[derive(Clone, Debug)]
pub struct File {
    /// Within the folder, with `/` between its parts.
    pub path: String,
    pub text: String,
    pub role: Role,
    /// The source definition behind each range of lines, which count from 1.
    pub owners: Vec<(Range<usize>, Owner)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Manifest,
    Generated,
    /// A stub that nobody has changed.
    Stub,
    /// A stub that the user has changed. It is never written.
    Proof,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Action {
    Keep,
    Write,
    /// Somebody changed a generated file: save their version, then write.
    SaveAndWrite,
}

impl File {
    /// A file of ours that belongs to no one definition.
    pub fn generated(path: String, text: &str) -> File {
        File {
            path,
            text: stamp::seal(text),
            role: Role::Generated,
            owners: Vec::new(),
        }
    }

    /// What to do, given what is at the file's path now.
    pub fn action(&self, current: Option<&[u8]>) -> Action {
        match (self.role, current) {
            (Role::Proof, _) => Action::Keep,
            (_, Some(current)) if current == self.text.as_bytes() => Action::Keep,
            (Role::Manifest, _) | (_, None) => Action::Write,
            (_, Some(current)) if stamp::is_intact(current) => Action::Write,
            (Role::Stub, Some(_)) => Action::Keep,
            (Role::Generated, Some(_)) => Action::SaveAndWrite,
        }
    }

    pub fn owner(&self, line: usize) -> Option<&Owner> {
        let found = self.owners.iter().find(|(lines, _)| lines.contains(&line));
        found.map(|(_, owner)| owner)
    }
}
