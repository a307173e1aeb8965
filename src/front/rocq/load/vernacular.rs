//! The commands that shape the scope: sections, modules, imports, `Arguments` and notations.

use super::loader::{Loader, Role};
use crate::front::rocq::error::{At, NameProblem, Result, over_limit};
use crate::front::rocq::infer::proposition::is_proposition;
use crate::front::rocq::infer::type_term::binds_type;
use crate::front::rocq::scope::builtin;
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::{
    SectionVariable, Signature, Subject, Weight, inferred_passing, passing_of, qualified,
};
use crate::front::rocq::scope::names::Block;
use crate::front::rocq::scope::notation::Effect;
use crate::front::rocq::scope::standard::is_standard;
use crate::front::rocq::syntax::tree::{
    Arguments, Binder, Command, Flag, Ident, Implicits, Import, Module, Notation, Opaque,
    ScopeChange, Term, TermKind,
};
use crate::typed::limits;
use crate::typed::types::{Origin, Passing, Type};
use std::rc::Rc;

impl Loader<'_> {
    pub fn vernacular(&mut self, command: Command, local: bool) -> Result<()> {
        match command {
            Command::Variables(names, binders) => self.variables(&names, &binders),
            Command::ImplicitTypes(binders) => self.implicit_types(&binders),
            Command::Opaque(names, opaque) => self.define_opaque(&names, opaque),
            Command::Section(name) => {
                self.open_block(Block::Section(self.env.section.len()), name)?
            }
            Command::Module(module) => self.module(module)?,
            Command::End(name) => {
                if self.env.scope.frames.len() == 1 || self.env.scope.top().name.text != name.text {
                    return Err(NameProblem::UnmatchedEnd(name.text).at(name.span));
                }
                self.close_block();
            }
            Command::Require {
                from,
                import,
                names,
            } => {
                names
                    .iter()
                    .for_each(|name| self.require(from.as_ref(), name, import));
            }
            Command::Import(how, names) => {
                names.iter().for_each(|name| self.import(&name.text, how))
            }
            Command::Flag(flag, on) => self.env.scope.top_mut().settings.set(flag, on),
            Command::Scope(change, scope) => self
                .env
                .scope
                .apply(Effect::Scope(change, scope.text), local),
            Command::Arguments(arguments) => self.arguments(arguments, local),
            Command::Abbreviation(name, term) => self.abbreviation(&name, term.as_ref(), local),
            Command::Malformed(error) => return Err(error.into()),
            Command::Declaration(..) | Command::Other(_) => {}
        }
        Ok(())
    }

    fn define_opaque(&mut self, names: &[Ident], opaque: Opaque) {
        for name in names {
            match opaque {
                Opaque::SectionLet => self.env.scope.show(&name.text, Entity::Opaque(opaque)),
                _ => self.env.scope.define(&name.text, Entity::Opaque(opaque)),
            }
        }
    }

    fn variables(&mut self, names: &[Ident], binders: &[Binder]) {
        if !matches!(self.env.scope.top().block, Block::Section(_))
            || self.env.scope.opaque().is_some()
        {
            return self.define_opaque(names, Opaque::Axiom);
        }
        for binder in binders {
            let entity = match binder.ty.as_deref() {
                Some(ty) if is_proposition(ty, &[], &self.env.scope) => {
                    Entity::Opaque(Opaque::Proposition)
                }
                _ => self.variable(binder).unwrap_or_else(|error| {
                    let failed = self.fail(Subject::Stray, &error);
                    self.env
                        .failures
                        .last_mut()
                        .into_iter()
                        .for_each(|failure| failure.weight = Weight::Silent);
                    failed
                }),
            };
            self.env.scope.show(&binder.name.text, entity);
        }
        for name in names
            .iter()
            .filter(|name| binders.iter().all(|binder| binder.name.text != name.text))
        {
            self.env
                .scope
                .show(&name.text, Entity::Opaque(Opaque::Axiom));
        }
    }

    fn variable(&mut self, binder: &Binder) -> Result<Entity> {
        let Ident { text: name, span } = binder.name.clone();
        if self.env.section.len() >= limits::WIDTH {
            return Err(over_limit("section variables", limits::WIDTH, span));
        }
        let ty = if binds_type(binder, &[]) {
            None
        } else {
            Some(self.declared_type(binder)?)
        };
        self.env.section.push(SectionVariable {
            name,
            declared: span,
            brackets: binder.brackets,
            ty,
        });
        Ok(Entity::Section(self.env.section.len() - 1))
    }

    fn declared_type(&self, binder: &Binder) -> Result<Type> {
        let mut checker = self.checker();
        let ty = checker.binder_type(binder)?;
        checker.settle_declared(&ty, binder.name.span)
    }

    fn implicit_types(&mut self, binders: &[Binder]) {
        for binder in binders {
            let ty = self.declared_type(binder);
            let types = &mut self.env.scope.top_mut().settings.implicit_types;
            match ty {
                Ok(ty) => types.insert(binder.name.text.clone(), ty),
                Err(_) => types.remove(&binder.name.text),
            };
        }
    }

    fn open_block(&mut self, block: Block, name: Ident) -> Result<()> {
        if self.env.scope.frames.len() > limits::BLOCK_DEPTH {
            return Err(over_limit(
                "modules and sections inside each other",
                limits::BLOCK_DEPTH,
                name.span,
            ));
        }
        self.env.scope.open(block, name);
        Ok(())
    }

    pub fn close_block(&mut self) {
        self.retry_pragmas();
        for (entity, passing) in std::mem::take(&mut self.env.scope.top_mut().undo)
            .into_iter()
            .rev()
        {
            self.set_passing(entity, passing);
        }
        let (block, name) = (
            self.env.scope.top().block,
            self.env.scope.top().name.text.clone(),
        );
        match (block, self.env.scope.close()) {
            (Block::Section(outer), _) => self.env.section.truncate(outer),
            (Block::Module { import, .. }, Some(module)) => {
                self.env.scope.define_module(&name, module);
                import
                    .into_iter()
                    .for_each(|how| self.env.scope.import(module, how));
            }
            _ => {}
        }
    }

    fn module(
        &mut self,
        Module {
            name,
            import,
            opaque,
            parts,
        }: Module,
    ) -> Result<()> {
        if opaque == Some(Opaque::Functor)
            && parts.is_none()
            && self.file.role == Role::Main
            && self.env.scope.opaque().is_none()
        {
            let subject = Subject::Definitions(vec![qualified(&self.name(&name))]);
            self.fail(
                subject,
                &crate::front::rocq::construct::Construct::Functor.at(name.span),
            );
            self.env
                .failures
                .last_mut()
                .into_iter()
                .for_each(|failure| failure.weight = Weight::Warning);
        }
        if self.file.role == Role::Main && self.env.scope.frames.len() == 1 {
            self.make_room_for(&name.text);
        }
        let is_repeated = self.env.scope.owns_module(&name.text);
        self.open_block(Block::Module { import, opaque }, name.clone())?;
        if self.file.role == Role::Prelude {
            for (member, entity) in builtin::members(&name.text, &self.program.data) {
                self.env.scope.define(member, entity);
            }
        }
        if let Some(parts) = parts {
            parts
                .iter()
                .for_each(|part| self.import(&part.text, Import::Include));
            self.close_block();
        }
        if is_repeated {
            Err(NameProblem::Duplicate(name.text).at(name.span))
        } else {
            Ok(())
        }
    }

    pub fn import(&mut self, path: &str, how: Import) {
        if let Some(module) = self.env.scope.module(path) {
            return self.env.scope.import(module, how);
        }
        let library = path.rsplit('.').next().unwrap_or(path);
        builtin::hidden_by(library)
            .for_each(|name| self.env.scope.show(name, Entity::Opaque(Opaque::Library)));
        self.open_library_scope(library, how);
    }

    pub fn open_library_scope(&mut self, library: &str, how: Import) {
        if let Some(scope) = builtin::opened_by(library) {
            self.env.scope.apply(
                Effect::Scope(ScopeChange::Open, scope.to_owned()),
                how == Import::Import,
            );
        }
    }

    pub fn notation(&mut self, notation: Notation, local: bool) {
        if !is_standard(&notation, &self.env.scope) {
            self.env
                .scope
                .apply(Effect::Notation(Rc::new(notation)), local);
        }
    }

    fn abbreviation(&mut self, name: &Ident, term: Option<&Term>, local: bool) {
        let scope = &self.env.scope;
        let entity = match term.map(|term| (term, &term.kind)) {
            Some((_, TermKind::Name(other))) if !other.explicit => scope.lookup(&other.name),
            Some((term, _)) if is_proposition(term, &[], scope) => {
                Some(Entity::Opaque(Opaque::Proposition))
            }
            Some((term, _)) => self.type_abbreviation(name, term),
            None => None,
        };
        let entity = entity.unwrap_or(Entity::Opaque(Opaque::Abbreviation));
        if local || matches!(self.env.scope.top().block, Block::Section(_)) {
            self.env.scope.show(&name.text, entity);
        } else {
            self.env.scope.define(&name.text, entity);
        }
    }

    fn type_abbreviation(&mut self, name: &Ident, term: &Term) -> Option<Entity> {
        let checker = Some(self.checker()).filter(|checker| checker.is_type(term))?;
        let (alias, captured) = checker.alias(&[], term, self.name(name)).ok()?;
        Some(self.env.add_alias(alias, &captured))
    }

    fn arguments(
        &mut self,
        Arguments {
            name,
            implicits,
            scopes,
        }: Arguments,
        local: bool,
    ) {
        let Some(entity) = self.env.scope.lookup(&name.text) else {
            return;
        };
        let Some(signature) = Signature::of(entity, &self.program, &self.env) else {
            return;
        };
        if signature.params.iter().any(Type::is_flat) {
            scopes.into_iter().for_each(|scope| {
                self.env
                    .scope
                    .apply(Effect::Scope(ScopeChange::Bind, scope.text), local)
            });
        }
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
        let mut automatic = crate::front::rocq::scope::names::Settings::default();
        automatic.set(Flag::ImplicitArguments, true);
        let none = Default::default();
        let mut new = old.clone();
        for (index, &place) in signature.places.iter().enumerate().skip(supplied_types) {
            let (declared, settings) = match &implicits {
                Implicits::Unchanged => return,
                Implicits::Automatic => (None, &automatic),
                Implicits::Listed(listed) => (listed.get(index + place - supplied.len()), &none),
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
        if local && self.env.scope.frames.len() > 1 {
            self.env.scope.top_mut().undo.push((entity, old));
        }
        self.set_passing(entity, new);
    }

    fn set_passing(&mut self, entity: Entity, passing: Vec<Passing>) {
        let origin = match entity {
            Entity::Function(id) => self.program.functions[id.0].name.origin,
            Entity::Data(data) => self.program.data[data.0].name.origin,
            Entity::Ctor(ctor) | Entity::Field(ctor, _) => {
                self.program.data[ctor.data.0].name.origin
            }
            _ => Origin::Derived,
        };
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
