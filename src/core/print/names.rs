//! The names in a printed core. A user's name is kept unless `.lzy` gives it a meaning of its own or
//! a module would hide it where it is needed.

use std::collections::{HashMap, HashSet};

use crate::core::tree::{CtorId, DataId, FunId};

const SPECIAL: [&str; 5] = ["T", "lazy", "force", "tick", "foldr"];
/// The built-in names that the printer writes.
const BUILT_IN: [&str; 13] = [
    "nat", "bool", "unit", "list", "option", "S", "true", "false", "tt", "Some", "None", "negb",
    "xorb",
];
/// Built-in constructors, which a pattern would not take for variables.
const CONSTRUCTORS: [&str; 4] = ["O", "nil", "cons", "pair"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Global {
    Data(DataId),
    Ctor(CtorId),
    Field(DataId, usize),
    Function(FunId),
}

#[derive(Default)]
pub struct Names {
    /// The open modules.
    pub modules: Vec<String>,
    /// Every name of the user's, and whether a local variable could get in its way.
    user: HashMap<String, bool>,
    /// The last component of every name declared so far.
    bases: HashSet<String>,
    paths: HashMap<Global, Vec<String>>,
    declared: HashSet<Vec<String>>,
    /// Those that were found hidden, and so get a name that nothing else has.
    pub hidden: HashSet<Global>,
    /// The local names in scope, each with how many of its variants have been tried.
    locals: HashMap<String, usize>,
    /// Each local name with its stem and that stem's earlier count.
    scope: Vec<(String, String, usize)>,
}

impl Names {
    pub fn new<'a>(user: impl Iterator<Item = (Global, &'a str)>, hidden: HashSet<Global>) -> Self {
        let mut names = Names {
            hidden,
            ..Names::default()
        };
        for (global, name) in user {
            *names.user.entry(name.to_owned()).or_default() |= !matches!(global, Global::Field(..));
        }
        names
    }

    pub fn declare(&mut self, global: Global, wanted: &str, is_users: bool) -> String {
        let mut name = wanted.to_owned();
        if !is_users || SPECIAL.contains(&wanted) || self.hidden.contains(&global) {
            while is_fixed(&name) || self.user.contains_key(&name) || self.bases.contains(&name) {
                name.push('\'');
            }
        }
        let path = [self.modules.as_slice(), std::slice::from_ref(&name)].concat();
        if !matches!(global, Global::Field(..)) {
            self.bases.insert(name.clone());
        }
        self.declared.insert(path.clone());
        self.paths.insert(global, path);
        name
    }

    pub fn global(&mut self, global: Global) -> String {
        let path = &self.paths[&global];
        let pairs = path[..path.len() - 1].iter().zip(&self.modules);
        let shared = pairs.take_while(|(a, b)| a == b).count();
        let rest = &path[shared..];
        let hides = |depth| {
            self.declared
                .contains(&[&self.modules[..depth], rest].concat())
        };
        if (shared + 1..=self.modules.len()).any(hides) {
            self.hidden.insert(global);
        }
        rest.join(".")
    }

    pub fn built_in(&self, name: &str) -> String {
        if self.user.contains_key(name) {
            format!("Datatypes.{name}")
        } else {
            name.to_owned()
        }
    }

    /// A name that hides nothing in scope: `xs`, `xs'`, `xs2`, `xs3`, ...
    pub fn local(&mut self, stem: &str) -> String {
        let tried = self.locals.get(stem).copied().unwrap_or(0);
        let mut count = tried;
        let name = loop {
            let name = match count {
                0 => stem.to_owned(),
                1 => format!("{stem}'"),
                _ => format!("{stem}{count}"),
            };
            count += 1;
            let is_global = self.user.get(&name) == Some(&true) || self.bases.contains(&name);
            if !is_global && !is_fixed(&name) && !self.locals.contains_key(&name) {
                break name;
            }
        };
        self.locals.insert(name.clone(), 1);
        self.locals.insert(stem.to_owned(), count);
        self.scope.push((name.clone(), stem.to_owned(), tried));
        name
    }

    pub fn mark(&self) -> usize {
        self.scope.len()
    }

    /// Ends the scope of the local names made since `mark`.
    pub fn release(&mut self, mark: usize) {
        for (name, stem, tried) in self.scope.drain(mark..).rev() {
            self.locals.remove(&name);
            match tried {
                0 => self.locals.remove(&stem),
                _ => self.locals.insert(stem, tried),
            };
        }
    }
}

fn is_fixed(name: &str) -> bool {
    let keywords = ["fix", "fun"];
    let groups: [&[&str]; 4] = [&SPECIAL, &BUILT_IN, &CONSTRUCTORS, &keywords];
    groups.iter().any(|group| group.contains(&name))
}
