//! Qualifies each global as far as its place of use requires.

use std::borrow::Cow;

use crate::gallina::names::Namespace;
use crate::gallina::tree::{Global, Home};

/// A point in a generated file.
pub struct Place<'a> {
    pub names: &'a Namespace,
    pub file: &'static str,
    /// The logical path of the file's folder.
    pub folder: &'a [String],
    /// The modules that are open there.
    pub modules: &'a [String],
}

/// How many of a global's modules are written even where nothing hides it, as in `Tick.ret`.
pub fn least_qualifiers(global: &Global) -> usize {
    match (global.home(), global.modules()) {
        (Home::Generated(_), _) | (_, []) => 0,
        (Home::User, path) => path.len(),
        (Home::Rocq, [.., last]) => usize::from(!imported_from(last).1),
        (Home::Library, [_file, inner @ ..]) => inner.len(),
    }
}

/// The folder of one of Rocq's modules, and whether its names are used without it.
fn imported_from(module: &str) -> (&'static str, bool) {
    match module {
        "Datatypes" | "Logic" | "Specif" | "Peano" => ("Init", true),
        "List" => ("Lists", true),
        "Nat" => ("PeanoNat", false),
        "Bool" => ("Bool", false),
        "BinNums" => ("Numbers", true),
        "Z" => ("BinInt", false),
        "N" => ("BinNat", false),
        "Pos" => ("BinPos", false),
        "Ascii" | "String" => ("Strings", false),
        "ZArith_dec" => ("ZArith", false),
        _ => ("Arith", false),
    }
}

impl Place<'_> {
    /// The shortest name for `global` here; a qualified one if a variable hides its base name.
    pub fn spell<'g>(&self, global: &'g Global) -> Cow<'g, str> {
        let least = least_qualifiers(global).max(usize::from(global.0.hidden));
        let base = global.base();
        // A generated name must be found; any other must not be hidden by one.
        let means_it = |qualifiers: &[&str]| match self.resolve(qualifiers, base) {
            Some(found) => found == *global,
            None => match global.home() {
                Home::Generated(_) => qualifiers.len() > global.modules().len(),
                Home::Rocq | Home::Library | Home::User => true,
            },
        };
        if least == 0 && means_it(&[]) {
            return Cow::Borrowed(base);
        }
        if let (1, [.., module]) = (least, global.modules())
            && means_it(&[module])
        {
            return Cow::Owned([module, ".", base].concat());
        }
        let path = self.full_path(global);
        let suffixes = (least.max(1)..path.len()).map(|length| &path[path.len() - length..]);
        let qualifiers = suffixes.into_iter().find(|suffix| means_it(suffix));
        let parts = qualifiers
            .unwrap_or(&path)
            .iter()
            .flat_map(|part| [*part, "."]);
        Cow::Owned(parts.chain([base]).collect())
    }

    fn full_path<'p>(&'p self, global: &'p Global) -> Vec<&'p str> {
        let modules = global.modules().iter().map(String::as_str);
        let mut path = Vec::with_capacity(modules.len() + 3);
        match (global.home(), global.modules()) {
            (Home::Generated(file), _) => {
                path.extend(self.folder.iter().map(String::as_str));
                path.push(file);
            }
            (Home::Library, _) => path.push("DemandGen"),
            (Home::Rocq, [module]) => path.push(imported_from(module).0),
            (Home::Rocq | Home::User, _) => {}
        }
        path.extend(modules);
        path
    }

    /// The generated name that `qualifiers.base` would mean here, looking from the innermost open
    /// module outwards. What other files define in those modules is not in scope.
    fn resolve(&self, qualifiers: &[&str], base: &str) -> Option<Global> {
        let here = Home::Generated(self.file);
        (0..=self.modules.len()).rev().find_map(|depth| {
            let open = self.modules[..depth].iter().map(String::as_str);
            let found = self
                .names
                .find(open.chain(qualifiers.iter().copied()), base);
            found.filter(|found| depth == 0 || found.home() == here)
        })
    }
}
