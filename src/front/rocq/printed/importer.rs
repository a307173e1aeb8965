//! The state of reading printed definitions into a program.

use super::globals::{Global, Globals};
use super::term::{Class, Value};
use crate::diagnostic::{FileId, Span};
use crate::front::development::Development;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::over_limit;
use crate::front::rocq::error::{At, Error, Result};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::Env;
use crate::typed::foreign::Quoted;
use crate::typed::tree::{Item, Program};
use crate::typed::types::{Name, Origin};
use std::collections::HashMap;
use std::rc::Rc;

/// A constant or a type, with its static arguments.
pub type Key = (Vec<String>, Vec<Quoted>);

/// What lasts from one definition to the next.
pub struct Printed {
    pub globals: Rc<Globals>,
    pub(super) imported: HashMap<Key, Result<Entity>>,
    pub(super) classes: HashMap<Vec<String>, Class>,
    /// Each entry of the givens as a term.
    pub(super) givens: HashMap<usize, Value>,
    /// The types and comparisons that are found in bundles, by the way to them.
    pub(super) members: HashMap<Vec<usize>, (usize, Entity)>,
    /// What each name in the surface trees that we make stands for.
    pub(super) names: HashMap<String, Entity>,
    pub(super) locals: usize,
}

impl Printed {
    pub fn new(globals: Globals) -> Printed {
        Printed {
            globals: Rc::new(globals),
            imported: HashMap::new(),
            classes: HashMap::new(),
            givens: HashMap::new(),
            members: HashMap::new(),
            names: HashMap::new(),
            locals: 0,
        }
    }
}

pub struct Importer<'a> {
    pub program: &'a mut Program,
    pub env: &'a mut Env,
    pub items: &'a mut Vec<Item>,
    pub development: &'a mut Development,
    pub printed: &'a mut Printed,
    /// The logical path of each of the user's files, and how many modules of a name stand for that.
    pub files: HashMap<FileId, (Vec<String>, usize)>,
    /// The module in which new definitions stand, as we name it and as Rocq does.
    pub modules: Vec<String>,
    pub place: Vec<String>,
    /// The user's definition for whose sake all this is read.
    pub span: Span,
    /// How many definitions and terms are being read inside one another.
    pub depth: usize,
}

/// What a global turns out to be.
pub enum Outcome {
    Read(Entity),
    /// A proposition or a proof.
    Logical,
    /// A bundle, a type of bundles, or a type that depends on one.
    Static,
}

impl Importer<'_> {
    pub(super) fn refuse(&self, construct: Construct) -> Box<Error> {
        construct.at(self.span)
    }

    pub(super) fn global(&self, name: &str) -> Result<Rc<Global>> {
        self.printed
            .globals
            .get(name)
            .ok_or_else(|| self.refuse(Construct::Unprinted(name.to_owned())))
    }

    pub(super) fn is_users(&self, global: &Global) -> bool {
        self.files
            .values()
            .any(|(file, _)| global.path.starts_with(file))
    }

    /// Runs something that may call itself, within the limits.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        const DEEPEST: usize = 2 * crate::typed::limits::TERM_DEPTH;
        self.env.spend(1, self.span)?;
        if self.depth == DEEPEST {
            return Err(over_limit("levels of nesting", DEEPEST, self.span));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// The name of a global here. One that the user declares in this module has its own, and any
    /// other gets one that nothing has or will have.
    pub(super) fn name_for(&self, global: &Global, statics: &[Quoted]) -> Name {
        let named = |base: String| Name {
            modules: self.modules.clone(),
            base,
            origin: Origin::User,
        };
        let is_free = |name: &Name| {
            let path = [&self.place[..], std::slice::from_ref(&name.base)].concat();
            let is_own = path == global.path && self.env.declaring.contains(&name.base);
            !self.program.foreign.contains_key(name)
                && (is_own || self.printed.globals.at(&path).is_none())
        };
        let instance = statics
            .iter()
            .rev()
            .find_map(first_constant)
            .map(|instance| format!("_{instance}"));
        let stem = global.base().to_owned() + &instance.unwrap_or_default();
        let qualified = global
            .path
            .iter()
            .rev()
            .nth(1)
            .map(|module| format!("{module}_{stem}"));
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let mut candidates = [stem.clone()]
            .into_iter()
            .chain(qualified)
            .chain(numbered)
            .map(named);
        candidates.find(is_free).expect("there is no end of names")
    }
}

fn first_constant(quoted: &Quoted) -> Option<&String> {
    match quoted {
        Quoted::Constant(path) => path.last(),
        Quoted::Apply(head, _) => first_constant(head),
        _ => None,
    }
}
