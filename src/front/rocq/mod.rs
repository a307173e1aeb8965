//! From `.v` and `.lzy` files to the typed tree.

mod call;
mod claims;
mod construct;
mod error;
mod infer;
mod load;
mod printed;
mod scope;
pub mod syntax;

use crate::diagnostic::{Diagnostic, Sources};
use crate::front::decode::decode;
use crate::front::development::Development;
use crate::front::loaded::Loaded;
use crate::front::options::{List, Options, Read};
use load::{library::Library, loader::Loader, select::select};
use std::path::Path;

/// Reads a `.v` or `.lzy` file and those that it requires.
pub fn load_tree(
    path: &Path,
    options: &Options,
    sources: &mut Sources,
    read: Read,
    list: List,
) -> Result<Loaded, Vec<Diagnostic>> {
    let loader = read_tree(path, options, sources, read, list, true)?;
    let has_printed = !loader.env.printed.is_empty();
    let loaded = select(loader);
    // What Rocq has printed cannot stand alone, and what takes a `Parameter` cannot be linked.
    match loaded {
        Ok(loaded) if options.is_linked && loaded.program.is_rearranged() && has_printed => {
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
    let text = decode(&name, &bytes).map_err(|error| vec![error])?;
    Ok(Loader::read(
        path,
        text,
        sources,
        Library::new(path, options, read, list),
        options,
        takes_parameters,
    ))
}
