//! The output folder: which file holds what, and how users' proofs are kept.

mod claims;
mod descents;
mod error;
mod file;
pub mod library;
pub mod link;
pub mod manifest;
mod module;
pub mod names;
mod page;
pub mod reading;
pub mod scan;
mod settle;
mod shield;
mod source;
pub mod stamp;
mod stub;
mod templates;
mod theorem;

pub use claims::is_traces;
pub use error::Error;
pub use file::{Action, Existing, File, Owner, Role};
pub use link::ORIGINALS;
pub use module::Module;
pub use source::{Source, remarks};
pub use theorem::{Kind, Listed, audit_script, statements_script};

use crate::diagnostic::Diagnostic;
use crate::front::LoadPath;
use manifest::Manifest;
use std::collections::{HashMap, HashSet};

/// The folder as it should be.
#[derive(Debug)]
pub struct Project {
    pub namespace: String,
    /// Those of `_CoqProject` besides our own two, relative to the folder.
    pub load_paths: Vec<LoadPath>,
    /// The other options with which linked files are compiled.
    pub arguments: Vec<String>,
    pub modules: Vec<Module>,
    /// The library, the copies of linked files, and `_CoqProject`.
    shared: Vec<File>,
    /// Files of ours, as we left them, that nothing needs any more.
    pub obsolete: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

impl Project {
    /// Without a `namespace`, the folder keeps the one that it has. `on_definitions` gets the namespace
    /// and each `Defs.v` as soon as that is made, which is before the prover runs.
    pub fn new(
        sources: &[Source],
        namespace: Option<&str>,
        existing: &Existing,
        on_definitions: &dyn Fn(&str, &File),
    ) -> Result<Project, Error> {
        let mut manifest = match existing.get(manifest::PATH) {
            Some(bytes) => Manifest::parse(bytes).ok_or(Error::ForeignProject)?,
            None => Manifest::default(),
        };
        check_distinct(sources)?;
        let links = Vec::from_iter(sources.iter().filter_map(|source| source.link.as_ref()));
        let linked_paths = Vec::from_iter(links.iter().flat_map(|link| &link.load_paths));
        linked_paths.iter().for_each(|path| manifest.add(path));
        let copies = link::copies(sources)?;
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
            .map(|source| Module::new(source, namespace, existing, &mut warnings, on_definitions));
        let mut project = Project {
            namespace: namespace.to_owned(),
            load_paths: Vec::new(),
            arguments: links
                .iter()
                .flat_map(|link| link.arguments.clone())
                .collect(),
            modules: modules.collect(),
            shared: library::files().into_iter().chain(copies).collect(),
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
        project.load_paths = manifest::load_paths(&text);
        // `_CoqProject` may have `-Q` where the user's files need `-R`.
        for path in &mut project.load_paths {
            path.recursive |= linked_paths
                .iter()
                .any(|own| own.recursive && own.directory == path.directory);
        }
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
        let compiled = files.filter(|file| file.role != Role::Stub);
        compiled.map(|file| file.path.clone()).collect()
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
