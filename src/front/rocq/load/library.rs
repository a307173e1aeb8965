//! Finds the user's other files, and remembers which have been read.

use crate::diagnostic::FileId;
use crate::front::decode::decode;
use crate::front::development::LoadPath;
use crate::front::development::SourceFile;
use crate::front::options::{List, Options, Read};
use crate::front::rocq::scope::module::ModuleId;
use crate::front::rocq::syntax::{ProjectFile, parse_project_file};
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

/// Bounds the search of a load path, which links could make endless.
const MOST_DIRECTORIES: usize = 10_000;

pub struct Library<'a> {
    pub read: Read<'a>,
    list: List<'a>,
    given: &'a [LoadPath],
    main: PathBuf,
    /// Looked for when something is first required.
    project: OnceCell<ProjectFile>,
    directories: RefCell<HashMap<PathBuf, Rc<[PathBuf]>>>,
    /// By normalised path; `None` while the file is being read.
    pub files: HashMap<PathBuf, Option<ModuleId>>,
    /// The names of the modules under which files are inlined.
    pub modules: Vec<String>,
}

/// `_build` and `_opam` hold copies and other people's files.
fn is_module_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || c == '_' || c == '\'')
}

pub fn normalised(path: &Path) -> PathBuf {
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

    /// The nearest project file in or above the main file's directory.
    pub fn project(&self) -> &ProjectFile {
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

    pub fn load_paths(&self) -> impl Iterator<Item = &LoadPath> {
        self.given.iter().chain(&self.project().load_paths)
    }

    /// Where a file stands: under the innermost load path that holds it, if there is one.
    pub fn locate(&self, path: &Path, text: FileId) -> SourceFile {
        let file = normalised(path).with_extension("");
        let below = |directory: &Path| -> Option<Vec<String>> {
            let parts = file.strip_prefix(normalised(directory)).ok()?.iter();
            let parts = Vec::from_iter(parts.map(|part| part.to_string_lossy().into_owned()));
            parts
                .iter()
                .all(|name| is_module_name(name))
                .then_some(parts)
        };
        let paths = self.load_paths().enumerate();
        let holders = paths.filter_map(|(at, path)| Some((Some(at), below(&path.directory)?)));
        let beside = || Some((None, below(normalised(&self.main).parent()?)?));
        let found = holders.min_by_key(|(_, parts)| parts.len()).or_else(beside);
        let stem = file.file_name().unwrap_or_default().to_string_lossy();
        let (load_path, parts) = found.unwrap_or_else(|| (None, vec![stem.into_owned()]));
        SourceFile {
            path: path.to_owned(),
            text,
            load_path,
            parts,
        }
    }

    /// The files that `Load name` could mean, the best first.
    pub fn loadable(&self, name: &str, beside: &Path) -> Vec<PathBuf> {
        let file = format!("{}.v", name.strip_suffix(".v").unwrap_or(name));
        let roots = self
            .load_paths()
            .map(|path| self.directories_under(path.directory.clone()));
        let directories = roots.flat_map(|directories| directories.to_vec());
        let near = [beside.with_file_name(&file), PathBuf::from(&file)];
        near.into_iter()
            .chain(directories.map(|directory| directory.join(&file)))
            .collect()
    }

    /// The files that `From from Require name` could mean, the best first.
    pub fn candidates(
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
        for path in self.load_paths() {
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

    pub fn unused_module(&mut self, stem: &str) -> String {
        let mut candidates =
            std::iter::successors(Some(stem.to_owned()), |name| Some(format!("{name}_")));
        let module = candidates
            .find(|name| !self.modules.contains(name))
            .unwrap_or_default();
        self.modules.push(module.clone());
        module
    }
}
