//! The load paths of a `_CoqProject`.

use std::path::{Path, PathBuf};

/// A directory of Rocq files and the logical name that it has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadPath {
    pub directory: PathBuf,
    pub prefix: String,
    /// `-R`, under which a file can be required without the prefix, and not `-Q`.
    pub recursive: bool,
}

/// The load paths of a project file that stands in `directory`.
pub fn parse_project_file(text: &str, directory: &Path) -> Vec<LoadPath> {
    let mut words = text.lines().flat_map(words);
    let mut paths = Vec::new();
    while let Some(word) = words.next() {
        if matches!(word, "-Q" | "-R")
            && let (Some(place), Some(prefix)) = (words.next(), words.next())
        {
            paths.push(LoadPath {
                directory: directory.join(place).components().collect(),
                prefix: prefix.to_owned(),
                recursive: word == "-R",
            });
        }
    }
    paths
}

fn words(mut line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        line = line.trim_start();
        let (word, rest) = match line.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None if line.is_empty() || line.starts_with('#') => return words,
            None => line.split_once(char::is_whitespace).unwrap_or((line, "")),
        };
        words.push(word);
        line = rest;
    }
}
