//! Whether the pure definitions are ours, or the constants of the user's compiled files.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::{FileId, Span};
use crate::gallina::tree::{Global, Home};
use crate::typed::types::Name;

#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// The output defines everything again.
    Alone,
    /// The output abbreviates the user's constants.
    Linked(&'a Link),
    /// Our reading is stated of the user's constants, in a way that no setting of theirs can change.
    Reading(&'a Link),
}

/// How Rocq knows the user's definitions.
#[derive(Debug, Default)]
pub struct Link {
    /// The logical path of each file, and how many of the modules in a [`Name`] stand for the file.
    pub files: HashMap<FileId, (Vec<String>, usize)>,
    /// The logical path of each file where Rocq was asked about it, with its path here.
    pub moved: Vec<(Vec<String>, Vec<String>)>,
    /// What is written with `@`, since we cannot be sure of its implicit arguments.
    pub unsettled: HashSet<Name>,
    /// Type parameters range over `Set`, because some of the user's do.
    pub over_sets: bool,
}

impl<'a> Purpose<'a> {
    pub fn link(self) -> Option<&'a Link> {
        match self {
            Purpose::Alone => None,
            Purpose::Linked(link) | Purpose::Reading(link) => Some(link),
        }
    }
}

impl Link {
    pub fn relocated(&self, path: &[String]) -> Vec<String> {
        let moved = self
            .moved
            .iter()
            .find_map(|(old, new)| Some([new, path.strip_prefix(&old[..])?].concat()));
        moved.unwrap_or_else(|| path.to_vec())
    }

    /// The constant that the user defines under `name` at `place`.
    pub fn constant(&self, name: &Name, place: Span) -> Option<Global> {
        let (file, skipped) = self.files.get(&place.file)?;
        let path = [file.as_slice(), &name.modules[*skipped..]].concat();
        Some(Global::new(Home::User, path, name.base.clone()))
    }
}
