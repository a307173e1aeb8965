//! The `_CoqProject` of an output folder. It also lists what earlier calls and the user put there.

use super::file::Existing;
use super::library;
use super::link::ORIGINALS;
use super::templates;
use crate::front::LoadPath;
use crate::front::rocq::syntax::{parse_project_file, project_words};
use indexmap::IndexSet;
use std::path::{Component, Path};

pub const PATH: &str = "_CoqProject";

/// What an existing `_CoqProject` says besides the lines that we write afresh.
#[derive(Default)]
pub struct Manifest {
    pub namespace: Option<String>,
    files: Vec<String>,
    /// Options and comments, as they were written.
    lines: Vec<String>,
}

/// The load paths in the text of a `_CoqProject`, but for the library's and the folder's own.
pub fn load_paths(text: &str) -> Vec<LoadPath> {
    let mut paths = parse_project_file(text, Path::new("")).load_paths;
    paths.retain(|path| {
        ![library::DIRECTORY, "."]
            .map(Path::new)
            .contains(&&*path.directory)
    });
    paths
}

/// Whether the output folder lies inside a load path. Of two mappings of a directory Rocq keeps the
/// later, so such a one has to come before ours.
pub fn is_around(path: &LoadPath) -> bool {
    path.directory
        .components()
        .all(|part| part == Component::ParentDir)
}

fn quoted(word: &str) -> String {
    match word.is_empty() || word.contains(|c: char| c.is_whitespace() || c == '#') {
        true => format!("\"{word}\""),
        false => word.to_owned(),
    }
}

impl Manifest {
    /// `None` for a project file that we did not write.
    pub fn parse(bytes: &[u8]) -> Option<Manifest> {
        let text = str::from_utf8(bytes).ok()?.trim_start_matches('\u{FEFF}');
        let mut manifest = Manifest::default();
        let mut is_ours = text.trim().is_empty();
        for line in text.lines().map(str::trim) {
            match project_words(line)[..] {
                ["-Q", library::DIRECTORY, library::NAMESPACE] => is_ours = true,
                ["-Q", ".", namespace] => manifest.namespace = Some(namespace.to_owned()),
                ["-docroot", _] | ["-R", ORIGINALS, _] => {}
                [file] if file.ends_with(".v") && !file.contains(' ') => {
                    manifest.files.push(file.to_owned())
                }
                _ => {
                    manifest
                        .lines
                        .extend((!line.is_empty()).then(|| line.to_owned()));
                    continue;
                }
            }
            manifest
                .lines
                .extend(line.find('#').map(|at| line[at..].to_owned()));
        }
        is_ours.then_some(manifest)
    }

    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(String::as_str)
    }

    /// Adds a load path, unless it is there.
    pub fn add(&mut self, path: &LoadPath) {
        let is_same =
            |other: &LoadPath| other.directory == path.directory && other.prefix == path.prefix;
        if !load_paths(&self.lines.join("\n")).iter().any(is_same) {
            // `coq_makefile` gives Rocq every `-R` after every `-Q`.
            let flag = if path.recursive && !is_around(path) {
                "-R"
            } else {
                "-Q"
            };
            let directory = quoted(&path.directory.to_string_lossy());
            self.lines
                .push(format!("{flag} {directory} {}", quoted(&path.prefix)));
        }
    }

    /// The new text, listing `files` and those of the old files that `keep` accepts.
    pub fn render<'a>(
        &'a self,
        namespace: &str,
        files: impl Iterator<Item = &'a str>,
        existing: &Existing,
        keep: impl Fn(&str) -> bool,
    ) -> String {
        let kept = self
            .files()
            .filter(|file| existing.contains_key(*file) && keep(file));
        let mut files: IndexSet<&str> = files.chain(kept).collect();
        files.sort_by_key(|file| (!library::holds(file), *file));
        let (around, mut options): (Vec<String>, Vec<String>) = self
            .lines
            .iter()
            .cloned()
            .partition(|line| load_paths(line).iter().any(is_around));
        // Copies require each other by their short names.
        let copies = files
            .iter()
            .filter(|file| Path::new(file).starts_with(ORIGINALS));
        options.extend(
            (copies.count() > 1).then(|| format!("-R {ORIGINALS} {namespace}.{ORIGINALS}")),
        );
        templates::render(
            "CoqProject",
            serde_json::json!({
                "around": around,
                "library": format!("-Q {} {}", library::DIRECTORY, library::NAMESPACE),
                "namespace": namespace,
                "options": options,
                "files": Vec::from_iter(files),
            }),
        )
    }
}
