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

/// This only saves time, so what goes wrong is left for the build of the output folder to find.
impl Stage {
    pub fn new(namespace: &str) -> Option<Stage> {
        let scratch = Scratch::new().ok()?;
        let stage = Stage {
            workspace: Workspace {
                root: scratch.path().to_owned(),
                namespace: namespace.to_owned(),
                load_paths: Vec::new(),
                arguments: Vec::new(),
            },
            _scratch: scratch,
        };
        library::files()
            .iter()
            .try_for_each(|file| stage.write(file))?;
        Some(stage)
    }

    fn write(&self, file: &File) -> Option<()> {
        write_atomically(&self.workspace.root.join(&file.path), file.text.as_bytes()).ok()
    }

    /// `file` may require only the library and the files before it.
    pub fn compile(&self, rocq: &Rocq, file: &File, jobs: usize) {
        let plan = Plan {
            roots: vec![file.path.clone()],
            jobs,
            staged: None,
            when_idle: None,
        };
        self.write(file)
            .and_then(|()| build(rocq, &self.workspace, &plan).ok());
    }
}
