//! What importing a file or module of a library that we do not read does to names and scopes.
//!
//! Of Rocq's own library, `library.txt` has a line for each file and module: its path, and then in
//! order `+Path` for what it exports, `^scope` for a scope that it opens, and the names that it
//! defines, an abbreviation as `name=meaning`. Lemmas are left out, since no program can use one.
//! `tests/front/library.rs` makes that file.

use crate::diagnostic::Span;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::sync::LazyLock;

const ROOTS: [&str; 3] = ["Coq", "Stdlib", "Corelib"];

const BINARY: [&str; 11] = [
    "positive", "xI", "xO", "xH", "N", "N0", "Npos", "Z", "Z0", "Zpos", "Zneg",
];

static TABLE: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let lines = include_str!("library.txt").lines();
    lines
        .map(|line| line.split_once(' ').unwrap_or((line, "")))
        .collect()
});

/// A library as one sentence imports it.
#[derive(Clone, Debug)]
pub struct Library {
    /// As the user wrote it.
    pub name: String,
    pub span: Span,
    /// `None` for a library that is not Rocq's own, which may define anything.
    pub contents: Option<Rc<Contents>>,
}

#[derive(Debug, Default)]
pub struct Contents {
    pub names: HashMap<&'static str, Member>,
    pub scopes: Vec<&'static str>,
    /// The paths of the files and modules that come with it, itself included.
    paths: HashSet<&'static str>,
}

/// What a name of the library stands for, as a module's last name and a name in it.
pub type Member = (&'static str, &'static str);

pub fn is_rocqs_own(path: &str) -> bool {
    ROOTS.contains(&path.split('.').next().unwrap_or(path))
}

fn last_part(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}

/// What `From from Require name` brings, or without `from` also `Import name`, if it is Rocq's own.
pub fn contents(from: Option<&str>, name: &str, is_file: bool) -> Option<Rc<Contents>> {
    // The plugin defines nothing that a program could mean.
    if from.unwrap_or(name).split('.').next() == Some("Equations") {
        return Some(Rc::default());
    }
    if from.is_some_and(|from| !is_rocqs_own(from)) {
        return None;
    }
    let name = match name.split_once('.') {
        Some((_, rest)) if is_rocqs_own(name) => rest,
        _ => name,
    };
    // In the table, a `:` stands between a file and a module inside it.
    let fits = |path: &&str| {
        let before = path
            .len()
            .checked_sub(name.len())
            .and_then(|at| path.split_at_checked(at));
        before.is_some_and(|(before, end)| {
            (before.is_empty() || before.ends_with(['.', ':'])) && end.replace(':', ".") == name
        }) && !(is_file && path.contains(':'))
    };
    let mut paths: Vec<&str> = TABLE.keys().copied().filter(fits).collect();
    paths.sort_unstable();
    let mut contents = Contents::default();
    paths.iter().rev().for_each(|path| contents.add(path));
    contents.scopes.reverse();
    (!paths.is_empty()).then(|| Rc::new(contents))
}

impl Contents {
    /// Goes backwards, so that of several meanings the last is kept.
    fn add(&mut self, path: &'static str) {
        if !self.paths.insert(path) {
            return;
        }
        let module = last_part(path.rsplit(':').next().unwrap_or(path));
        for word in TABLE
            .get(path)
            .into_iter()
            .flat_map(|line| line.split_whitespace().rev())
        {
            if let Some(exported) = word.strip_prefix('+') {
                self.add(exported);
            } else if let Some(scope) = word.strip_prefix('^') {
                self.scopes.push(scope);
            } else {
                let (name, meaning) = word.split_once('=').unwrap_or((word, word));
                let member = match meaning.rsplit_once('.') {
                    Some((path, base)) => (last_part(path), base),
                    // `Z=Z` repeats a name that the file has imported.
                    None if word.contains('=') && BINARY.contains(&meaning) => ("BinNums", meaning),
                    None => (module, meaning),
                };
                self.names.entry(name).or_insert(member);
            }
        }
    }

    /// Whether it makes a module of this name visible.
    pub fn has_module(&self, name: &str) -> bool {
        let has =
            |path: &&str| last_part(path) == name || TABLE.contains_key(&*format!("{path}:{name}"));
        self.paths.iter().any(has)
    }
}
