//! What imports, notations and flags do to a scope, and to whoever imports it in turn.

use super::entity::Entity;
use super::library::Library;
use super::module::{Action, Entry, Export, Module, ModuleId, Step, Time};
use super::names::{NAME_WORK, Scope};
use super::notation::Effect;
use crate::front::rocq::syntax::tree::{Filter, Flag, Import, Locality, Opaque, ScopeChange};

impl Scope {
    fn export(&mut self, action: Action) {
        let time = self.tick();
        self.top_mut().own.actions.push((time, action));
    }

    pub fn apply(&mut self, effect: Effect, locality: Locality) {
        self.count_passes(1);
        self.top_mut().settings.notations.apply(&effect);
        if locality != Locality::Local {
            self.export(Action::Notation(effect));
        }
    }

    pub fn set_flag(&mut self, flag: Flag, on: bool, locality: Locality) {
        self.top_mut().settings.set(flag, on);
        if locality == Locality::Exported {
            self.export(Action::Flag(flag, on));
        }
    }

    pub fn import(&mut self, module: ModuleId, how: Import, filter: &Filter) {
        // Apart from the rest of the scope, which the steps change.
        let modules = std::mem::take(&mut self.modules);
        let mut libraries = Vec::new();
        for step in modules.steps(module, filter) {
            self.work += NAME_WORK;
            match step {
                Step::Name(name, entry) => self.bring(name, entry),
                Step::Modules(names) => {
                    self.work += names.modules.len() * NAME_WORK;
                    self.top_mut().visible.add_modules(names);
                }
                Step::Library(library, filter) => {
                    self.bring_library(library, filter);
                    libraries.push(library.clone());
                }
                Step::Notation(effect) => self.apply(effect.clone(), Locality::Local),
                Step::Flag(flag, on) => self.set_flag(flag, on, Locality::Local),
            }
        }
        self.modules = modules;
        libraries
            .iter()
            .for_each(|library| self.show_modules(library));
        match how {
            Import::Import => {}
            Import::Export => self.export(Action::Import(module, filter.clone())),
            Import::Include => self.include(module),
        }
    }

    /// Makes the members of a module, which have been imported, those of the innermost block too.
    fn include(&mut self, module: ModuleId) {
        let Module { names, actions } = self.modules[module].clone();
        let times = names.entities.values().map(|entry| entry.time);
        let times = times.chain(actions.iter().map(|(time, _)| *time));
        let mut times = Vec::from_iter(times);
        times.sort_unstable();
        let start = self.now + 1;
        self.now += times.len();
        let moved = |time: Time| start + times.partition_point(|earlier| *earlier < time);
        let top = self.top_mut();
        top.own.names.add_modules(&names);
        for (name, entry) in names.entities {
            let entry = Entry {
                time: moved(entry.time),
                ..entry
            };
            if entry.export == Export::Hidden {
                top.own.names.entities.entry(name).or_insert(entry);
            } else {
                top.own.names.entities.insert(name, entry);
            }
        }
        top.own.actions.extend(
            actions
                .into_iter()
                .map(|(time, action)| (moved(time), action)),
        );
    }

    fn bring(&mut self, name: &str, entry: Entry) {
        let rival = self.entry(name).map(|rival| rival.entity);
        match (entry.export, rival) {
            (Export::Hidden, Some(_)) => {}
            // Claims can still name it. It is older than any library that has the name.
            (Export::Hidden, None) => {
                let entry = Entry { time: 0, ..entry };
                self.top_mut()
                    .visible
                    .entities
                    .insert(name.to_owned(), entry);
            }
            (Export::Unknown, Some(rival)) if rival != entry.entity && !self.is_confirmed => {
                self.show(name, Entity::Opaque(Opaque::Sealed));
            }
            _ => drop(self.show(name, entry.entity)),
        }
    }

    pub fn import_library(&mut self, library: Library, how: Import, filter: &Filter) {
        self.bring_library(&library, filter.clone());
        self.show_modules(&library);
        if how != Import::Import {
            self.export(Action::Library(library, filter.clone()));
        }
    }

    fn bring_library(&mut self, library: &Library, filter: Filter) {
        let effects = match &library.contents {
            None if self.is_confirmed => return,
            None => vec![Effect::Unread(library.name.clone())],
            Some(contents) => {
                self.work += contents.names.len();
                let open = |scope: &&str| Effect::Scope(ScopeChange::Open, (*scope).to_owned());
                contents.scopes.iter().map(open).collect()
            }
        };
        for effect in effects.into_iter().filter(|_| filter.notations) {
            self.apply(effect, Locality::Local);
        }
        let time = self.tick();
        self.top_mut()
            .settings
            .libraries
            .push((time, library.clone(), filter));
    }

    /// Puts a file of Rocq's that is required, but not imported, before a module of its name.
    pub fn show_file(&mut self, library: &Library) {
        let name = library.name.rsplit('.').next().unwrap_or(&library.name);
        if let Some(module) = self
            .standard_module(name)
            .filter(|_| library.contents.is_some())
        {
            self.top_mut().visible.add_module(name, module);
        }
    }

    /// Puts Rocq's `List`, `Nat` and the like before the user's modules of those names.
    fn show_modules(&mut self, library: &Library) {
        let Some(contents) = &library.contents else {
            return;
        };
        let is_rivalled = |name: &str| {
            self.frames
                .iter()
                .any(|frame| frame.visible.modules.contains_key(name))
        };
        let modules = self.standard.modules.iter();
        let modules = modules.filter(|(name, _)| is_rivalled(name) && contents.has_module(name));
        for (name, module) in Vec::from_iter(modules.map(|(name, all)| (name.clone(), all[0]))) {
            self.top_mut().visible.add_module(&name, module);
        }
    }
}
