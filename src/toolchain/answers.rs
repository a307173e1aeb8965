//! What Rocq says about a source under `--link`. It is started at the first question that the cache
//! cannot answer.

use super::cache::Entry;
use super::dialogue::Dialogue;
use super::files::modified;
use super::rocq::Rocq;
use super::scratch::{Copy, Form, compiled_already, fingerprint};
use crate::diagnostic::Sources;
use crate::front::{Development, Oracle};
use crate::project::link::logical_path;
use crate::project::stamp::digest;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// So that every term is printed whole, and a line ends only where a `match` has an arm.
const SETTINGS: &str = "Set Printing All. Set Printing Primitive Projection Parameters. Unset Printing Projections. \
    Unset Printing Universes. Set Printing Depth 1000000000. Set Printing Width 100000000.";

pub struct Answers {
    rocq: Rocq,
    development: Development,
    sources: Sources,
    /// The name of the cache's entry.
    entry: String,
    state: Mutex<State>,
}

#[derive(Default, serde::Serialize, serde::Deserialize)]
struct Kept {
    /// Tells these sources, and this Rocq, from any others.
    key: String,
    /// The compiled files that were loaded from elsewhere, each as it was then.
    libraries: BTreeMap<PathBuf, String>,
    answers: BTreeMap<String, String>,
}

#[derive(Default)]
struct State {
    kept: Kept,
    is_changed: bool,
    /// First, so that Rocq has ended when the copy is removed.
    dialogue: Option<Dialogue>,
    copy: Option<Arc<Copy>>,
    failure: Option<String>,
}

fn stamp(path: &Path) -> String {
    format!(
        "{:?} {:?}",
        path.metadata().map(|file| file.len()).ok(),
        modified(path)
    )
}

impl Answers {
    pub fn new(rocq: &Rocq, path: &Path, development: Development, sources: Sources) -> Answers {
        let searched = ["COQPATH", "ROCQPATH"].map(std::env::var_os);
        let key = digest(format!(
            "{} {searched:?}",
            fingerprint(rocq, &development, &sources)
        ));
        let entry = digest(format!("answers {:?}", std::path::absolute(path).ok()));
        let kept = Entry::lock(&entry)
            .and_then(|entry| serde_json::from_slice::<Kept>(&entry.read()?).ok());
        let is_current = |kept: &Kept| {
            kept.key == key
                && kept
                    .libraries
                    .iter()
                    .all(|(path, known)| stamp(path) == *known)
        };
        let kept = kept.filter(is_current).unwrap_or(Kept {
            key,
            ..Kept::default()
        });
        Answers {
            rocq: rocq.clone(),
            development,
            sources,
            entry,
            state: Mutex::new(State {
                kept,
                ..State::default()
            }),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Why Rocq could not be asked.
    pub fn failure(&self) -> Option<String> {
        self.state().failure.clone()
    }

    /// The compiled source, if Rocq has had to compile it.
    pub(super) fn copy(&self) -> Option<Arc<Copy>> {
        self.state().copy.clone()
    }

    /// The state of the libraries that the source requires, if that is known.
    pub(super) fn libraries(&self) -> Option<String> {
        let kept = &self.state().kept;
        (!kept.answers.is_empty()).then(|| format!("{:?}", kept.libraries))
    }

    pub fn save(&self) {
        let mut state = self.state();
        if std::mem::take(&mut state.is_changed)
            && state.failure.is_none()
            && let (Some(entry), Ok(bytes)) =
                (Entry::lock(&self.entry), serde_json::to_vec(&state.kept))
        {
            entry.write(&bytes);
        }
    }

    fn start(&self, state: &mut State, form: Form) -> Result<Dialogue, String> {
        let copy = Copy::empty(&self.rocq, &self.development, &self.sources)
            .map_err(|error| error.to_string())?;
        let mut dialogue =
            Dialogue::start(copy.toplevel(), self.rocq.limit).map_err(|error| error.to_string())?;
        // Rocq loads the libraries while the source compiles, unless one of them is yet to be copied.
        if self.development.files.len() == 1 {
            dialogue
                .tell(&self.development.imports.join("\n"))
                .map_err(|error| error.to_string())?;
        }
        copy.fill(&self.development, &self.sources, form)?;
        let mut ask = |commands: &str| dialogue.ask(commands).map_err(|error| error.to_string());
        let source = self
            .development
            .files
            .last()
            .map(|file| logical_path(&self.development, file, None).join("."));
        let (source, imports) = (
            source.unwrap_or_default(),
            self.development.imports.join("\n"),
        );
        ask(&format!(
            "Require Import {source}.\n{imports}\nImport {source}.\n{SETTINGS}"
        ))?;
        let loaded = ask("Print Libraries.")?;
        if !loaded.split_whitespace().any(|library| library == source) {
            return Err(format!("Rocq cannot require {source}"));
        }
        let is_foreign = |library: &&str| {
            self.development.has_unread
                && !library.ends_with(':')
                && !["Coq.", "Stdlib.", "Corelib."]
                    .iter()
                    .any(|root| library.starts_with(root))
        };
        for library in loaded.split_whitespace().filter(is_foreign) {
            let located = ask(&format!("Locate Library {library}."))?;
            let path = located
                .split_once(" file")
                .map(|(_, path)| PathBuf::from(path.trim()));
            state.kept.libraries.extend(
                path.filter(|path| !copy.holds(path))
                    .map(|path| (path.clone(), stamp(&path))),
            );
        }
        state.copy = Some(Arc::new(copy));
        Ok(dialogue)
    }

    fn answer(&self, state: &mut State, command: &str) -> Result<String, String> {
        let mut dialogue = match state.dialogue.take() {
            Some(dialogue) => dialogue,
            None => {
                let name = self
                    .development
                    .files
                    .last()
                    .map_or("", |file| self.sources.name(file.text));
                (self.rocq.progress)(format!("asking Rocq about {name}\n"));
                match self.start(state, Form::Quick) {
                    Err(_) if compiled_already(&self.development) > 0 => {
                        self.start(state, Form::Whole)
                    }
                    started => started,
                }?
            }
        };
        let answer = dialogue.ask(command).map_err(|error| error.to_string());
        state.dialogue = Some(dialogue);
        answer
    }
}

impl Oracle for Answers {
    fn ask(&self, command: &str) -> String {
        let mut state = self.state();
        if !state.kept.answers.contains_key(command) && state.failure.is_none() {
            match self.answer(&mut state, command) {
                Ok(answer) => _ = state.kept.answers.insert(command.to_owned(), answer),
                Err(reason) => state.failure = Some(reason),
            }
            state.is_changed = true;
        }
        state.kept.answers.get(command).cloned().unwrap_or_default()
    }

    fn module(&self, name: &str) -> Option<Vec<String>> {
        let file = self
            .development
            .files
            .iter()
            .find(|file| self.sources.name(file.text) == name)?;
        Some(logical_path(&self.development, file, None))
    }
}

impl std::fmt::Debug for Answers {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Answers").finish_non_exhaustive()
    }
}
