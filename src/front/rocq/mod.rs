//! From `.v` and `.lzy` files to the typed tree.

mod call;
mod claims;
mod construct;
mod development;
mod error;
mod infer;
mod load;
mod loaded;
mod options;
mod scope;
pub mod syntax;

pub use call::{Call, Demand};
pub use development::{Development, PragmaPlace, SourceFile};
pub use loaded::{Loaded, Skipped};
pub use options::{Excluded, List, Options, Read};
pub use syntax::LoadPath;
pub use syntax::splice::splice;

use crate::diagnostic::{Diagnostic, Sources};
use load::{library::Library, loader::Loader, select::select};
use std::io;
use std::path::Path;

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
    let text = syntax::decode(&name, &bytes).map_err(|error| vec![error])?;
    let library = Library::new(path, options, read, list);
    let loader = Loader::read(path, text, sources, library, options);
    select(loader)
}

/// Loads a program that stands alone. The extension of `name` gives the dialect.
pub fn load_text(name: &str, text: &str, sources: &mut Sources) -> Result<Loaded, Vec<Diagnostic>> {
    let read = |path: &Path| match path == Path::new(name) {
        true => Ok(text.as_bytes().to_vec()),
        false => Err(io::ErrorKind::NotFound.into()),
    };
    load(Path::new(name), &Options::default(), sources, &read)
}
