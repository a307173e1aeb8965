//! Loads sources from memory.

use crate::common::repository;
use demandgen::diagnostic::{Diagnostic, Sources};
use demandgen::front::{Loaded, Options, load_tree};
use demandgen::typed::tree::{Function, Item};
use demandgen::typed::types::{Name, Origin};
use std::path::{Path, PathBuf};

pub struct Outcome {
    pub result: Result<Loaded, Vec<Diagnostic>>,
    pub sources: Sources,
}

/// Loads the first of `files`.
pub fn load_files(files: &[(&str, &[u8])], options: &Options) -> Outcome {
    let read = |path: &Path| {
        let file = files.iter().find(|(name, _)| Path::new(name) == path);
        file.map(|(_, bytes)| bytes.to_vec())
            .ok_or(std::io::ErrorKind::NotFound.into())
    };
    let list = |directory: &Path| {
        let places = files
            .iter()
            .flat_map(|(name, _)| Path::new(name).ancestors());
        places
            .filter(|place| place.parent() == Some(directory))
            .map(PathBuf::from)
            .collect()
    };
    let mut sources = Sources::default();
    let result = load_tree(Path::new(files[0].0), options, &mut sources, &read, &list);
    Outcome { result, sources }
}

pub fn load(text: &str) -> Outcome {
    load_as("Test.v", text)
}

pub fn load_as(name: &str, text: &str) -> Outcome {
    load_files(&[(name, text.as_bytes())], &Options::default())
}

pub fn only(names: &str) -> Options {
    Options {
        only: names.split(',').map(String::from).collect(),
        ..Options::default()
    }
}

/// The name and text of each `.v` and `.lzy` file in a folder of the repository.
pub fn sources_in(folder: &str) -> Vec<(String, String)> {
    let paths = std::fs::read_dir(repository(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut sources: Vec<_> = paths
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "v" || extension == "lzy")
        })
        .map(|path| {
            (
                path.file_name().unwrap().display().to_string(),
                std::fs::read_to_string(&path).unwrap(),
            )
        })
        .collect();
    sources.sort();
    assert!(!sources.is_empty(), "no sources in {folder}");
    sources
}

pub fn qualified(name: &Name) -> String {
    [&name.modules[..], std::slice::from_ref(&name.base)]
        .concat()
        .join(".")
}

impl Outcome {
    pub fn messages(&self) -> String {
        let diagnostics = self
            .result
            .as_ref()
            .map_or_else(|errors| errors, |loaded| &loaded.warnings);
        diagnostics
            .iter()
            .map(|diagnostic| diagnostic.render(&self.sources))
            .collect()
    }

    #[track_caller]
    pub fn loaded(&self) -> &Loaded {
        self.result
            .as_ref()
            .unwrap_or_else(|_| panic!("refused:\n{}", self.messages()))
    }

    #[track_caller]
    pub fn errors(&self) -> &[Diagnostic] {
        let Err(errors) = &self.result else {
            panic!("the source was accepted")
        };
        errors
    }

    #[track_caller]
    pub fn is_refused(&self, why: &str) {
        let titles: Vec<_> = self.errors().iter().map(|error| &error.title).collect();
        assert!(
            titles.iter().any(|title| title.contains(why)),
            "expected {why:?} in {titles:?}"
        );
    }

    /// The functions to be translated, in order.
    #[track_caller]
    pub fn functions(&self) -> Vec<&Function> {
        let program = &self.loaded().program;
        let groups = program.items.iter().filter_map(|item| match item {
            Item::Functions(group) => Some(group),
            _ => None,
        });
        groups
            .flatten()
            .map(|id| &program.functions[id.0])
            .filter(|function| function.instance.is_none())
            .collect()
    }

    /// The names of the user's functions to be translated, with spaces between them.
    #[track_caller]
    pub fn names(&self) -> String {
        let own = self
            .functions()
            .into_iter()
            .filter(|function| function.name.origin == Origin::User);
        own.map(|function| qualified(&function.name))
            .collect::<Vec<_>>()
            .join(" ")
    }
}
