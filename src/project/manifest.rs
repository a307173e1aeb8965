//! The `_CoqProject` of an output folder. It also lists what earlier calls and the user put there.

use super::{Existing, library};
use indexmap::IndexSet;

pub const PATH: &str = "_CoqProject";

/// What an existing `_CoqProject` says besides the lines that we write afresh.
#[derive(Default)]
pub struct Manifest {
    pub namespace: Option<String>,
    lines: Vec<String>,
}

/// `-Q directory name`, or the same with `-R`.
#[derive(Clone, Debug)]
pub struct Mapping {
    pub flag: String,
    pub directory: String,
    pub name: String,
}

fn library_line() -> String {
    format!("-Q {} {}", library::DIRECTORY, library::NAMESPACE)
}

fn is_file(line: &str) -> bool {
    line.ends_with(".v") && !line.starts_with(['#', '-']) && !line.contains(' ')
}

impl Manifest {
    /// `None` for a project file that we did not write.
    pub fn parse(bytes: &[u8]) -> Option<Manifest> {
        let text = str::from_utf8(bytes).ok()?;
        let mut manifest = Manifest::default();
        let mut is_ours = text.trim().is_empty();
        for line in text.lines().map(str::trim) {
            if line == library_line() {
                is_ours = true;
            } else if let Some(namespace) = line.strip_prefix("-Q . ") {
                manifest.namespace = Some(namespace.trim().to_owned());
            } else if !line.is_empty() && !line.starts_with("-docroot ") {
                manifest.lines.push(line.to_owned());
            }
        }
        is_ours.then_some(manifest)
    }

    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.lines
            .iter()
            .map(String::as_str)
            .filter(|line| is_file(line))
    }

    pub fn mappings(&self) -> Vec<Mapping> {
        let mapping = |line: &String| {
            let (flag, rest) = line
                .split_once(' ')
                .filter(|(flag, _)| matches!(*flag, "-Q" | "-R"))?;
            let (directory, name) = rest.rsplit_once(' ')?;
            let [flag, directory, name] =
                [flag, directory, name].map(|word| word.trim().trim_matches('"').to_owned());
            Some(Mapping {
                flag,
                directory,
                name,
            })
        };
        self.lines.iter().filter_map(mapping).collect()
    }

    /// The new text, listing `files` and those of the old files that `keep` accepts.
    pub fn render<'a>(
        &'a self,
        namespace: &str,
        files: impl Iterator<Item = &'a str>,
        existing: &Existing,
        keep: impl Fn(&str) -> bool,
    ) -> String {
        let options: Vec<_> = self.lines.iter().filter(|line| !is_file(line)).collect();
        let kept = self
            .files()
            .filter(|file| existing.contains_key(*file) && keep(file));
        let mut files: IndexSet<&str> = files.chain(kept).collect();
        files.sort_by_key(|file| (!library::holds(file), *file));
        super::templates::render(
            "CoqProject",
            serde_json::json!({
                "library": library_line(),
                "namespace": namespace,
                "options": options,
                "files": Vec::from_iter(files),
            }),
        )
    }
}
