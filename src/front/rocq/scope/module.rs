//! What a closed module holds, and what importing it does.

use super::entity::Entity;
use super::library::Library;
use super::notation::Effect;
use crate::front::rocq::syntax::tree::{Filter, Flag};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(usize);

/// Orders definitions and imports: the later of two hides the earlier.
pub type Time = usize;

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub entity: Entity,
    pub time: Time,
    pub export: Export,
}

/// How a member reaches whoever imports its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Always,
    /// It is `Local`, or the signature leaves it out.
    Hidden,
    /// The signature is one that we have not read.
    Unknown,
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    pub entities: HashMap<String, Entry>,
    /// A module does not hide an earlier one of its name, only the members that both have.
    pub modules: HashMap<String, Vec<ModuleId>>,
}

impl Names {
    pub fn add_module(&mut self, name: &str, module: ModuleId) {
        let known = self.modules.entry(name.to_owned()).or_default();
        known.retain(|&other| other != module);
        known.push(module);
    }

    pub fn add_modules(&mut self, other: &Names) {
        for (name, modules) in &other.modules {
            modules
                .iter()
                .for_each(|&module| self.add_module(name, module));
        }
    }
}

/// What a module does, besides naming things, to a block that imports it.
#[derive(Clone, Debug)]
pub enum Action {
    Import(ModuleId, Filter),
    Library(Library, Filter),
    Notation(Effect),
    Flag(Flag, bool),
}

#[derive(Clone, Debug, Default)]
pub struct Module {
    pub names: Names,
    pub actions: Vec<(Time, Action)>,
}

/// One thing that an import does.
pub enum Step<'a> {
    Name(&'a str, Entry),
    Modules(&'a Names),
    Library(&'a Library, Filter),
    Notation(&'a Effect),
    Flag(Flag, bool),
}

#[derive(Clone, Debug, Default)]
pub struct Modules(Vec<Module>);

impl std::ops::Index<ModuleId> for Modules {
    type Output = Module;

    fn index(&self, id: ModuleId) -> &Module {
        &self.0[id.0]
    }
}

impl Modules {
    pub fn add(&mut self, module: Module) -> ModuleId {
        self.0.push(module);
        ModuleId(self.0.len() - 1)
    }

    /// What is left of a module under a signature; `None` is one that we have not read.
    pub fn seal(&mut self, module: ModuleId, signature: Option<ModuleId>) -> ModuleId {
        let mut sealed = self[module].clone();
        let is_unread = |(_, action): &(Time, Action)| matches!(action, Action::Library(..));
        let known = signature.map(|signature| self[signature].clone());
        let is_partial = known
            .as_ref()
            .is_none_or(|known| known.actions.iter().any(is_unread));
        let known = known.unwrap_or_default();
        for (name, entry) in &mut sealed.names.entities {
            if !known.names.entities.contains_key(name) && entry.export != Export::Hidden {
                entry.export = if is_partial {
                    Export::Unknown
                } else {
                    Export::Hidden
                };
            }
        }
        for (name, inner) in &mut sealed.names.modules {
            let declared = known
                .names
                .modules
                .get(name)
                .and_then(|all| all.last().copied());
            let declared = declared.or_else(|| (!is_partial).then(|| self.add(Module::default())));
            inner
                .iter_mut()
                .for_each(|inner| *inner = self.seal(*inner, declared));
        }
        // The notations of an unread signature are most likely those of the module.
        sealed
            .actions
            .retain(|(_, action)| is_partial && matches!(action, Action::Notation(_)));
        let actions = known.actions.into_iter();
        sealed
            .actions
            .extend(actions.filter(|(_, action)| matches!(action, Action::Notation(_))));
        self.add(sealed)
    }

    /// What importing a module does, in order.
    pub fn steps(&self, module: ModuleId, filter: &Filter) -> Vec<Step<'_>> {
        let mut steps = Vec::new();
        self.steps_backwards(module, filter, &mut HashSet::new(), &mut steps);
        steps.reverse();
        steps
    }

    /// Of a module that is reached twice, only the last time counts.
    fn steps_backwards<'a>(
        &'a self,
        id: ModuleId,
        filter: &Filter,
        seen: &mut HashSet<(ModuleId, Filter)>,
        steps: &mut Vec<Step<'a>>,
    ) {
        if !seen.insert((id, filter.clone())) {
            return;
        }
        let module = &self[id];
        steps.extend(
            filter
                .names
                .is_none()
                .then_some(Step::Modules(&module.names)),
        );
        let entries = module.names.entities.iter();
        let mut entries: Vec<_> = entries
            .filter(|(name, entry)| lets_through(filter, name, entry, module))
            .collect();
        entries.sort_unstable_by_key(|(name, entry)| (entry.time, *name));
        let named = |(name, entry): (&'a String, &Entry)| Step::Name(name, *entry);
        for (time, action) in module.actions.iter().rev() {
            let earlier = entries.partition_point(|(_, entry)| entry.time < *time);
            steps.extend(entries.drain(earlier..).rev().map(named));
            // A list of names is of the module's own.
            let narrowed = |inner: &Filter| Filter {
                names: filter
                    .names
                    .as_ref()
                    .map(|_| Vec::new())
                    .or(inner.names.clone()),
                notations: filter.notations && inner.notations,
                flags: filter.flags && inner.flags,
            };
            match action {
                Action::Import(inner, own) => {
                    self.steps_backwards(*inner, &narrowed(own), seen, steps)
                }
                Action::Library(library, own) => steps.push(Step::Library(library, narrowed(own))),
                Action::Notation(effect) => {
                    steps.extend(filter.notations.then_some(Step::Notation(effect)))
                }
                Action::Flag(flag, on) => {
                    steps.extend(filter.flags.then_some(Step::Flag(*flag, *on)))
                }
            }
        }
        steps.extend(entries.into_iter().rev().map(named));
    }
}

fn lets_through(filter: &Filter, name: &str, entry: &Entry, module: &Module) -> bool {
    let is_listed = |(listed, with_constructors): &(String, bool)| {
        let owner = module.names.entities.get(listed).map(|owner| owner.entity);
        listed == name
            || *with_constructors
                && matches!(entry.entity, Entity::Ctor(ctor) if owner == Some(Entity::Data(ctor.data)))
    };
    filter
        .names
        .as_ref()
        .is_none_or(|names| names.iter().any(is_listed))
}
