//! Which names are visible: files, modules, sections and `Import`.

use super::entity::Entity;
use super::library::Library;
use super::module::{Action, Entry, Export, Module, ModuleId, Modules, Names, Step, Time};
use super::notation::{Effect, Notations};
use crate::front::rocq::syntax::tree::{
    Filter, Flag, Ident, Import, Locality, Opaque, ScopeChange, Seal,
};
use crate::typed::limits;
use crate::typed::types::{Passing, Type};
use std::collections::{HashMap, HashSet};

/// What lasts until the end of the block in which it is set.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    flags: Vec<Flag>,
    pub notations: Notations,
    pub implicit_types: HashMap<String, Type>,
    /// The imported libraries that we do not read, and the names taken from each.
    libraries: Vec<(Time, Library, Filter)>,
}

impl Settings {
    pub fn has(&self, flag: Flag) -> bool {
        self.flags.contains(&flag)
    }

    pub fn set(&mut self, flag: Flag, on: bool) {
        self.flags.retain(|&other| other != flag);
        self.flags.extend(on.then_some(flag));
    }
}

#[derive(Clone, Debug)]
pub enum Block {
    File,
    Module {
        import: Option<(Import, Filter)>,
        opaque: Option<Opaque>,
        seal: Option<Seal>,
    },
    /// With the number of section variables before it.
    Section(usize),
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub block: Block,
    pub name: Ident,
    pub settings: Settings,
    /// What `Local Arguments` changed, as it was before.
    pub undo: Vec<(Entity, Vec<Passing>)>,
    visible: Names,
    own: Module,
    submodules: HashSet<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    modules: Modules,
    now: Time,
    /// What every file starts with.
    standard: Names,
    /// Names and notations copied or searched since [`Scope::take_work`].
    work: usize,
    /// Rocq will be asked about the reading, so a name that is in doubt is taken at face value.
    pub is_confirmed: bool,
    /// The open blocks of the file being read, outermost first.
    pub frames: Vec<Frame>,
}

/// The work of copying one name, where looking at one notation is 1.
const NAME_WORK: usize = 32;

/// The parts of a full name in Rocq's library that come before the module.
const LIBRARY_PREFIXES: [&str; 8] = [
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
    pub fn top(&self) -> &Frame {
        self.frames.last().expect("a file is open")
    }

    pub fn top_mut(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a file is open")
    }

    pub fn settings(&self) -> &Settings {
        &self.top().settings
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Counts some passes over the notations in force.
    pub fn count_passes(&mut self, passes: usize) {
        self.work += self.frames.last().map_or(0, |frame| {
            (frame.settings.notations.size() + frame.settings.libraries.len()) * passes
        });
    }

    pub fn open(&mut self, block: Block, name: Ident) {
        self.count_passes(1);
        let settings = self
            .frames
            .last()
            .map(|frame| frame.settings.clone())
            .unwrap_or_default();
        let (visible, own, submodules) = Default::default();
        self.frames.push(Frame {
            block,
            name,
            settings,
            undo: Vec::new(),
            visible,
            own,
            submodules,
        });
    }

    /// Closes the innermost block. A section's definitions pass to the block around it.
    pub fn close(&mut self) -> Option<ModuleId> {
        let frame = self.frames.pop()?;
        if let Block::Section(_) = frame.block {
            let outer = self.top_mut();
            outer
                .visible
                .entities
                .extend(frame.own.names.entities.clone());
            outer.own.names.entities.extend(frame.own.names.entities);
            return None;
        }
        let module = self.modules.add(frame.own);
        let Block::Module {
            seal: Some(seal), ..
        } = frame.block
        else {
            return Some(module);
        };
        self.work += self.modules[module].names.entities.len() * NAME_WORK;
        Some(self.modules.seal(module, self.module(&seal.signature.text)))
    }

    /// Makes what is visible now the start of every later file.
    pub fn make_standard(&mut self) {
        self.standard = self
            .frames
            .pop()
            .map(|frame| frame.visible)
            .unwrap_or_default();
    }

    fn tick(&mut self) -> Time {
        self.now += 1;
        self.now
    }

    pub fn define(&mut self, name: &str, entity: Entity) {
        let time = self.show(name, entity);
        let export = Export::Always;
        let entry = Entry {
            entity,
            time,
            export,
        };
        self.top_mut()
            .own
            .names
            .entities
            .insert(name.to_owned(), entry);
    }

    /// Keeps a name that the innermost block has defined from being imported.
    pub fn hide(&mut self, name: &str) {
        if let Some(entry) = self.top_mut().own.names.entities.get_mut(name) {
            entry.export = Export::Hidden;
        }
    }

    /// Gives a name a meaning until the end of the innermost block.
    pub fn show(&mut self, name: &str, entity: Entity) -> Time {
        let (time, export) = (self.tick(), Export::Hidden);
        let entry = Entry {
            entity,
            time,
            export,
        };
        self.top_mut()
            .visible
            .entities
            .insert(name.to_owned(), entry);
        time
    }

    pub fn define_module(&mut self, name: &str, module: ModuleId) {
        let top = self.top_mut();
        top.visible.add_module(name, module);
        top.own.names.add_module(name, module);
        top.submodules.insert(name.to_owned());
    }

    /// Makes a required file known under a name, here and to whoever imports this module.
    pub fn link_module(&mut self, path: &str, module: ModuleId) {
        self.frames[0].visible.add_module(path, module);
        self.frames[0].own.names.add_module(path, module);
    }

    pub fn owns_module(&self, name: &str) -> bool {
        self.top().submodules.contains(name)
    }

    /// What the innermost module has itself defined under a name.
    pub fn own(&self, name: &str) -> Option<Entity> {
        let module = self
            .frames
            .iter()
            .rposition(|frame| !matches!(frame.block, Block::Section(_)))?;
        self.frames[module..]
            .iter()
            .find_map(|frame| Some(frame.own.names.entities.get(name)?.entity))
    }

    /// Why definitions here are skipped, if they are.
    pub fn opaque(&self) -> Option<Opaque> {
        self.frames.iter().find_map(|frame| match frame.block {
            Block::Module { opaque, .. } => opaque,
            _ => None,
        })
    }

    pub fn module_path(&self) -> impl Iterator<Item = String> {
        let modules = self
            .frames
            .iter()
            .filter(|frame| matches!(frame.block, Block::Module { .. }));
        modules.map(|frame| frame.name.text.clone())
    }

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

    fn entry(&self, name: &str) -> Option<&Entry> {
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
