//! Follows `Require` into the user's other files.

use super::env::Subject;
use super::error::{At, NameProblem, over_limit};
use super::loader::{Loader, Role};
use super::scope::ModuleId;
use super::tree::{Dialect, Item};
use super::types::{Name, Origin};
use super::{List, LoadPath, Options, Read, builtin};
use crate::diagnostic::Diagnostic;
use crate::syntax::tree::{Ident, Import};
use crate::syntax::{decode, limits, parse_project_file};
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

/// Bounds the search of a load path, which links could make endless.
const MOST_DIRECTORIES: usize = 10_000;

pub struct Library<'a> {
    read: Read<'a>,
    list: List<'a>,
    given: &'a [LoadPath],
    main: PathBuf,
    /// Looked for when something is first required.
    project: OnceCell<Vec<LoadPath>>,
    directories: RefCell<HashMap<PathBuf, Rc<[PathBuf]>>>,
    /// By normalised path; `None` while the file is being read.
    files: HashMap<PathBuf, Option<ModuleId>>,
    /// The names of the modules under which files are inlined.
    modules: Vec<String>,
}

/// `_build` and `_opam` hold copies and other people's files.
fn is_module_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || c == '_' || c == '\'')
}

fn normalised(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in std::path::absolute(path)
        .unwrap_or_else(|_| path.to_owned())
        .components()
    {
        match part {
            Component::ParentDir => drop(normal.pop()),
            part => normal.push(part),
        }
    }
    normal
}

/// What is left of a dotted name after a prefix of whole parts.
fn after_prefix<'n>(name: &'n str, prefix: &str) -> Option<&'n str> {
    if prefix.is_empty() {
        Some(name)
    } else {
        name.strip_prefix(prefix)?.strip_prefix('.')
    }
}

impl<'a> Library<'a> {
    pub fn new(main: &Path, options: &'a Options, read: Read<'a>, list: List<'a>) -> Library<'a> {
        let files = HashMap::from([(normalised(main), None)]);
        Library {
            read,
            list,
            given: &options.load_paths,
            main: main.to_owned(),
            project: OnceCell::new(),
            directories: RefCell::default(),
            files,
            modules: Vec::new(),
        }
    }

    /// The load paths of the nearest project file in or above the main file's directory.
    fn project(&self) -> &[LoadPath] {
        self.project.get_or_init(|| {
            let absolute = normalised(&self.main);
            let written = self
                .main
                .ancestors()
                .skip(1)
                .filter(|_| !self.main.components().any(|c| c == Component::ParentDir));
            let mut directories = written.chain(absolute.ancestors().skip(1));
            let read = |directory: &Path, name| {
                let text = decode(name, &(self.read)(&directory.join(name)).ok()?).ok()?;
                Some(parse_project_file(&text, directory))
            };
            directories
                .find_map(|directory| {
                    read(directory, "_RocqProject").or_else(|| read(directory, "_CoqProject"))
                })
                .unwrap_or_default()
        })
    }

    /// The files that `From from Require name` could mean, the best first.
    fn candidates(
        &self,
        from: Option<&str>,
        name: &str,
        beside: &Path,
        extension: &str,
    ) -> Vec<PathBuf> {
        let relative = |name: &str| {
            name.split('.')
                .collect::<PathBuf>()
                .with_extension(extension)
        };
        let full = from.map_or(name.to_owned(), |from| format!("{from}.{name}"));

        let (mut exact, mut partial) = (Vec::new(), Vec::new());
        for path in self.given.iter().chain(self.project()) {
            exact.extend(
                after_prefix(&full, &path.prefix).map(|rest| path.directory.join(relative(rest))),
            );
            // Under `-R` or `From`, directories in between may be left out.
            let root = match from {
                None => Some(path.directory.clone()).filter(|_| path.recursive),
                Some(from) if from == path.prefix || after_prefix(&path.prefix, from).is_some() => {
                    Some(path.directory.clone())
                }
                Some(from) => after_prefix(from, &path.prefix)
                    .map(|rest| path.directory.join(rest.replace('.', "/"))),
            };
            let Some(root) = root else { continue };
            partial.extend(
                self.directories_under(root)
                    .iter()
                    .map(|directory| directory.join(relative(name))),
            );
        }
        // Rocq also looks in the directory in which it runs.
        let sibling = from
            .is_none()
            .then(|| beside.with_file_name(relative(name)));
        exact.into_iter().chain(partial).chain(sibling).collect()
    }

    /// A directory and those below it whose names can be part of a logical name, nearest first.
    fn directories_under(&self, root: PathBuf) -> Rc<[PathBuf]> {
        let search = |root: &PathBuf| {
            let mut found = vec![root.clone()];
            let mut next = 0;
            while next < found.len() && found.len() < MOST_DIRECTORIES {
                let mut entries = (self.list)(&found[next]);
                entries.retain(|entry| {
                    entry
                        .file_name()
                        .and_then(|name| name.to_str())
                        .is_some_and(is_module_name)
                });
                entries.sort();
                found.extend(entries);
                next += 1;
            }
            found.into()
        };
        self.directories
            .borrow_mut()
            .entry(root)
            .or_insert_with_key(search)
            .clone()
    }

    fn unused_module(&mut self, stem: &str) -> String {
        let mut candidates =
            std::iter::successors(Some(stem.to_owned()), |name| Some(format!("{name}_")));
        let module = candidates
            .find(|name| !self.modules.contains(name))
            .unwrap_or_default();
        self.modules.push(module.clone());
        module
    }
}

impl Loader<'_> {
    pub fn require(&mut self, from: Option<&Ident>, name: &Ident, import: Option<Import>) {
        let from = from.map(|from| from.text.as_str());
        let full = from.map_or(name.text.clone(), |from| format!("{from}.{}", name.text));
        let base = full.rsplit('.').next().unwrap_or(&full);
        if let Some(module) = self.find_file(from, name, &full) {
            let suffixes = full.match_indices('.').map(|(at, _)| &full[at + 1..]);
            suffixes
                .chain([full.as_str()])
                .for_each(|path| self.env.scope.link_module(path, module));
            return import
                .into_iter()
                .for_each(|how| self.env.scope.import(module, how));
        }
        if !builtin::is_library_file(&full) && self.file.role == Role::Main {
            let warning = Diagnostic::warning(format!("cannot find the file of `{full}`"))
                .label(name.span, "its definitions and notations are not read")
                .hint("if it is one of yours, say where it is with `-Q`, `-R` or a `_CoqProject`");
            self.warnings.push(warning);
        }
        let Some(how) = import else { return };
        self.open_library_scope(base, how);
        match base {
            "Vector" | "VectorDef" => self.import(base, how),
            _ => self
                .env
                .scope
                .standard_module(base)
                .into_iter()
                .for_each(|module| self.env.scope.import(module, how)),
        }
    }

