//! Which names are visible: files, modules, sections and `Import`.

use super::entity::Entity;
use super::notation::{Effect, Notations};
use crate::front::rocq::syntax::tree::{Flag, Ident, Import, Opaque};
use crate::typed::types::{Passing, Type};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(usize);

#[derive(Clone, Debug, Default)]
struct Names {
    entities: HashMap<String, Entity>,
    /// A module does not hide an earlier one of its name, only the members that both have.
    modules: HashMap<String, Vec<ModuleId>>,
}

impl Names {
    fn add_module(&mut self, name: &str, module: ModuleId) {
        let known = self.modules.entry(name.to_owned()).or_default();
        known.retain(|&other| other != module);
        known.push(module);
    }

    fn extend(&mut self, other: &Names) {
        self.entities.extend(
            other
                .entities
                .iter()
                .map(|(name, entity)| (name.clone(), *entity)),
        );
        for (name, modules) in &other.modules {
            modules
                .iter()
                .for_each(|&module| self.add_module(name, module));
        }
    }
}

/// What importing a module brings.
#[derive(Clone, Debug, Default)]
struct Module {
    names: Names,
    exports: Vec<ModuleId>,
    effects: Vec<Effect>,
}

/// What lasts until the end of the block in which it is set.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    flags: Vec<Flag>,
    pub notations: Notations,
    pub implicit_types: HashMap<String, Type>,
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

#[derive(Clone, Copy, Debug)]
pub enum Block {
    File,
    Module {
        import: Option<Import>,
        opaque: Option<Opaque>,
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
    modules: Vec<Module>,
    /// What every file starts with.
    standard: Names,
    /// Names and notations copied or searched since [`Scope::take_work`].
    work: usize,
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
        self.work += self
            .frames
            .last()
            .map_or(0, |frame| frame.settings.notations.size() * passes);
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
            outer.visible.extend(&frame.own.names);
            outer.own.names.extend(&frame.own.names);
            return None;
        }
        self.modules.push(frame.own);
        Some(ModuleId(self.modules.len() - 1))
    }

    /// Makes what is visible now the start of every later file.
    pub fn make_standard(&mut self) {
        self.standard = self
            .frames
            .pop()
            .map(|frame| frame.visible)
            .unwrap_or_default();
    }

    pub fn define(&mut self, name: &str, entity: Entity) {
        self.show(name, entity);
        self.top_mut()
            .own
            .names
            .entities
            .insert(name.to_owned(), entity);
    }

    /// Gives a name a meaning until the end of the innermost block.
    pub fn show(&mut self, name: &str, entity: Entity) {
        self.top_mut()
            .visible
            .entities
            .insert(name.to_owned(), entity);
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
            .find_map(|frame| frame.own.names.entities.get(name).copied())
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

    pub fn apply(&mut self, effect: Effect, local: bool) {
        self.count_passes(1);
        let top = self.top_mut();
        top.settings.notations.apply(&effect);
        top.own.effects.extend((!local).then_some(effect));
    }

    pub fn import(&mut self, module: ModuleId, how: Import) {
        self.bring(module, &mut HashSet::new());
        let top = self.frames.last_mut().expect("a file is open");
        if how != Import::Import {
            top.own.exports.push(module);
        }
        if how == Import::Include {
            top.own.names.extend(&self.modules[module.0].names);
        }
    }

    fn bring(&mut self, module: ModuleId, seen: &mut HashSet<ModuleId>) {
        if !seen.insert(module) {
            return;
        }
        for export in self.modules[module.0].exports.clone() {
            self.bring(export, seen);
        }
        let (module, top) = (
            &self.modules[module.0],
            self.frames.last_mut().expect("a file is open"),
        );
        self.work += (1 + module.names.entities.len() + module.names.modules.len()) * NAME_WORK
            + module.effects.len() * (module.effects.len() + top.settings.notations.size());
        top.visible.extend(&module.names);
        module
            .effects
            .iter()
            .for_each(|effect| top.settings.notations.apply(effect));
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
        for part in path.split('.').take(crate::typed::limits::BLOCK_DEPTH) {
            let prefix = &path[..start + part.len()];
            let inside = found
                .iter()
                .flat_map(|id: &ModuleId| members(&self.modules[id.0].names, part));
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

    pub fn module(&self, path: &str) -> Option<ModuleId> {
        self.modules_at(path).first().copied()
    }

    pub fn lookup(&self, name: &str) -> Option<Entity> {
        let Some((path, base)) = name.rsplit_once('.') else {
            return self
                .layers()
                .find_map(|names| names.entities.get(name).copied());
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
            .map(|id| &self.modules[id.0]);
        open.chain(closed)
            .find_map(|module| module.names.entities.get(base).copied())
    }

    /// A member of one of Rocq's own modules, whatever the user has defined.
    pub fn standard(&self, module: &str, name: &str) -> Option<Entity> {
        self.modules[self.standard_module(module)?.0]
            .names
            .entities
            .get(name)
            .copied()
    }

    pub fn visible_names(&self) -> impl Iterator<Item = &str> {
        self.layers()
            .flat_map(|names| names.entities.keys())
            .map(String::as_str)
    }
}
