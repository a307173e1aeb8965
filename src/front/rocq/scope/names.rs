//! The open files, modules and sections, and the names that each defines.

use super::entity::Entity;
use super::library::Library;
use super::module::{Entry, Export, Module, ModuleId, Modules, Names, Time};
use super::notation::Notations;
use crate::front::rocq::syntax::tree::{Filter, Flag, Ident, Import, Opaque, Seal};
use crate::typed::types::{Passing, Type};
use std::collections::{HashMap, HashSet};

/// What lasts until the end of the block in which it is set.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    flags: Vec<Flag>,
    pub notations: Notations,
    pub implicit_types: HashMap<String, Type>,
    /// The imported libraries that we do not read, and the names taken from each.
    pub(super) libraries: Vec<(Time, Library, Filter)>,
}

impl Settings {
    pub fn is_extended(&self) -> bool {
        self.notations.size() > 0 || !self.libraries.is_empty()
    }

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
    pub(super) visible: Names,
    pub(super) own: Module,
    submodules: HashSet<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub(super) modules: Modules,
    pub(super) now: Time,
    /// What every file starts with.
    pub(super) standard: Names,
    /// Names and notations copied or searched since [`Scope::take_work`].
    pub(super) work: usize,
    /// Rocq will be asked about the reading, so a name that is in doubt is taken at face value.
    pub is_confirmed: bool,
    /// The open blocks of the file being read, outermost first.
    pub frames: Vec<Frame>,
}

/// The work of copying one name, where looking at one notation is 1.
pub(super) const NAME_WORK: usize = 32;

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

    pub(super) fn tick(&mut self) -> Time {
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

    /// The functor whose own sentences are being read.
    pub fn functor(&self) -> Option<&Ident> {
        let module = self
            .frames
            .iter()
            .rfind(|frame| !matches!(frame.block, Block::Section(_)))?;
        matches!(
            module.block,
            Block::Module {
                opaque: Some(Opaque::Functor),
                ..
            }
        )
        .then_some(&module.name)
    }

    pub fn module_path(&self) -> impl Iterator<Item = String> {
        let modules = self
            .frames
            .iter()
            .filter(|frame| matches!(frame.block, Block::Module { .. }));
        modules.map(|frame| frame.name.text.clone())
    }
}
