//! Adds a module to the world, with what it imports and exports.

use super::checker::Checker;
use super::world::{LIBRARY, Module, World};
use crate::diagnostic::Span;
use crate::front::haskell::scope::library;
use crate::front::haskell::scope::table::{Entry, Space};
use crate::front::haskell::syntax::tree::{self, Import, Listed, Name};

impl World {
    /// The library comes first, and each module after those that it imports.
    pub fn add_module(&mut self, name: &str, written: &tree::Module) {
        let has = |extension: &str| written.extensions.iter().any(|own| own == extension);
        self.modules.push(Module {
            name: name.to_owned(),
            has_scoped_types: has("ScopedTypeVariables") || has("GHC2021") || has("GHC2024"),
            ..Module::default()
        });
        let module = self.modules.len() - 1;
        let prelude = Import {
            module: Name::plain("Prelude", Span::default()),
            alias: None,
            is_qualified: false,
            is_hiding: false,
            names: None,
        };
        let is_implied = module != LIBRARY
            && !has("NoImplicitPrelude")
            && written
                .imports
                .iter()
                .all(|import| import.module.text != "Prelude");
        written
            .imports
            .iter()
            .chain(is_implied.then_some(&prelude))
            .for_each(|import| self.import(module, import));
        Checker::new(self, module).declarations(written);
        if module == LIBRARY {
            Checker::new(self, module).name_library();
        }
        self.modules[module].exports = self.exports(module, written.exports.as_deref());
    }

    /// Puts these definitions in the place of the library's, which they can still reach as `Plain.name`.
    pub fn overload(&mut self, written: &tree::Module) {
        let Module {
            exports, imported, ..
        } = &mut self.modules[LIBRARY];
        exports
            .iter()
            .for_each(|entry| imported.show("Plain", entry));
        Checker::new(self, LIBRARY).declarations(written);
        self.modules[LIBRARY].exports = self.exports(LIBRARY, None);
        self.is_overloaded = true;
    }

    fn import(&mut self, module: usize, import: &Import) {
        let (name, names) = (&import.module.text, library::exports(&import.module.text));
        let exports = match self.modules[..module]
            .iter()
            .find(|known| known.name == *name)
        {
            Some(known) => known.exports.clone(),
            None => {
                let is_exported = |entry: &&Entry| {
                    let mut own = entry.parent.iter().chain([&entry.name]);
                    own.any(|name| names.contains(&name.as_str()))
                };
                self.modules[LIBRARY]
                    .exports
                    .iter()
                    .filter(is_exported)
                    .cloned()
                    .collect()
            }
        };
        if exports.is_empty() {
            self.modules[module].unread.push(format!("`{name}`"));
        }
        self.modules[module].imported.import(import, &exports);
    }

    fn exports(&self, module: usize, list: Option<&[Listed]>) -> Vec<Entry> {
        let Module {
            name,
            own,
            imported,
            ..
        } = &self.modules[module];
        let mut exports = Vec::from_iter(own.entries().map(|(_, entry)| entry.clone()));
        let Some(list) = list else {
            return exports;
        };
        exports.retain(|entry| {
            list.iter().any(|listed| match listed {
                Listed::Module(listed) => listed == name,
                Listed::Value(listed_name) | Listed::Type(listed_name, _) => {
                    listed_name
                        .qualifier
                        .as_ref()
                        .is_none_or(|qualifier| qualifier == name)
                        && entry.is(listed, false)
                }
            })
        });
        for (qualifier, entry) in imported.entries() {
            let is_unqualified = || {
                imported
                    .meanings(entry.space, "", &entry.name)
                    .iter()
                    .any(|other| other.entity == entry.entity)
            };
            let is_hidden = |name: &Name, space: Space| {
                name.qualifier.is_none() && !own.meanings(space, "", &name.text).is_empty()
            };
            let is_listed = |listed: &Listed| match listed {
                Listed::Module(listed) => listed == qualifier && is_unqualified(),
                Listed::Value(name) | Listed::Type(name, _) => {
                    name.qualifier.as_deref().unwrap_or_default() == qualifier
                        && !is_hidden(name, library::space_of(&name.text))
                        && entry.is(listed, false)
                }
            };
            exports.extend(list.iter().any(is_listed).then(|| entry.clone()));
        }
        exports
    }
}