    fn find_file(&mut self, from: Option<&str>, name: &Ident, full: &str) -> Option<ModuleId> {
        if matches!(full.split('.').next(), Some("Coq" | "Stdlib" | "Corelib")) {
            return None;
        }
        let extension = if self.program.dialect == Dialect::Explicit {
            "lzy"
        } else {
            "v"
        };
        for path in self
            .library
            .candidates(from, &name.text, &self.file.path, extension)
        {
            let key = normalised(&path);
            match self.library.files.get(&key) {
                Some(Some(module)) => return Some(*module),
                // A file named `List.v` can still require Rocq's.
                Some(None) if builtin::is_library_file(full) => continue,
                Some(None) => {
                    self.fail(
                        Subject::Stray,
                        &NameProblem::RequireCycle(full.to_owned()).at(name.span),
                    );
                    return None;
                }
                None => {}
            }
            let Ok(bytes) = (self.library.read)(&path) else {
                continue;
            };
            if self
                .library
                .files
                .values()
                .filter(|module| module.is_none())
                .count()
                > limits::BLOCK_DEPTH
            {
                self.fail(
                    Subject::Stray,
                    &over_limit(
                        "files that require each other",
                        limits::BLOCK_DEPTH,
                        name.span,
                    ),
                );
                return None;
            }
            let text = match decode(&path.display().to_string(), &bytes) {
                Ok(text) => text,
                Err(error) => {
                    self.warnings.push(
                        Diagnostic {
                            severity: crate::diagnostic::Severity::Warning,
                            ..error
                        }
                        .label(name.span, "required here"),
                    );
                    return None;
                }
            };
            self.library.files.insert(key.clone(), None);
            let label = self
                .library
                .unused_module(full.rsplit('.').next().unwrap_or(full));
            let module = self.required_file(&path, label, text);
            self.library.files.insert(key, module);
            return module;
        }
        None
    }

    /// Renames the module of an inlined file when the main file declares one of that name.
    pub fn make_room_for(&mut self, module: &str) {
        let is_taken = self.library.modules.iter().any(|name| name == module);
        let other = self.library.unused_module(module);
        if !is_taken || self.env.scope.owns_module(module) {
            return;
        }
        let rename = |name: &mut Name| {
            if name.origin != Origin::Rocq
                && name.modules.first().is_some_and(|first| first == module)
            {
                name.modules[0].clone_from(&other);
            }
        };
        self.program
            .functions
            .iter_mut()
            .for_each(|function| rename(&mut function.name));
        for data in &mut self.program.data {
            data.ctors
                .iter_mut()
                .map(|ctor| &mut ctor.name)
                .chain([&mut data.name])
                .for_each(rename);
        }
        for item in &mut self.finished {
            if let Item::Alias { name, .. } = item {
                rename(name);
            }
        }
    }
}
