//! What keeps a set of modules from going into a folder.

use crate::diagnostic::Diagnostic;

#[derive(Debug, PartialEq, Eq)]
pub enum Error {
    SameModule {
        first: String,
        second: String,
        module: String,
    },
    ForeignProject,
    /// With the place for a linked file, which another file or a module has.
    NoRoomToCopy(String),
    OtherNamespace {
        old: String,
        new: String,
        module: String,
    },
}

impl Error {
    pub fn diagnostic(&self) -> Diagnostic {
        match self {
            Error::SameModule {
                first,
                second,
                module,
            } => Diagnostic::error(format!(
                "{first} and {second} would both become the module {module}"
            ))
            .hint("rename one of them, or give each its own output folder"),
            Error::ForeignProject => Diagnostic::error(
                "the output folder has a _CoqProject that demandgen did not write",
            )
            .hint("give demandgen a folder of its own, such as `-o generated`"),
            Error::NoRoomToCopy(path) => Diagnostic::error(format!(
                "a linked file cannot be copied to {path}, which is taken"
            ))
            .hint("put the file under a load path, with `-Q`, `-R` or a `_CoqProject`"),
            Error::OtherNamespace { old, new, module } => Diagnostic::error(format!(
                "the output folder holds {module} under the namespace {old}, not {new}"
            ))
            .hint("translate all the folder's sources in one call to change its namespace"),
        }
    }
}
