//! `Arguments`: which type arguments are implicit, and the scopes of the others.

use super::loader::{Loader, Role};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::{Signature, inferred_passing, passing_of};
use crate::front::rocq::scope::names::{Block, Settings};
use crate::front::rocq::scope::notation::Effect;
use crate::front::rocq::syntax::tree::{Arguments, Brackets, Flag, Ident, Implicits, Locality};
use crate::typed::types::{Origin, Passing};

impl Loader<'_> {
    pub fn arguments(
        &mut self,
        Arguments {
            name,
            implicits,
            keys,
        }: Arguments,
        locality: Locality,
    ) {
        let Some(entity) = self.env.scope.lookup(&name.text) else {
            return;
        };
        self.argument_scopes(entity, &keys);
        let Some(signature) = Signature::of(entity, &self.program, &self.env) else {
            return;
        };
        let old: Vec<_> = signature
            .type_params
            .iter()
            .map(|param| param.passing)
            .collect();
        let supplied = self.env.supplied(entity);
        let supplied_types = supplied
            .iter()
            .filter(|&&at| self.env.section[at].ty.is_none())
            .count();
        let mut automatic = Settings::default();
        automatic.set(Flag::ImplicitArguments, true);
        let none = Default::default();
        let mut new = old.clone();
        for (index, &place) in signature.places.iter().enumerate().skip(supplied_types) {
            let (declared, settings) = match &implicits {
                Implicits::Unchanged => return,
                Implicits::Automatic => (None, &automatic),
                Implicits::Listed(listed) => (
                    listed.get((index + place).saturating_sub(supplied.len())),
                    &none,
                ),
            };
            let declared = declared.copied().map_or(Passing::Explicit, passing_of);
            new[index] = inferred_passing(
                declared,
                index,
                &signature.params[place..],
                &signature.result,
                settings,
            );
        }
        let is_implicit = |brackets: &&Brackets| **brackets != Brackets::Round;
        let types = new
            .iter()
            .skip(supplied_types)
            .filter(|passing| **passing != Passing::Explicit);
        let has_implicit_value = matches!(&implicits, Implicits::Listed(listed) if listed.iter().filter(is_implicit).count() > types.count());
        let is_in_section = matches!(self.env.scope.top().block, Block::Section(_));
        let is_local =
            locality == Locality::Local || is_in_section && locality == Locality::Default;
        let is_in_block = self.env.scope.frames.len() > 1;
        let is_rocqs_changed = new != old && self.origin(entity) == Origin::Rocq;
        if has_implicit_value || is_rocqs_changed || is_local && !is_in_block {
            self.env.unsettled.insert(entity);
        }
        if is_local && is_in_block {
            self.env.scope.top_mut().undo.push((entity, old));
        }
        self.set_passing(entity, new);
    }

    fn argument_scopes(&mut self, entity: Entity, keys: &[Ident]) {
        for key in keys {
            // From Rocq 8.19 on, `%_key` selects the scope for one level only.
            let scope = self
                .env
                .scope
                .settings()
                .notations
                .scope_of(key.text.trim_start_matches('_'));
            self.env
                .argument_scopes
                .entry(entity)
                .or_default()
                .push(scope.clone());
            self.env
                .scope
                .apply(Effect::Selectable(scope), Locality::Default);
        }
    }

    /// Takes back the `Arguments` that last only as long as the innermost block.
    pub fn undo_local_arguments(&mut self) {
        let undo = std::mem::take(&mut self.env.scope.top_mut().undo);
        for (entity, passing) in undo.into_iter().rev() {
            self.set_passing(entity, passing);
        }
    }

    fn origin(&self, entity: Entity) -> Origin {
        match entity {
            Entity::Function(id) => self.program.functions[id.0].name.origin,
            Entity::Data(data) => self.program.data[data.0].name.origin,
            Entity::Ctor(ctor) | Entity::Field(ctor, _) => {
                self.program.data[ctor.data.0].name.origin
            }
            _ => Origin::Derived,
        }
    }

    fn set_passing(&mut self, entity: Entity, passing: Vec<Passing>) {
        let origin = self.origin(entity);
        let params = match entity {
            _ if origin != Origin::User
                && (self.file.role != Role::Prelude || origin == Origin::Derived) =>
            {
                self.env.overrides.insert(entity, passing);
                return;
            }
            Entity::Function(id) => &mut self.program.functions[id.0].type_params,
            Entity::Data(data) => &mut self.program.data[data.0].params,
            Entity::Ctor(id) => {
                return self.program.data[id.data.0].ctors[id.index].passing = passing;
            }
            Entity::Field(id, at) => {
                return self.program.data[id.data.0].ctors[id.index].fields[at].passing = passing;
            }
            _ => return,
        };
        params
            .iter_mut()
            .zip(passing)
            .for_each(|(param, passing)| param.passing = passing);
    }
}
