//! Names, types, coverage and termination: from files to the typed tree.

mod apply;
mod builtin;
mod call;
mod checker;
mod claims;
mod closure;
mod construct;
mod coverage;
mod data;
mod declare;
mod env;
mod error;
mod expr;
mod finish;
mod function;
mod header;
mod loader;
mod matching;
mod notation;
mod pattern;
mod positivity;
mod pragmas;
mod proposition;
mod require;
mod resolve;
mod scope;
mod select;
mod sizes;
mod standin;
mod structure;
mod termination;
pub mod tree;
mod type_term;
pub mod types;
mod unify;
mod vernacular;
pub mod visit;

pub use crate::syntax::LoadPath;
pub use call::{Call, Demand};
pub use structure::Step;

use crate::diagnostic::{Diagnostic, Sources};
use std::io;
use std::path::{Path, PathBuf};

/// What to take from a file, and where to find the files that it requires.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The definitions to translate, with what they need. Empty for all.
    pub only: Vec<String>,
    /// List what cannot be translated instead of failing.
    pub keep_going: bool,
    /// Searched before those of the nearest `_CoqProject`.
    pub load_paths: Vec<LoadPath>,
}

#[derive(Debug)]
pub struct Loaded {
    pub program: tree::Program,
    pub warnings: Vec<Diagnostic>,
    /// What `keep_going` left out.
    pub skipped: Vec<Skipped>,
    /// The names in scope at the end of the file, for calls and demands.
    env: env::Env,
}

#[derive(Clone, Debug)]
pub struct Skipped {
    pub name: String,
    pub reason: Diagnostic,
}

/// Serves the bytes of a source file or a `_CoqProject`.
pub type Read<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

/// Gives the entries of a directory.
pub type List<'a> = &'a dyn Fn(&Path) -> Vec<PathBuf>;

/// Reads a `.v` or `.lzy` file and those that it requires.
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
    let name = path.display().to_string();
    let bytes = read(path)
        .map_err(|error| vec![Diagnostic::error(format!("cannot read {name}: {error}"))])?;
    let text = crate::syntax::decode(&name, &bytes).map_err(|error| vec![error])?;
    let library = require::Library::new(path, options, read, list);
    let loader = loader::Loader::read(path, text, sources, library);
    select::select(loader, options)
}

/// Loads a program that stands alone. The extension of `name` gives the dialect.
pub fn load_text(name: &str, text: &str, sources: &mut Sources) -> Result<Loaded, Vec<Diagnostic>> {
    let read = |path: &Path| match path == Path::new(name) {
        true => Ok(text.as_bytes().to_vec()),
        false => Err(io::ErrorKind::NotFound.into()),
    };
    load(Path::new(name), &Options::default(), sources, &read)
}
