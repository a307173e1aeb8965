//! The output folder: which file holds what, and how users' proofs are kept.

mod claims;
mod error;
pub mod library;
pub mod manifest;
mod module;
pub mod names;
mod page;
pub mod scan;
pub mod stamp;
mod stub;
mod templates;
mod theorem;

pub use error::Error;
pub use module::{Module, Source, remarks};
pub use theorem::{Kind, Listed, audit_script};

use crate::diagnostic::{Diagnostic, Span};
use manifest::{Manifest, Mapping};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

/// The files that are in the folder already, by their paths within it.
pub type Existing = BTreeMap<String, Vec<u8>>;

/// A source definition, by its name and place.
pub type Owner = (String, Span);

#[derive(Debug)]
pub struct File {
    /// Within the folder, with `/` between its parts.
    pub path: String,
    pub text: String,
    pub role: Role,
    /// The source definition behind each range of lines, which count from 1.
    pub owners: Vec<(Range<usize>, Owner)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Manifest,
    Generated,
    /// A stub that nobody has changed.
    Stub,
    /// A stub that the user has changed. It is never written.
    Proof,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Action {
    Keep,
    Write,
    /// Somebody changed a generated file: save their version, then write.
    SaveAndWrite,
}

impl File {
    /// What to do, given what is at the file's path now.
    pub fn action(&self, current: Option<&[u8]>) -> Action {
        match (self.role, current) {
            (Role::Proof, _) => Action::Keep,
            (_, Some(current)) if current == self.text.as_bytes() => Action::Keep,
            (Role::Manifest, _) | (_, None) => Action::Write,
            (_, Some(current)) if stamp::is_intact(current) => Action::Write,
            (Role::Stub, Some(_)) => Action::Keep,
            (Role::Generated, Some(_)) => Action::SaveAndWrite,
        }
    }

    pub fn owner(&self, line: usize) -> Option<&Owner> {
        let found = self.owners.iter().find(|(lines, _)| lines.contains(&line));
        found.map(|(_, owner)| owner)
    }
}

/// The folder as it should be.
#[derive(Debug)]
pub struct Project {
    pub namespace: String,
    /// Those that the user has added to `_CoqProject`.
    pub mappings: Vec<Mapping>,
    pub modules: Vec<Module>,
    /// The library and `_CoqProject`.
    shared: Vec<File>,
    /// Files of ours, as we left them, that nothing needs any more.
    pub obsolete: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

impl Project {
    /// Without a `namespace`, the folder keeps the one that it has.
    pub fn new(
        sources: &[Source],
        namespace: Option<&str>,
        existing: &Existing,
    ) -> Result<Project, Error> {
        let manifest = match existing.get(manifest::PATH) {
            Some(bytes) => Manifest::parse(bytes).ok_or(Error::ForeignProject)?,
            None => Manifest::default(),
        };
        check_distinct(sources)?;
        let folders: HashSet<&str> = sources
            .iter()
            .map(|source| source.module.as_str())
            .collect();
        let is_rewritten = |path: &str| {
            library::holds(path)
                || path
                    .split_once('/')
                    .is_some_and(|(top, _)| folders.contains(top))
        };
        let old = manifest
            .namespace
            .as_deref()
            .filter(|old| names::check_namespace(old).is_ok());
        let namespace = namespace.or(old).unwrap_or(names::DEFAULT_NAMESPACE);
        if let Some(old) = old.filter(|old| *old != namespace) {
            let others = manifest
                .files()
                .filter(|file| !is_rewritten(file) && existing.contains_key(*file));
            if let Some(module) = others
                .filter_map(|file| file.strip_suffix("/Defs.v"))
                .next()
            {
                let (old, new, module) = (old.into(), namespace.into(), module.into());
                return Err(Error::OtherNamespace { old, new, module });
            }
        }

        let mut warnings = Vec::new();
        let modules = sources
            .iter()
            .map(|source| Module::new(source, namespace, existing, &mut warnings));
        let mut project = Project {
            namespace: namespace.to_owned(),
            mappings: manifest.mappings(),
            modules: modules.collect(),
            shared: library::files(),
            obsolete: Vec::new(),
            warnings,
        };

        let current: HashSet<&str> = project.files().map(|file| file.path.as_str()).collect();
        let left_over = existing
            .iter()
            .filter(|(path, _)| is_rewritten(path) && !current.contains(path.as_str()));
        let (mut obsolete, mut orphans) = (Vec::new(), Vec::new());
        for (path, bytes) in left_over {
            if stamp::is_intact(bytes) {
                obsolete.push(path.clone());
            } else if stub::was_stub(path, bytes) {
                orphans.push(path.as_str());
            }
        }
        // A file of the user's own beside the stubs may be one that their proofs import.
        let helpers = existing
            .iter()
            .filter(|(path, _)| is_rewritten(path) && stub::is_beside_stubs(path));
        let is_live =
            |path: &str| !orphans.contains(&path) && !obsolete.iter().any(|gone| gone == path);
        let helpers = helpers
            .map(|(path, _)| path.as_str())
            .filter(|path| !current.contains(path) && is_live(path));
        let listed = project
            .files()
            .map(|file| file.path.as_str())
            .chain(helpers);
        let text = manifest.render(namespace, listed, existing, |path| {
            !is_rewritten(path) || is_live(path)
        });

        project.warnings.extend(orphans.iter().map(|path| {
            Diagnostic::warning(format!(
                "{path} belongs to no theorem of the source; it is kept, but not compiled"
            ))
        }));
        project.obsolete = obsolete;
        project.shared.push(File {
            path: manifest::PATH.to_owned(),
            text,
            role: Role::Manifest,
            owners: Vec::new(),
        });
        Ok(project)
    }

    /// What `prove` compiles: not the unchanged stubs, but what they import, so that an editor
    /// can open them.
    pub fn roots(&self) -> Vec<String> {
        let files = self.modules.iter().flat_map(|module| &module.files);
        let (stubs, others): (Vec<_>, Vec<_>) = files.partition(|file| file.role == Role::Stub);
        let imported = (!stubs.is_empty()).then(|| format!("{}/CostArith.v", library::DIRECTORY));
        others
            .into_iter()
            .map(|file| file.path.clone())
            .chain(imported)
            .collect()
    }

    pub fn files(&self) -> impl Iterator<Item = &File> {
        self.modules
            .iter()
            .flat_map(|module| &module.files)
            .chain(&self.shared)
    }
}

/// Names that differ only in case count as the same, as they do on some file systems.
fn check_distinct(sources: &[Source]) -> Result<(), Error> {
    let mut seen = HashMap::new();
    for source in sources {
        if let Some(first) = seen.insert(source.module.to_lowercase(), source) {
            return Err(Error::SameModule {
                first: first.path.display().to_string(),
                second: source.path.display().to_string(),
                module: source.module.clone(),
            });
        }
    }
    Ok(())
}
