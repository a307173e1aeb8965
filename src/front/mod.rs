//! The front ends: each reads one source language into the typed tree.

mod decode;
mod development;
mod haskell;
mod loaded;
mod options;
mod oracle;
pub mod rocq;
mod splice;

pub use development::{Development, LoadPath, PragmaPlace, SourceFile};
pub use loaded::{Call, Demand, Loaded, Skipped};
pub use options::{Excluded, Judge, List, Options, Read};
pub use oracle::Oracle;
pub use splice::splice;

use crate::diagnostic::{Diagnostic, Sources};
use crate::typed::tree::Dialect;
use std::io;
use std::path::Path;

/// Reads a source and the files that it needs. Its extension gives its language.
pub fn load(
    path: &Path,
    options: &Options,
    sources: &mut Sources,
    read: Read,
) -> Result<Loaded, Vec<Diagnostic>> {
    load_tree(path, options, sources, read, &|_| Vec::new())
}

/// As [`load`], but a required file is also searched for in the subdirectories of the load paths.
pub fn load_tree(
    path: &Path,
    options: &Options,
    sources: &mut Sources,
    read: Read,
    list: List,
) -> Result<Loaded, Vec<Diagnostic>> {
    match Dialect::of(path) {
        Dialect::Haskell => haskell::load(path, options, sources, read),
        Dialect::Rocq | Dialect::Explicit => rocq::load_tree(path, options, sources, read, list),
    }
}

/// Loads a program that stands alone. The extension of `name` gives the dialect.
pub fn load_text(name: &str, text: &str, sources: &mut Sources) -> Result<Loaded, Vec<Diagnostic>> {
    let read = |path: &Path| match path == Path::new(name) {
        true => Ok(text.as_bytes().to_vec()),
        false => Err(io::ErrorKind::NotFound.into()),
    };
    load(Path::new(name), &Options::default(), sources, &read)
}
