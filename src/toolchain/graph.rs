//! Which files a build needs, inside the output folder and outside it.

use super::error::Error;
use super::files::rocq_files;
use super::workspace::Workspace;
use crate::front::LoadPath;
use crate::project::scan::{self, Requirement};
use indexmap::{IndexMap, IndexSet};
use std::fs;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In the output folder.
    Inside,
    /// Under a load path of the user's, and compiled there if it is out of date.
    Outside,
    /// Outside, and only ever read: it is installed, or has no source.
    Fixed,
}

pub struct Node {
    /// The path of the source, relative to the output folder.
    pub file: String,
    pub place: Place,
    pub source: Vec<u8>,
}

pub struct Graph {
    pub nodes: Vec<Node>,
    /// For each node, those that it requires.
    pub needs: Vec<Vec<usize>>,
}

/// A file that can be required.
struct Available {
    logical: String,
    is_recursive: bool,
    place: Place,
}

/// `roots` and all that they require, but for Rocq's own library.
pub fn graph(workspace: &Workspace, roots: &[String]) -> Result<Graph, Error> {
    let available = available(workspace);
    let mut files: IndexSet<&str> = roots.iter().map(String::as_str).collect();
    let mut graph = Graph {
        nodes: Vec::new(),
        needs: Vec::new(),
    };
    while let Some(&file) = files.get_index(graph.nodes.len()) {
        let place = available
            .get(file)
            .map_or(Place::Inside, |found| found.place);
        let path = workspace.root.join(file);
        let source = match place {
            Place::Fixed => Vec::new(),
            _ => fs::read(&path).map_err(|error| Error::io("read", &path, error))?,
        };
        let required = scan::requirements(&String::from_utf8_lossy(&source));
        let needed = required
            .iter()
            .flat_map(|item| resolve(item, file, &available));
        graph
            .needs
            .push(needed.map(|file| files.insert_full(file).0).collect());
        graph.nodes.push(Node {
            file: file.to_owned(),
            place,
            source,
        });
    }
    Ok(graph)
}

/// The file with exactly that name, or else each that it may mean.
fn resolve<'a>(
    item: &Requirement,
    from: &str,
    available: &'a IndexMap<String, Available>,
) -> Vec<&'a str> {
    let matching = |is_exact: bool| {
        let fits = |found: &Available| item.names(&found.logical, found.is_recursive && !is_exact);
        let files = available
            .iter()
            .filter(|(file, found)| fits(found) && *file != from);
        Vec::from_iter(files.map(|(file, _)| file.as_str()))
    };
    Some(matching(true))
        .filter(|files| !files.is_empty())
        .unwrap_or_else(|| matching(false))
}

fn available(workspace: &Workspace) -> IndexMap<String, Available> {
    let mut found: IndexMap<String, Available> = IndexMap::new();
    let root = workspace.root.canonicalize().unwrap_or_default();
    let mut add = |path: &LoadPath, place: Place| {
        let directory = workspace
            .root
            .join(&path.directory)
            .canonicalize()
            .unwrap_or_default();
        let place = if directory.starts_with(&root) {
            Place::Inside
        } else {
            place
        };
        for file in rocq_files(&directory) {
            let has_source = directory.join(&file).with_extension("v").exists();
            let is_ours = directory.join(&file).starts_with(&root);
            if is_ours != (place == Place::Inside) || is_ours && !has_source {
                continue;
            }
            let stem = file.with_extension("");
            let parts = stem.iter().map(|part| part.to_string_lossy());
            let prefix = Some(path.prefix.as_str().into()).filter(|_| !path.prefix.is_empty());
            let entry = Available {
                logical: Vec::from_iter(prefix.into_iter().chain(parts)).join("."),
                is_recursive: path.recursive,
                place: if has_source { place } else { Place::Fixed },
            };
            let file = path.directory.join(file).with_extension("v");
            found.insert(
                file.to_string_lossy()
                    .replace(std::path::MAIN_SEPARATOR, "/"),
                entry,
            );
        }
    };
    Workspace::installed()
        .iter()
        .for_each(|path| add(path, Place::Fixed));
    for path in workspace
        .own_load_paths()
        .iter()
        .chain(&workspace.load_paths)
    {
        add(path, Place::Outside);
    }
    found
}
