//! What a name, qualified or not, means in a scope.

use super::entity::Entity;
use super::library::Library;
use super::module::{Entry, ModuleId, Names};
use super::names::Scope;
use crate::typed::limits;

/// The parts of a full name in Rocq's library that come before the module.
const LIBRARY_PREFIXES: [&str; 15] = [
    "Numbers.",
    "ZArith.",
    "BinInt.",
    "NArith.",
    "BinNat.",
    "PArith.",
    "BinPos.",
    "Coq.",
    "Stdlib.",
    "Corelib.",
    "Init.",
    "Lists.",
    "Arith.",
    "PeanoNat.",
    "Bool.",
];

impl Scope {
    fn layers(&self) -> impl Iterator<Item = &Names> {
        self.frames
            .iter()
            .rev()
            .map(|frame| &frame.visible)
            .chain([&self.standard])
    }

    /// The modules that a dotted path can mean, the best first.
    fn modules_at(&self, path: &str) -> Vec<ModuleId> {
        let members = |names: &Names, name: &str| -> Vec<ModuleId> {
            names
                .modules
                .get(name)
                .into_iter()
                .flatten()
                .rev()
                .copied()
                .collect()
        };
        // A required file is known under its whole dotted name.
        let mut found = Vec::new();
        let mut start = 0;
        for part in path.split('.').take(limits::BLOCK_DEPTH) {
            let prefix = &path[..start + part.len()];
            let inside = found
                .iter()
                .flat_map(|id: &ModuleId| members(&self.modules[*id].names, part));
            found = self
                .layers()
                .flat_map(|names| members(names, prefix))
                .chain(inside)
                .collect();
            start = prefix.len() + 1;
        }
        found.extend(self.standard_module(path));
        found
    }

    pub fn standard_module(&self, mut path: &str) -> Option<ModuleId> {
        while let Some(rest) = LIBRARY_PREFIXES
            .iter()
            .find_map(|prefix| path.strip_prefix(prefix))
        {
            path = rest;
        }
        let path = path.strip_prefix("Strings.").unwrap_or(path);
        self.standard.modules.get(path)?.first().copied()
    }

    pub fn is_standard(&self, module: ModuleId) -> bool {
        self.standard
            .modules
            .values()
            .any(|all| all.contains(&module))
    }

    pub fn module(&self, path: &str) -> Option<ModuleId> {
        self.modules_at(path).first().copied()
    }

    pub(super) fn entry(&self, name: &str) -> Option<&Entry> {
        self.layers().find_map(|names| names.entities.get(name))
    }

    /// The libraries that were imported after `name` got its meaning and that have, or may have,
    /// the name themselves; the latest first.
    fn rivals(&self, name: &str) -> impl Iterator<Item = &Library> {
        let defined = self.entry(name).map_or(0, |entry| entry.time);
        let libraries = self.settings().libraries.iter().rev();
        let later = libraries.take_while(move |(time, ..)| *time > defined);
        later.filter_map(move |(_, library, filter)| {
            let listed = filter.names.as_ref();
            let is_taken =
                listed.is_none_or(|names| names.iter().any(|(listed, _)| listed == name));
            let contents = library.contents.as_ref();
            (is_taken && contents.is_none_or(|contents| contents.names.contains_key(name)))
                .then_some(library)
        })
    }

    /// What a library means by a name, if it is something that we translate.
    fn member(&self, library: &Library, name: &str) -> Option<Entity> {
        let (module, base) = library.contents.as_ref()?.names.get(name)?;
        self.standard(module, base)
    }

    /// The library because of which a program's `name` is not, or may not be, what
    /// [`Scope::lookup`] gives.
    pub fn hider(&self, name: &str) -> Option<&Library> {
        let entity = self.lookup(name).filter(|_| !name.contains('.'));
        // To doubt `nat` and `cons` would be to refuse every file with an unread library.
        let is_function = matches!(
            entity,
            Some(Entity::Function(_) | Entity::Prim(_) | Entity::Field(..) | Entity::Decision(_))
        );
        let mut rivals = self.rivals(name);
        let rival = rivals.find(|library| library.contents.is_some() || is_function)?;
        self.member(rival, name).is_none().then_some(rival)
    }

    /// The same for a claim, in which `length` and `max` stay those of lists and `nat` after an import
    /// of strings or of a binary number's module.
    pub fn lookup_in_claim(&self, name: &str) -> Option<Entity> {
        let found = self.lookup(name);
        let is_foreign = ["String", "Ascii", "Z", "N", "Pos"]
            .iter()
            .any(|module| self.standard(module, name) == found);
        let earlier = || {
            self.standard
                .entities
                .get(name)
                .map(|entry| entry.entity)
                .filter(|entity| matches!(entity, Entity::Function(_) | Entity::Prim(_)))
        };
        let own = self.entry(name).map(|entry| entry.entity).filter(|own| {
            Some(*own) != found && matches!(own, Entity::Function(_) | Entity::Prim(_))
        });
        match is_foreign && found.is_some() {
            true => own.or_else(earlier).or(found),
            false => found,
        }
    }

    /// The latest meaning of a name among those that we know.
    pub fn lookup(&self, name: &str) -> Option<Entity> {
        let Some((path, base)) = name.rsplit_once('.') else {
            let imported = self
                .rivals(name)
                .find_map(|library| self.member(library, name));
            return imported.or_else(|| Some(self.entry(name)?.entity));
        };
        let open = self
            .frames
            .iter()
            .rev()
            .filter(|frame| frame.name.text == path)
            .map(|frame| &frame.own);
        let closed = self
            .modules_at(path)
            .into_iter()
            .map(|id| &self.modules[id]);
        let entry = open
            .chain(closed)
            .find_map(|module| module.names.entities.get(base))?;
        Some(entry.entity)
    }

    /// A member of one of Rocq's own modules, whatever the user has defined.
    pub fn standard(&self, module: &str, name: &str) -> Option<Entity> {
        let names = &self.modules[self.standard_module(module)?].names;
        Some(names.entities.get(name)?.entity)
    }

    pub fn visible_names(&self) -> impl Iterator<Item = &str> {
        self.layers()
            .flat_map(|names| names.entities.keys())
            .map(String::as_str)
    }
}
