//! The modules of Haskell's libraries that are known.

use super::table::Space;
use crate::front::haskell::error::Construct;
use crate::front::haskell::syntax::tree::Module;

pub const BASE_TEXT: &str = include_str!("Base.hs");
pub const OVERLOADED_TEXT: &str = include_str!("Overloaded.hs");

/// Whether a module has an instance of a class that `Base.hs` takes for one type.
pub fn needs_overloading(module: &Module) -> bool {
    let written = module.instances.iter().map(|instance| &instance.class.text);
    written
        .chain(&module.derived)
        .any(|class| matches!(class.as_str(), "Num" | "Foldable"))
}

/// Each line has modules and the names that they export. After `!` stands instead why the Prelude's
/// names on that line are not translated.
const EXPORTS: &str = include_str!("exports.txt");

fn lines() -> impl Iterator<Item = (&'static str, impl Iterator<Item = &'static str>)> {
    EXPORTS
        .lines()
        .filter_map(|line| line.split_once(": "))
        .map(|(head, names)| (head, names.split(' ')))
}

pub fn space_of(name: &str) -> Space {
    if name.starts_with(char::is_uppercase) {
        Space::Type
    } else {
        Space::Value
    }
}

/// Empty for any other module. A type or class comes with its members.
pub fn exports(module: &str) -> Vec<&'static str> {
    let has = |head: &str| {
        head.split(' ')
            .any(|own| own == module || module == "Prelude" && own.starts_with('!'))
    };
    lines()
        .filter(|(head, _)| has(head))
        .flat_map(|(_, names)| names)
        .collect()
}

pub fn refused() -> impl Iterator<Item = (&'static str, Construct)> {
    lines()
        .filter(|(head, _)| head.starts_with('!'))
        .flat_map(|(head, names)| {
            let construct = match head {
                "!io" => Construct::Io,
                "!monad" => Construct::Monad,
                "!text" => Construct::Text,

                _ => Construct::Fraction,
            };
            names.map(move |name| (name, construct.clone()))
        })
}
