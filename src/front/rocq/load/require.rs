//! Follows `Require` and `Load` into the user's other files.

use super::library::normalised;
use super::loader::{Loader, Role};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::Severity;
use crate::front::decode::decode;
use crate::front::rocq::error::{At, NameProblem, over_limit};
use crate::front::rocq::scope::env::Subject;
use crate::front::rocq::scope::library::{self, Library};
use crate::front::rocq::scope::module::ModuleId;
use crate::front::rocq::syntax::tree::{Ident, Import, Imported};
use crate::typed::limits;
use crate::typed::tree::{Dialect, Item};
use crate::typed::types::{Name, Origin};
use std::path::PathBuf;

impl Loader<'_> {
    pub fn require(&mut self, from: Option<&Ident>, required: &Imported, import: Option<Import>) {
        let Imported { name, filter } = required;
        let from = from.map(|from| from.text.as_str());
        let full = from.map_or(name.text.clone(), |from| format!("{from}.{}", name.text));
        let contents = library::contents(from, &name.text, true);
        if let Some(module) = self.find_file(from, name, &full, contents.is_some()) {
            let suffixes = full.match_indices('.').map(|(at, _)| &full[at + 1..]);
            suffixes
                .chain([full.as_str()])
                .for_each(|path| self.env.scope.link_module(path, module));
            return import
                .into_iter()
                .for_each(|how| self.env.scope.import(module, how, filter));
        }
        let is_unread = contents.is_none() && !library::is_rocqs_own(&full);
        self.development.has_unread |= is_unread;
        if is_unread && self.file.role == Role::Main && !self.options.is_linked {
            let warning = Diagnostic::warning(format!("cannot find the file of `{full}`"))
                .label(name.span, "its definitions and notations are not read")
                .hint("if it is one of yours, say where it is with `-Q`, `-R` or a `_CoqProject`; `--link` reads any compiled library");
            self.warnings.push(warning);
        }
        let library = Library {
            name: full,
            span: name.span,
            contents,
        };
        match import {
            Some(how) => self.env.scope.import_library(library, how, filter),
            None => self.env.scope.show_file(&library),
        }
    }

    /// Reads what a loaded file does to names and notations. Its definitions are not translated.
    pub fn load(&mut self, name: &Ident) {
        let read = |path: PathBuf| {
            let shown = path.display().to_string();
            let text = decode(&shown, &(self.library.read)(&path).ok()?).ok()?;
            Some((shown, text))
        };
        let mut candidates = self
            .library
            .loadable(&name.text, &self.file.path)
            .into_iter();
        // A file may load itself.
        let found = candidates
            .find_map(read)
            .filter(|_| self.development.loaded.len() < limits::BLOCK_DEPTH);
        let Some((shown, text)) = found else {
            let title = format!(
                "cannot `Load` `{}`, which may change what any name after it means",
                name.text
            );
            let error = Diagnostic::error(title).label(name.span, "this file is not read");
            self.file.unloaded =
                Some(error.hint("`Require` the file instead, or put it beside this one"));
            return;
        };
        let file = self.sources.add(shown, text.clone());
        self.development.loaded.push(file);
        let was_loading = std::mem::replace(&mut self.file.is_loading, true);
        self.sentences(file, text);
        self.file.is_loading = was_loading;
    }

    fn find_file(
        &mut self,
        from: Option<&str>,
        name: &Ident,
        full: &str,
        is_standard: bool,
    ) -> Option<ModuleId> {
        if library::is_rocqs_own(full) {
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
                Some(None) if is_standard => continue,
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
                            severity: Severity::Warning,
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
        self.env
            .aliases
            .iter_mut()
            .for_each(|alias| rename(&mut alias.name));
        for item in &mut self.finished {
            if let Item::Alias { name, .. } = item {
                rename(name);
            }
        }
    }
}
