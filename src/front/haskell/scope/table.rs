//! Tables of names, and what import and export lists take from them.

use crate::front::haskell::syntax::tree::{Import, Listed};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DefId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DataRef(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CtorRef {
    pub data: DataRef,
    pub index: usize,
    /// It stands for the constructor's approximation, as in a claim.
    pub is_demand: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entity {
    Def(DefId),
    /// A class, and the position in it.
    Method(usize, usize),
    Ctor(CtorRef),
    Data(DataRef),
    Demands(DataRef),
    Alias(usize),
    Class(usize),
    /// A class such as `Num`, whose variable is taken for this type.
    Fixed(DataRef),
    /// By the position of the reason.
    Refused(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Value,
    Type,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub space: Space,
    pub name: String,
    pub entity: Entity,
    /// The type or class of which it is a member.
    pub parent: Option<String>,
    pub is_library: bool,
}

impl Entry {
    /// Whether a list that has `listed` has this.
    pub fn is(&self, listed: &Listed, is_hiding: bool) -> bool {
        match listed {
            Listed::Value(name) => self.space == Space::Value && self.name == name.text,
            Listed::Type(name, _)
                if self.name == name.text && (self.space == Space::Type || is_hiding) =>
            {
                true
            }
            Listed::Type(name, members) => {
                self.parent.as_ref() == Some(&name.text)
                    && members
                        .as_ref()
                        .is_none_or(|members| members.contains(&self.name))
            }
            Listed::Module(_) => false,
        }
    }
}

/// The entries in scope, by space, qualifier and name. The qualifier of an unqualified one is empty.
#[derive(Clone, Debug, Default)]
pub struct Table {
    entries: HashMap<(Space, String, String), Vec<Entry>>,
}

impl Table {
    pub fn show(&mut self, qualifier: &str, entry: &Entry) {
        let known = self
            .entries
            .entry((entry.space, qualifier.to_owned(), entry.name.clone()))
            .or_default();
        if known.iter().all(|other| other.entity != entry.entity) {
            known.push(entry.clone());
        }
    }

    pub fn forget(&mut self, space: Space, name: &str) {
        self.entries
            .remove(&(space, String::new(), name.to_owned()));
    }

    pub fn import(&mut self, import: &Import, exports: &[Entry]) {
        let is_taken = |entry: &&Entry| {
            import.names.as_ref().is_none_or(|names| {
                names
                    .iter()
                    .any(|listed| entry.is(listed, import.is_hiding))
                    != import.is_hiding
            })
        };
        for entry in exports {
            // Before Haskell 98 was revised, `Prelude.tail` could not be hidden, and published code relies on it.
            if is_taken(&entry) || import.module.text == "Prelude" && import.alias.is_none() {
                self.show(import.alias.as_ref().unwrap_or(&import.module.text), entry);
            }
            if is_taken(&entry) && !import.is_qualified {
                self.show("", entry);
            }
        }
    }

    /// The library's meaning counts only if there is no other: GHC would refuse a real clash.
    pub fn meanings(&self, space: Space, qualifier: &str, name: &str) -> Vec<&Entry> {
        let all = self
            .entries
            .get(&(space, qualifier.to_owned(), name.to_owned()))
            .map_or(&[][..], Vec::as_slice);
        let has_other = all.iter().any(|entry| !entry.is_library);
        all.iter()
            .filter(|entry| !has_other || !entry.is_library)
            .collect()
    }

    /// Each entry with its qualifier, in no order.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.entries
            .iter()
            .flat_map(|((_, qualifier, _), entries)| {
                entries.iter().map(move |entry| (qualifier.as_str(), entry))
            })
    }
}
