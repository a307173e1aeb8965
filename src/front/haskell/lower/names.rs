//! One Rocq name for each type, constructor and function. Haskell has several name spaces and
//! operators; the output has one space and words.

use crate::front::haskell::infer::ty::Ty;
use crate::front::haskell::infer::world::{Def, LIBRARY, Role, World};
use crate::front::haskell::scope::table::{DataRef, DefId};
use std::collections::{HashMap, HashSet};

const OPERATORS: [(&str, &str); 9] = [
    ("<>", "append"),
    ("++", "append"),
    ("!!", "index"),
    ("==", "eq"),
    ("/=", "ne"),
    ("<", "lt"),
    ("<=", "le"),
    (">", "gt"),
    (">=", "ge"),
];

const SIGNS: &str = "+plus -minus *star /slash <less >greater =equal !bang .dot :colon |bar &and ^hat $dollar %percent @at ?query ~tilde #hash \\backslash";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Def(DefId),
    Data(DataRef),
    Ctor(DataRef, usize),
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    taken: HashSet<String>,
    given: HashMap<Owner, String>,
}

fn is_word(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

fn spelt(name: &str) -> String {
    let sign = |sign: char| {
        SIGNS
            .split(' ')
            .find_map(|entry| entry.strip_prefix(sign))
            .map_or_else(|| format!("u{:x}", u32::from(sign)), str::to_owned)
    };
    match OPERATORS.iter().find(|(operator, _)| *operator == name) {
        Some((_, word)) => (*word).to_owned(),
        None if is_word(name) => name.split(' ').next().unwrap_or(name).to_owned(),
        None => Vec::from_iter(name.chars().map(sign)).join("_"),
    }
}

/// As it is written in front of its arguments.
pub fn prefix(name: &str) -> String {
    if is_word(name) {
        name.split(' ').next().unwrap_or(name).to_owned()
    } else {
        format!("({name})")
    }
}

/// `_List_Int` for `[Int]`.
pub fn suffix<'t>(world: &World, types: impl IntoIterator<Item = &'t Ty>) -> String {
    let word = |leaf: &Ty| {
        if let Ty::Data(data) = leaf {
            format!("_{}", world.data[data.0].name.text)
        } else {
            String::new()
        }
    };
    types
        .into_iter()
        .flat_map(Ty::leaves)
        .take(6)
        .map(word)
        .collect()
}

impl Names {
    /// The source's own definitions choose first.
    pub fn new(world: &World) -> Names {
        let (mut names, main) = (Names::default(), world.modules.len() - 1);
        let data = || {
            world
                .data
                .iter()
                .enumerate()
                .filter(|(_, data)| data.module == main)
        };
        let defs = || {
            world.defs.iter().enumerate().filter(|(_, def)| {
                def.module == main
                    && !matches!(def.role, Role::Local(_) | Role::Derived(_) | Role::Default)
            })
        };
        let mut owners = Vec::from_iter(data().map(|(index, _)| Owner::Data(DataRef(index))));
        owners.extend(data().flat_map(|(index, data)| {
            (0..data.ctors.len()).map(move |ctor| Owner::Ctor(DataRef(index), ctor))
        }));
        owners.extend(defs().map(|(index, _)| Owner::Def(DefId(index))));
        owners
            .into_iter()
            .for_each(|owner| _ = names.of(world, owner));
        names
    }

    /// The first of these that is free, or the first with a number.
    pub fn fresh(&mut self, wanted: &[String]) -> String {
        let mut all = wanted
            .iter()
            .cloned()
            .chain((2..).map(|number| format!("{}_{number}", wanted[0])));
        all.find(|name| self.taken.insert(name.clone()))
            .unwrap_or_default()
    }

    pub fn of(&mut self, world: &World, owner: Owner) -> String {
        if let Some(name) = self.given.get(&owner) {
            return name.clone();
        }
        let (name, module, other) = match owner {
            Owner::Data(data) => (
                spelt(&world.data[data.0].name.text),
                world.data[data.0].module,
                None,
            ),
            Owner::Ctor(data, index) => {
                self.of(world, Owner::Data(data));
                let name = spelt(&world.data[data.0].ctors[index].name.text);
                (
                    name.clone(),
                    world.data[data.0].module,
                    Some(format!("Mk{name}")),
                )
            }
            Owner::Def(id) => (
                self.stem(world, id, world.def(id)),
                world.def(id).module,
                None,
            ),
        };
        let home = if module == LIBRARY {
            "Prelude".to_owned()
        } else {
            world.modules[module].name.replace('.', "_")
        };
        let qualified = (module + 1 != world.modules.len()).then(|| format!("{home}_{name}"));
        let given = self.fresh(&Vec::from_iter(
            [name].into_iter().chain(other).chain(qualified),
        ));
        self.given.insert(owner, given.clone());
        given
    }

    /// A method has its type in its name if its class has other instances.
    fn stem(&mut self, world: &World, id: DefId, def: &Def) -> String {
        let name = spelt(&def.name.text);
        match def.role {
            Role::Local(parent) if parent != id => {
                format!("{}_{name}", self.of(world, Owner::Def(parent)))
            }
            Role::Method(own) | Role::Derived(own)
                if world
                    .instances
                    .iter()
                    .filter(|instance| instance.class == world.instances[own].class)
                    .count()
                    > 1 =>
            {
                name + &suffix(world, &world.instances[own].args)
            }
            _ => name,
        }
    }
}
