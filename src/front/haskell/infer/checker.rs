//! The state of inference within one top-level definition, and the look-up of names.

use super::term::{Local, LocalId};
use super::ty::Ty;
use super::world::{LIBRARY, World};
use crate::diagnostic::Span;
use crate::front::haskell::error::{Problem, Result};
use crate::front::haskell::scope::fixity;
use crate::front::haskell::scope::table::{DefId, Entity, Space};
use crate::front::haskell::syntax::tree::{Fixity, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Local(LocalId),
    Def(DefId),
}

/// A local function, with the first variable that is bound inside it and all that it mentions.
pub struct Inner {
    pub def: DefId,
    pub first: LocalId,
    pub mentioned: Vec<Bound>,
}

pub struct Checker<'w> {
    pub world: &'w mut World,
    pub module: usize,
    pub is_claim: bool,
    /// The innermost is last.
    pub scope: Vec<(String, Bound)>,
    pub type_scope: Vec<(String, Ty)>,
    /// The local names that have been used, in order.
    pub mentioned: Vec<Bound>,
    pub inner: Vec<Inner>,
    /// The definition being checked.
    pub owner: Option<DefId>,
}

impl<'w> Checker<'w> {
    pub fn new(world: &'w mut World, module: usize) -> Checker<'w> {
        world.types.level = 0;
        Checker {
            world,
            module,
            is_claim: false,
            scope: Vec::new(),
            type_scope: Vec::new(),
            mentioned: Vec::new(),
            inner: Vec::new(),
            owner: None,
        }
    }

    pub fn for_claims(world: &'w mut World, module: usize) -> Checker<'w> {
        Checker {
            is_claim: true,
            ..Checker::new(world, module)
        }
    }

    pub fn local(&self, name: &Name) -> Option<Bound> {
        self.scope
            .iter()
            .rfind(|(own, _)| name.qualifier.is_none() && *own == name.text)
            .map(|(_, bound)| *bound)
    }

    pub fn bind(&mut self, name: &str, ty: Ty) -> LocalId {
        let local = self.hidden(name, ty);
        self.scope.push((name.to_owned(), Bound::Local(local)));
        local
    }

    /// A variable that no name of the user's means.
    pub fn hidden(&mut self, name: &str, ty: Ty) -> LocalId {
        self.world.locals.push(Local {
            name: name.to_owned(),
            ty,
            uses: 0,
        });
        LocalId(self.world.locals.len() - 1)
    }

    pub fn global(&self, space: Space, name: &Name) -> Result<Entity> {
        let found = match self.is_claim || self.module == LIBRARY {
            true => self.world.lookup_in_claim(self.module, space, name)?,
            false => self.world.lookup(self.module, space, name)?,
        };
        match found {
            Some(Entity::Refused(index)) => Err(match &self.world.refusals[index] {
                error if matches!(error.problem, Problem::Library(..)) => {
                    error.problem.clone().at(name.span)
                }
                error => Box::new(error.clone()),
            }),
            Some(entity) => Ok(entity),
            None => Err(self.world.unknown(
                self.module,
                space,
                name,
                &Vec::from_iter(self.scope.iter().map(|(name, _)| name.as_str())),
            )),
        }
    }

    pub fn fixity(&self, name: &Name) -> Fixity {
        let entity = self
            .global(Space::Value, name)
            .ok()
            .filter(|_| self.local(name).is_none());
        entity
            .and_then(|entity| self.world.fixities.get(&entity).copied())
            .unwrap_or(fixity::DEFAULT)
    }

    pub fn unify(&mut self, expected: &Ty, found: &Ty, span: Span) -> Result<()> {
        if self.world.types.unify(expected, found) {
            return Ok(());
        }
        self.world
            .resolve(expected, span)
            .and(self.world.resolve(found, span))?;
        Err(Problem::Mismatch {
            expected: self.world.show(expected),
            found: self.world.show(found),
        }
        .at(span))
    }

    /// The parameter and the result of what has to be a function.
    pub fn split(&mut self, ty: &Ty, span: Span) -> Result<(Ty, Ty)> {
        let parts = [(); 2].map(|()| self.world.types.unknown());
        self.unify(&Ty::Arrow.on(parts.clone()), ty, span)?;
        Ok(parts.into())
    }

    /// Works out what each local function captures, which includes what those that it uses do.
    pub fn settle_captures(&mut self) {
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            for Inner {
                def,
                first,
                mentioned,
            } in &self.inner
            {
                let needed = mentioned.iter().flat_map(|bound| match bound {
                    Bound::Local(local) => vec![*local],
                    Bound::Def(other) => {
                        Vec::from_iter(self.world.def(*other).captures.iter().copied())
                    }
                });
                for local in Vec::from_iter(needed.filter(|local| local < first)) {
                    is_changed |= self.world.defs[def.0].captures.insert(local);
                }
            }
        }
        self.inner.clear();
    }
}
