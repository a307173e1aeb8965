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
mod oracle;
mod printed;
mod scope;
pub mod syntax;

pub use call::{Call, Demand};
pub use development::{Development, PragmaPlace, SourceFile};
pub use loaded::{Loaded, Skipped};
pub use options::{Excluded, List, Options, Read};
pub use oracle::Oracle;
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
    let loaded = select(read_tree(path, options, sources, read, list, true)?);
    // What Rocq has printed cannot stand alone, and what takes a `Parameter` cannot be linked.
    match loaded {
        Ok(loaded)
            if options.is_linked
                && loaded.program.is_rearranged()
                && !loaded.env.printed.is_empty() =>
        {
            select(read_tree(path, options, sources, read, list, false)?)
        }
        loaded => loaded,
    }
}

/// What Rocq has to be told about a source, whether or not we can read all of it.
pub fn survey(
    path: &Path,
    options: &Options,
    sources: &mut Sources,
    read: Read,
    list: List,
) -> Option<Development> {
    Some(
        read_tree(path, options, sources, read, list, true)
            .ok()?
            .development(),
    )
}

fn read_tree<'a>(
    path: &Path,
    options: &'a Options,
    sources: &'a mut Sources,
    read: Read<'a>,
    list: List<'a>,
    takes_parameters: bool,
) -> Result<Loader<'a>, Vec<Diagnostic>> {
    let name = path.display().to_string();
    let bytes = read(path)
        .map_err(|error| vec![Diagnostic::error(format!("cannot read {name}: {error}"))])?;
    let text = syntax::decode(&name, &bytes).map_err(|error| vec![error])?;
    Ok(Loader::read(
        path,
        text,
        sources,
        Library::new(path, options, read, list),
        options,
        takes_parameters,
    ))
}

/// Loads a program that stands alone. The extension of `name` gives the dialect.
pub fn load_text(name: &str, text: &str, sources: &mut Sources) -> Result<Loaded, Vec<Diagnostic>> {
    let read = |path: &Path| match path == Path::new(name) {
        true => Ok(text.as_bytes().to_vec()),
        false => Err(io::ErrorKind::NotFound.into()),
    };
    load(Path::new(name), &Options::default(), sources, &read)
}
