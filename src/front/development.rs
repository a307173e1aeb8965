//! The user's files as the stages after the front end have to be told about them.

use crate::diagnostic::{FileId, Span};
use crate::typed::tree::FunId;
use crate::typed::types::Name;
use std::path::PathBuf;

#[derive(Clone, Debug, Default)]
pub struct Development {
    /// Each after those that it requires, so the source itself is last.
    pub files: Vec<SourceFile>,
    /// The texts that `Load` reads.
    pub loaded: Vec<FileId>,
    /// Those of the command line, and then those of the nearest `_CoqProject`.
    pub load_paths: Vec<LoadPath>,
    /// The other options of that `_CoqProject`.
    pub arguments: Vec<String>,
    /// Whether a library is required that is neither among the files nor Rocq's own.
    pub has_unread: bool,
    /// Whether there is anything that Rocq could read and we cannot.
    pub has_questions: bool,
    /// The sentences by which the source imports other files, outside its modules.
    pub imports: Vec<String>,
    pub seals: Vec<Sealed>,
    /// The functions of each `Fixpoint` that has several, whether or not they call each other.
    pub together: Vec<Vec<FunId>>,
    /// The functions of which Rocq has compiled another term than ours, with the same values.
    pub compiled: Vec<FunId>,
    pub pragma_places: Vec<PragmaPlace>,
    /// Every type alias, translated or not.
    pub aliases: Vec<(Name, Span)>,
    /// What may take other implicit arguments in a file that requires the source than in our reading.
    pub unsettled: Vec<Name>,
    /// Whether some type parameter is declared to be a `Set`, and so takes no larger type.
    pub has_set_parameters: bool,
}

/// Where a pragma for a function can be put: before its sentence, or after its `with`.
#[derive(Clone, Debug)]
pub struct PragmaPlace {
    pub function: FunId,
    pub span: Span,
    /// The variables of the sections that are open there, and where each is declared.
    pub section: Vec<(String, Span)>,
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: FileId,
    /// The load path that it is under, by its position.
    pub load_path: Option<usize>,
    /// The directories below that load path, or else below the source's own, and then its name.
    pub parts: Vec<String>,
}

/// A module that a signature seals.
#[derive(Clone, Copy, Debug)]
pub struct Sealed {
    pub colon: Span,
    /// From there to the module's end.
    pub body: Span,
}

impl Development {
    pub fn is_sealed(&self, place: Span) -> bool {
        self.seals.iter().any(|seal| seal.body.contains(place))
    }
}

/// A directory of Rocq files and the logical name that it has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadPath {
    pub directory: PathBuf,
    pub prefix: String,
    /// `-R`, under which a file can be required without the prefix, and not `-Q`.
    pub recursive: bool,
}
