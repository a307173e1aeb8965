//! A source that is ready to be translated.

use super::names::module_name;
use crate::core::tree as core;
use crate::diagnostic::{Diagnostic, Severity, Sources};
use crate::front::{LoadPath, Loaded, SourceFile};
use std::path::{Path, PathBuf};

/// A source file that has passed every check.
pub struct Source {
    pub path: PathBuf,
    pub module: String,
    pub loaded: Loaded,
    pub core: core::Program,
    /// Set if the output is to require the user's files.
    pub link: Option<Linked>,
}

/// What the output folder needs in order to require a source.
pub struct Linked {
    /// Relative to the output folder.
    pub load_paths: Vec<LoadPath>,
    pub arguments: Vec<String>,
    /// The parts of the name, and the text, of each file that is under no load path.
    pub copies: Vec<(Vec<String>, String)>,
}

impl Source {
    pub fn new(path: &Path, loaded: Loaded) -> Result<Source, Vec<Diagnostic>> {
        let core = crate::elaborate::elaborate(&loaded.program)?;
        Ok(Source {
            path: path.to_owned(),
            module: module_name(path),
            loaded,
            core,
            link: None,
        })
    }

    /// The parts of a file's name below its load path. One that is under none may have a name that
    /// does not suit Rocq.
    pub fn parts(file: &SourceFile) -> Vec<String> {
        let mut parts = file.parts.clone();
        if let Some(last) = parts.last_mut().filter(|_| file.load_path.is_none()) {
            *last = module_name(&file.path);
        }
        parts
    }

    /// `load_paths` are the development's, as seen from the output folder.
    pub fn link(&mut self, load_paths: Vec<LoadPath>, sources: &Sources) {
        let development = &self.loaded.development;
        let loose = development
            .files
            .iter()
            .filter(|file| file.load_path.is_none());
        let copy = |file: &SourceFile| (Source::parts(file), sources.text(file.text).to_owned());
        self.link = Some(Linked {
            load_paths,
            arguments: development.arguments.clone(),
            copies: loose.map(copy).collect(),
        });
    }
}

/// The warnings about a source, and one for each definition that was left out of it.
pub fn remarks(loaded: &Loaded) -> Vec<Diagnostic> {
    let skipped = loaded.skipped.iter().map(|skipped| Diagnostic {
        severity: Severity::Warning,
        title: format!("left out `{}`: {}", skipped.name, skipped.reason.title),
        ..skipped.reason.clone()
    });
    loaded.warnings.iter().cloned().chain(skipped).collect()
}
