//! From `.hs` and `.lhs` files to the typed tree.

mod call;
mod error;
mod infer;
mod lower;
mod scope;
mod select;
mod syntax;

use super::development::Development;
use super::loaded::Loaded;
use super::options::{Options, Read};
use crate::diagnostic::{Diagnostic, Sources};
use infer::world::World;
use scope::{files, library};
use std::path::Path;

/// Reads a file and those of the user's that it imports.
pub fn load(
    path: &Path,
    options: &Options,
    sources: &mut Sources,
    read: Read,
) -> Result<Loaded, Vec<Diagnostic>> {
    let files = files::read_all(path, options, sources, read).map_err(|error| vec![error])?;
    let mut part = |name: &str, text: &str| {
        syntax::read_module(sources.add(name, text), text, false).expect("the library can be read")
    };
    let mut world: World = Default::default();
    world.add_module(syntax::tree::BASE, &part("<Prelude>", library::BASE_TEXT));
    if files
        .iter()
        .any(|file| library::needs_overloading(&file.module))
    {
        world.overload(&part("<Overloaded>", library::OVERLOADED_TEXT));
    }
    files
        .iter()
        .for_each(|file| world.add_module(&file.name, &file.module));
    let development = Development {
        files: files.into_iter().map(|file| file.source).collect(),
        ..Development::default()
    };
    select::select(world, development, options, sources)
}
