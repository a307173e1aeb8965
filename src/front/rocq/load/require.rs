//! Follows `Require` into the user's other files.

use super::library::normalised;
use super::loader::{Loader, Role};
use crate::diagnostic::Diagnostic;
use crate::front::rocq::error::{At, NameProblem, over_limit};
use crate::front::rocq::scope::builtin;
use crate::front::rocq::scope::env::Subject;
use crate::front::rocq::scope::names::ModuleId;
use crate::front::rocq::syntax::decode;
use crate::front::rocq::syntax::tree::{Ident, Import};
use crate::typed::limits;
use crate::typed::tree::{Dialect, Item};
use crate::typed::types::{Name, Origin};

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
