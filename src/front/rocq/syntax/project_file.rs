//! The options of a `_CoqProject`.

use crate::front::development::LoadPath;
use std::path::Path;

#[derive(Clone, Debug, Default)]
pub struct ProjectFile {
    pub load_paths: Vec<LoadPath>,
    /// What else it has Rocq given: the words of each `-arg`, and each `-I` with its directory.
    pub arguments: Vec<String>,
}

/// Reads a project file that stands in `directory`.
pub fn parse_project_file(text: &str, directory: &Path) -> ProjectFile {
    let mut words = text.lines().flat_map(project_words);
    let mut project = ProjectFile::default();
    while let Some(word) = words.next() {
        match word {
            "-Q" | "-R" => {
                let pair = words.next().zip(words.next());
                project
                    .load_paths
                    .extend(pair.map(|(place, prefix)| LoadPath {
                        directory: directory.join(place).components().collect(),
                        prefix: prefix.to_owned(),
                        recursive: word == "-R",
                    }));
            }
            "-I" => {
                let place = directory.join(words.next().unwrap_or_default());
                let place = std::path::absolute(&place).unwrap_or(place);
                project
                    .arguments
                    .extend([word.to_owned(), place.display().to_string()]);
            }
            "-arg" => {
                let parts = words.next().unwrap_or_default().split_whitespace();
                project
                    .arguments
                    .extend(parts.map(|part| part.trim_matches('\'').to_owned()));
            }
            _ => {}
        }
    }
    project
}

/// The words of one line of a project file, out of their quotes and without its comment.
pub fn project_words(mut line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        line = line.trim_start();
        let (word, rest) = match line.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None if line.is_empty() || line.starts_with('#') => return words,
            None => line.split_at(
                line.find(|c: char| c.is_whitespace() || c == '#')
                    .unwrap_or(line.len()),
            ),
        };
        words.push(word);
        line = rest;
    }
}
