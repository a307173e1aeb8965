//! The names that are taken: keywords, constructors, and whatever the generated files define.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Global, Home};

/// Whether a word cannot be an identifier once the library is imported, in some Rocq that we support.
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "Axiom"
            | "CoFixpoint"
            | "Definition"
            | "Fixpoint"
            | "Hypothesis"
            | "Parameter"
            | "Prop"
            | "SProp"
            | "Set"
            | "Theorem"
            | "Type"
            | "Variable"
            | "_"
            | "as"
            | "at"
            | "by"
            | "cofix"
            | "else"
            | "end"
            | "exists"
            | "exists2"
            | "fix"
            | "for"
            | "forall"
            | "fun"
            | "if"
            | "in"
            | "let"
            | "match"
            | "mod"
            | "return"
            | "then"
            | "using"
            | "where"
            | "with"
    )
}

/// The constructors that importing the library brings into scope, Rocq's own among them.
const IMPORTED_CONSTRUCTORS: &str = include_str!("constructors.txt");

/// Every name that the generated files of one program define.
#[derive(Debug)]
pub struct Namespace {
    top: RefCell<Module>,
    constructors: RefCell<FxHashSet<String>>,
    /// The class of the program's givens, and what has been written to take its instance.
    class: RefCell<Option<Global>>,
    instantiated: RefCell<FxHashSet<Global>>,
}

#[derive(Debug, Default)]
struct Module {
    names: FxHashMap<String, Global>,
    modules: FxHashMap<String, Module>,
}

impl Default for Namespace {
    fn default() -> Namespace {
        let imported = IMPORTED_CONSTRUCTORS.split_whitespace().map(str::to_owned);
        Namespace {
            top: RefCell::default(),
            class: RefCell::default(),
            instantiated: RefCell::default(),
            constructors: RefCell::new(imported.collect()),
        }
    }
}

impl Namespace {
    /// Defines `wanted` or, if that is taken, the first free variant of it.
    pub fn define(&self, file: &'static str, modules: &[String], wanted: &str) -> Global {
        let mut top = self.top.borrow_mut();
        let module = modules.iter().fold(&mut *top, |module, name| {
            module.modules.entry(name.clone()).or_default()
        });
        let mut base = wanted.to_owned();
        // Numbering from the module's size finds a free name at once, however many want this one.
        let mut variants = (1..10).chain(module.names.len()..);
        while is_keyword(&base) || module.names.contains_key(&base) {
            base = format!("{wanted}_{}", variants.next().unwrap_or_default());
        }
        let global = Global::new(Home::Generated(file), modules.to_vec(), base.clone());
        module.names.insert(base, global.clone());
        global
    }

    pub fn assume(&self, class: Global) {
        self.class.replace(Some(class));
    }

    pub fn class(&self) -> Option<Global> {
        self.class.borrow().clone()
    }

    pub fn give_instance(&self, name: Global) {
        self.instantiated.borrow_mut().insert(name);
    }

    /// For a name that is being defined again, in a section that is still open.
    pub fn withdraw_instance(&self, name: &Global) {
        self.instantiated.borrow_mut().remove(name);
    }

    pub fn takes_instance(&self, name: &Global) -> bool {
        self.instantiated.borrow().contains(name)
    }

    /// Forgets the names that were private to one file, and gives those that took the instance.
    pub fn forget_private(&self) -> Vec<Global> {
        let is_private = |name: &Global| name.home() == Home::User && name.modules().is_empty();
        self.instantiated
            .borrow_mut()
            .extract_if(is_private)
            .collect()
    }

    /// Keeps pattern variables from being spelt like this constructor.
    pub fn mark_constructor(&self, global: &Global) {
        let base = global.base().to_owned();
        self.constructors.borrow_mut().insert(base);
    }

    pub fn is_constructor(&self, word: &str) -> bool {
        self.constructors.borrow().contains(word)
    }

    /// The generated name with exactly this path.
    pub fn find<'a>(
        &self,
        modules: impl IntoIterator<Item = &'a str>,
        base: &str,
    ) -> Option<Global> {
        let top = self.top.borrow();
        let mut modules = modules.into_iter();
        let module = modules.try_fold(&*top, |module, name| module.modules.get(name))?;
        module.names.get(base).cloned()
    }
}
