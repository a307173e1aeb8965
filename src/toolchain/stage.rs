//! Compiles files ahead of time, while the output folder may not yet be written.

use super::build::{Plan, build};
use super::files::write_atomically;
use super::process::Scratch;
use super::rocq::Rocq;
use super::workspace::Workspace;
use crate::project::{File, library};

/// A scratch folder that has been built. A later build takes from it each `.vo` whose source and
/// imports are its own.
pub struct Stage {
    pub workspace: Workspace,
    _scratch: Scratch,
}

/// `files` may require only the library. This only saves time, so what goes wrong is left for the
/// build of the output folder to find.
pub fn stage(rocq: &Rocq, namespace: &str, files: &[&File], jobs: usize) -> Option<Stage> {
    let scratch = Scratch::new().ok()?;
    let workspace = Workspace {
        root: scratch.path().to_owned(),
        namespace: namespace.to_owned(),
        load_paths: Vec::new(),
        arguments: Vec::new(),
    };
    for file in library::files().iter().chain(files.iter().copied()) {
        write_atomically(&workspace.root.join(&file.path), file.text.as_bytes()).ok()?;
    }
    let plan = Plan {
        roots: Vec::from_iter(files.iter().map(|file| file.path.clone())),
        jobs,
        staged: None,
        when_idle: None,
    };
    build(rocq, &workspace, &plan).ok()?;
    Some(Stage {
        workspace,
        _scratch: scratch,
    })
}
