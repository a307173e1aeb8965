//! The names under which Rocq knows the user's files, and the copies of those that have none.

use crate::front::Development;
use std::collections::HashMap;

use super::error::Error;
use super::file::File;
use super::source::Source;
use crate::front::SourceFile;
use crate::translate::context::Link;
use indexmap::IndexMap;

/// The folder, and the module, of the files that are under no load path.
pub const ORIGINALS: &str = "Originals";

/// `namespace` is that of the output folder. Without one, a file under no load path has the name
/// that it gets when Rocq runs beside it.
pub fn logical_path(
    development: &Development,
    file: &SourceFile,
    namespace: Option<&str>,
) -> Vec<String> {
    let prefix = match file.load_path {
        Some(path) => [Some(development.load_paths[path].prefix.as_str()), None],
        None => [namespace, namespace.and(Some(ORIGINALS))],
    };
    let prefix = prefix
        .into_iter()
        .flatten()
        .flat_map(|name| name.split('.'));
    prefix
        .filter(|part| !part.is_empty())
        .map(str::to_owned)
        .chain(Source::parts(file))
        .collect()
}

pub fn names(source: &Source, namespace: Option<&str>) -> Link {
    let development = &source.loaded.development;
    let entry = |(position, file): (usize, &SourceFile)| {
        // A required file is translated as a module of the source.
        let is_required = position + 1 < development.files.len();
        (
            file.text,
            (
                logical_path(development, file, namespace),
                usize::from(is_required),
            ),
        )
    };
    let files: HashMap<_, (Vec<String>, usize)> =
        development.files.iter().enumerate().map(entry).collect();
    let loose = development
        .files
        .iter()
        .filter(|file| file.load_path.is_none());
    Link {
        moved: loose
            .map(|file| (Source::parts(file), files[&file.text].0.clone()))
            .collect(),
        files,
        unsettled: development.unsettled.iter().cloned().collect(),
        over_sets: development.has_set_parameters,
    }
}

/// What to `Require`: the source, which brings in all that it requires.
pub fn required(source: &Source, link: &Link) -> Vec<String> {
    let last = source.loaded.development.files.last();
    Vec::from_iter(last.map(|file| link.files[&file.text].0.join(".")))
}

pub fn copies(sources: &[Source]) -> Result<Vec<File>, Error> {
    let mut texts: IndexMap<String, &str> = IndexMap::new();
    let links = sources.iter().filter_map(|source| source.link.as_ref());
    for (parts, text) in links.flat_map(|link| &link.copies) {
        let path = format!("{ORIGINALS}/{}.v", parts.join("/"));
        let is_module = sources
            .iter()
            .any(|source| source.module.eq_ignore_ascii_case(ORIGINALS));
        if is_module || *texts.entry(path.clone()).or_insert(text) != text {
            return Err(Error::NoRoomToCopy(path));
        }
    }
    Ok(texts
        .into_iter()
        .map(|(path, text)| File::generated(path, text))
        .collect())
}
