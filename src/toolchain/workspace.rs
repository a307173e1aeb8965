//! The output folder, as Rocq is told about it.

use super::files::{modified, rocq_files};
use super::rocq::mapping;
use crate::front::LoadPath;
use crate::project::manifest::is_around;
use crate::project::stamp::digest;
use crate::project::{Project, library};
use std::ffi::OsString;
use std::path::PathBuf;

/// Where `prove` records what it has compiled.
const STATE: &str = ".demandgen";

pub struct Workspace {
    /// An absolute path.
    pub root: PathBuf,
    pub namespace: String,
    /// Those that `_CoqProject` has besides our own two.
    pub load_paths: Vec<LoadPath>,
    /// The options for the user's own files.
    pub arguments: Vec<String>,
}

impl Workspace {
    pub fn new(root: PathBuf, project: &Project) -> Workspace {
        Workspace {
            root,
            namespace: project.namespace.clone(),
            load_paths: project.load_paths.clone(),
            arguments: project.arguments.clone(),
        }
    }

    /// The library's and the folder's.
    pub(super) fn own_load_paths(&self) -> [LoadPath; 2] {
        [
            (library::DIRECTORY, library::NAMESPACE),
            ("", &self.namespace),
        ]
        .map(|(directory, prefix)| LoadPath {
            directory: directory.into(),
            prefix: prefix.to_owned(),
            recursive: false,
        })
    }

    pub(super) fn options(&self) -> Vec<OsString> {
        let (around, others): (Vec<_>, Vec<_>) =
            self.load_paths.iter().partition(|path| is_around(path));
        let own = self.own_load_paths();
        let all = around.into_iter().chain(&own).chain(others);
        all.flat_map(|path| mapping(&self.root, path)).collect()
    }

    /// The directories in which Rocq looks without being told.
    pub(super) fn installed() -> Vec<LoadPath> {
        let lists = ["ROCQPATH", "COQPATH"]
            .into_iter()
            .filter_map(std::env::var_os);
        let directories = lists.flat_map(|list| Vec::from_iter(std::env::split_paths(&list)));
        let path = |directory: PathBuf| LoadPath {
            directory,
            prefix: String::new(),
            recursive: false,
        };
        directories
            .filter(|directory| !directory.as_os_str().is_empty())
            .map(path)
            .collect()
    }

    /// Changes whenever a file outside the folder is compiled, whether or not we can see who
    /// requires it.
    pub(super) fn outside_state(&self) -> String {
        let root = self.root.canonicalize().unwrap_or_default();
        let mut state = Vec::new();
        for path in self.load_paths.iter().chain(&Workspace::installed()) {
            let directory = self
                .root
                .join(&path.directory)
                .canonicalize()
                .unwrap_or_default();
            let files = rocq_files(&directory)
                .into_iter()
                .map(|file| directory.join(file));
            let compiled = files
                .filter(|file| file.extension() == Some("vo".as_ref()) && !file.starts_with(&root));
            state.extend(compiled.map(|file| (modified(&file), file)));
        }
        digest(format!("{state:?}"))
    }

    /// Where to record something about `subject`.
    pub(super) fn record(&self, subject: &str) -> PathBuf {
        self.root.join(STATE).join(digest(subject))
    }
}
