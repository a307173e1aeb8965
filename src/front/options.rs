//! What a caller asks of the front end, and how it lets files be read.

use super::development::LoadPath;
use super::oracle::Oracle;
use crate::diagnostic::{Diagnostic, Span};
use crate::typed::tree::{FunId, Program};
use crate::typed::types::Name;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What to take from a file, and where to find the files that it requires.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The definitions to translate, with what they need. Empty for all.
    pub only: Vec<String>,
    /// List what cannot be translated instead of failing.
    pub keep_going: bool,
    /// Searched before those of the nearest `_CoqProject`.
    pub load_paths: Vec<LoadPath>,
    /// Rocq will be asked about the reading, so a name that is in doubt is taken at face value.
    pub is_confirmed: bool,
    pub excluded: Vec<Excluded>,
    /// The output will use the user's own constants.
    pub is_linked: bool,
    /// Reads what we cannot.
    pub oracle: Option<Arc<dyn Oracle>>,
    /// The functions and types that Rocq has otherwise than we read them.
    pub misread: Vec<Name>,
    /// Without one, a recursion of Haskell's that is not structural takes fuel.
    pub judge: Option<Arc<dyn Judge>>,
}

/// The prover, as the front end may ask it.
pub trait Judge: Send + Sync + std::fmt::Debug {
    /// Whether it shows that a function's measure falls. Within one source, `key` tells the question
    /// from any other.
    fn falls(&self, key: String, program: &Program, function: FunId) -> bool;
}

/// A declaration to treat as one that cannot be translated.
#[derive(Clone, Debug)]
pub struct Excluded {
    /// Anywhere inside it, in an earlier reading into the same `Sources`.
    pub place: Span,
    pub reason: Diagnostic,
}

/// Serves the bytes of a source file or a `_CoqProject`.
pub type Read<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

/// Gives the entries of a directory.
pub type List<'a> = &'a dyn Fn(&Path) -> Vec<PathBuf>;
