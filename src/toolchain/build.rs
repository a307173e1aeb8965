//! Compiles the files of an output folder that have changed, going by their content.

use super::{Rejection, Rocq, Workspace, cache, schedule};
use crate::cli::folder::{STATE, write_atomically};
use crate::cli::{Failure, Outcome, terminal};
use crate::project::{library, scan, stamp::digest};
use indexmap::{IndexMap, IndexSet};
use std::path::Path;
use std::{fs, io};

/// For each file, its fingerprint or why it has no `.vo`; `None` if it was not reached.
pub type Built = IndexMap<String, Option<Result<String, Rejection>>>;

/// Compiles `roots` and all the files of the folder that they require.
pub fn build(rocq: &Rocq, workspace: &Workspace, roots: &[String], jobs: usize) -> Outcome<Built> {
    let mut available = Vec::new();
    find_sources(
        &workspace.root,
        library::DIRECTORY,
        library::NAMESPACE,
        &mut available,
    );
    find_sources(&workspace.root, "", &workspace.namespace, &mut available);

    let mut files: IndexSet<String> = roots.iter().cloned().collect();
    let (mut sources, mut needs) = (Vec::new(), Vec::new());
    while let Some(file) = files.get_index(sources.len()) {
        let path = workspace.root.join(file);
        let source = fs::read(&path).map_err(|error| Failure::io("read", &path, error))?;
        let required = scan::requirements(&String::from_utf8_lossy(&source));
        let needed = available
            .iter()
            .filter(|(logical, _)| required.iter().any(|item| item.names(logical)));
        needs.push(
            needed
                .map(|(_, file)| files.insert_full(file.clone()).0)
                .collect(),
        );
        sources.push(source);
    }

    let results = schedule::run(&needs, jobs, |index, imports: Vec<String>| {
        let file = &files[index];
        let namespace = if library::holds(file) {
            library::NAMESPACE
        } else {
            &workspace.namespace
        };
        let inputs = (
            &rocq.identity,
            namespace,
            file,
            digest(&sources[index]),
            imports,
        );
        let key = digest(format!("{inputs:?}"));
        let sum = bring_up_to_date(rocq, workspace, file, &sources[index], &key)?;
        // A `.vo` can stay the same when only a proof behind it changes, so the key is kept too.
        Ok(digest(key + &sum))
    });
    Ok(files.into_iter().zip(results).collect())
}

/// Adds the logical name and the path of every `.v` file that `-Q directory logical` reaches.
fn find_sources(root: &Path, directory: &str, logical: &str, found: &mut Vec<(String, String)>) {
    let entries = fs::read_dir(root.join(directory))
        .into_iter()
        .flatten()
        .flatten();
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let name = entry.file_name().to_string_lossy().into_owned();
        let path = if directory.is_empty() {
            name.clone()
        } else {
            format!("{directory}/{name}")
        };
        if let Some(module) = name.strip_suffix(".v") {
            found.push((format!("{logical}.{module}"), path));
        } else if !name.contains(['.', '-']) && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            find_sources(root, &path, &format!("{logical}.{name}"), found);
        }
    }
}

/// `key` stands for all that the compiled file depends on. Gives the digest of the `.vo`.
fn bring_up_to_date(
    rocq: &Rocq,
    workspace: &Workspace,
    file: &str,
    source: &[u8],
    key: &str,
) -> Result<String, Rejection> {
    let compiled = workspace.root.join(file).with_extension("vo");
    let record = workspace.root.join(STATE).join(digest(file));
    if let (Ok(bytes), Ok(recorded)) = (fs::read(&compiled), fs::read_to_string(&record)) {
        let sum = digest(bytes);
        if recorded == format!("{key} {sum}") {
            return Ok(sum);
        }
    }
    // If the file no longer compiles, nothing must be able to load what it used to say.
    fs::remove_file(&compiled).ok();

    let entry = library::holds(file)
        .then(|| cache::Entry::lock(key))
        .flatten();
    let bytes = if let Some(bytes) = entry.as_ref().and_then(cache::Entry::read) {
        write_atomically(&compiled, &bytes)?;
        bytes
    } else {
        terminal::err(format!("compiling {file}\n"));
        let printed = rocq.compile(workspace, &workspace.root, file)?;
        // The rest is the chatter of tactics, such as that of an interrupted `nia`.
        if printed.contains("Warning") {
            terminal::err(printed);
        }
        if fs::read(workspace.root.join(file))? != source {
            return Err(io::Error::other("it was changed while Rocq was reading it").into());
        }
        let bytes = fs::read(&compiled)?;
        if let Some(entry) = entry {
            entry.write(&bytes);
        }
        bytes
    };
    let sum = digest(bytes);
    write_atomically(&record, format!("{key} {sum}").as_bytes())?;
    Ok(sum)
}
