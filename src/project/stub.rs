//! The files in which users prove theorems by hand.
//!
//! This is a stored format. The stub of theorem `t` is `Proofs/<name>.v`; it belongs to the user
//! once its checksum no longer fits; and all that we ask of it is a theorem called `t`, whose
//! hypotheses are earlier obligations.

use super::file::{Existing, File, Owner, Role};
use super::names::StubNames;
use super::{scan, stamp};
use crate::gallina::tree::{Global, Home};

const FOLDER: &str = "Proofs";

/// Stands for a stub as a place to print for: it defines nothing that the context has named.
pub const STUB: &str = "Stub";

/// Begins every stub, and tells one that has lost its theorem from a file that the user made.
pub const HEADING: &str = "A stub for the theorem";

pub fn was_stub(path: &str, bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    is_beside_stubs(path) && (text.contains(HEADING) || text.contains(stamp::LABEL))
}

pub fn is_beside_stubs(path: &str) -> bool {
    path.split('/').nth(1) == Some(FOLDER)
}

/// `M.t`
pub fn qualified(theorem: &Global) -> String {
    [theorem.modules(), &[theorem.base().to_owned()]]
        .concat()
        .join(".")
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Untouched,
    /// Changed, but the theorem is missing or admitted.
    Begun,
    Finished,
}

pub struct Stub {
    /// Within the module's folder and without `.v`.
    pub file: String,
    pub path: String,
    pub progress: Progress,
    /// The theorem in it, as the generated files name it.
    pub proof: Global,
}

impl Stub {
    pub fn find(
        module: &str,
        theorem: &Global,
        names: &mut StubNames,
        existing: &Existing,
    ) -> Stub {
        let name = names.of(&qualified(theorem));
        let path = format!("{module}/{FOLDER}/{name}.v");
        let changed = existing.get(&path).filter(|bytes| !stamp::is_intact(bytes));
        let progress = match changed.map(|bytes| String::from_utf8_lossy(bytes)) {
            None => Progress::Untouched,
            Some(text) if scan::proves(&text, theorem.base()) => Progress::Finished,
            Some(_) => Progress::Begun,
        };
        Stub {
            file: format!("{FOLDER}/{name}"),
            path,
            progress,
            proof: Global::new(Home::Generated(FOLDER), vec![name], theorem.base()),
        }
    }

    /// `text` is what a fresh stub holds.
    pub fn file(&self, owner: Owner, text: impl FnOnce() -> String) -> File {
        let (role, text) = match self.progress {
            Progress::Untouched => (Role::Stub, stamp::seal(text())),
            _ => (Role::Proof, String::new()),
        };
        File {
            path: self.path.clone(),
            text,
            role,
            owners: vec![(0..usize::MAX, owner)],
        }
    }
}
