//! The commands between declarations: variables, abbreviations, notations and scopes.

use super::loader::Loader;
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, NameProblem, Result};
use crate::front::rocq::infer::proposition::is_proposition;
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::{SectionLet, Subject, Weight};
use crate::front::rocq::scope::names::Block;
use crate::front::rocq::scope::notation::{Effect, Meanings};
use crate::front::rocq::scope::standard::is_standard;
use crate::front::rocq::syntax::tree::{
    Binder, Command, Ident, Locality, Notation, Opaque, ScopeChange, Term, TermKind,
};
use crate::typed::types::{Origin, Type};
use std::rc::Rc;

impl Loader<'_> {
    pub fn vernacular(&mut self, command: Command, locality: Locality, span: Span) -> Result<()> {
        match command {
            Command::Variables(names, binders) => self.variables(&names, &binders),
            Command::Parameters(names, binders) => {
                self.parameters(&names, &binders);
                self.keep_local(&names, locality);
            }
            Command::Class(names, class) => {
                if !class.is_some_and(|class| self.class(&class, true)) {
                    self.define_opaque(&names, Opaque::Class);
                }
            }
            Command::Decision(outline) => self.define_opaque(&outline.names, Opaque::Decision),
            Command::Let(name, value, names) => self.section_let(&name, value, &names),
            Command::ImplicitTypes(binders) => self.implicit_types(&binders),
            Command::Opaque(names, opaque) => {
                self.define_opaque(&names, opaque);
                self.keep_local(&names, locality);
            }
            Command::Section(name) => {
                self.open_block(Block::Section(self.env.section.len()), name)?
            }
            Command::Module(module) => self.module(module, span)?,
            Command::End(name) => {
                if self.env.scope.frames.len() == 1 || self.env.scope.top().name.text != name.text {
                    return Err(NameProblem::UnmatchedEnd(name.text).at(name.span));
                }
                self.close_block(span);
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
            Command::Import(how, modules) => {
                modules.iter().for_each(|module| self.import(module, how))
            }
            Command::Load(file) => self.load(&file),
            Command::Undo(word) => {
                let error = Construct::Undo(word.text).at(word.span);
                self.fail_with(Subject::Stray, &error, Weight::Fatal);
            }
            Command::Coercion(name) => {
                self.define_opaque(name.as_slice(), Opaque::Command);
                self.env.scope.apply(Effect::Coercion, locality);
            }
            Command::Flag(flag, on) => self.env.scope.set_flag(flag, on, locality),
            Command::Scope(change, scope) => self
                .env
                .scope
                .apply(Effect::Scope(change, scope.text), locality),
            Command::Bind(scope, types) => self.bind_scope(scope, &types, locality),
            Command::Delimit(scope, key) => self
                .env
                .scope
                .apply(Effect::Key(key.text, scope.text), locality),
            Command::Arguments(arguments) => self.arguments(arguments, locality),
            Command::Abbreviation(name, term) => self.abbreviation(&name, term.as_ref(), locality),
            Command::Malformed(error) => return Err(error.into()),
            Command::Declaration(..) | Command::Other(_) => {}
        }
        Ok(())
    }

    /// At a type of the user's own, the standard meaning of a notation would be a type error.
    fn bind_scope(&mut self, scope: Ident, types: &[Ident], locality: Locality) {
        let is_standard = |ty: &Type| matches!(ty, Type::Data(data, _) if self.program.data[data.0].name.origin == Origin::Rocq);
        let matters = |name: &Ident| match self.env.scope.lookup(&name.text) {
            Some(Entity::Data(data)) => is_standard(&Type::Data(data, Vec::new())),
            Some(Entity::Alias(alias)) => is_standard(&self.env.aliases[alias].ty),
            _ => false,
        };
        if types.iter().any(matters) {
            self.env
                .scope
                .apply(Effect::Scope(ScopeChange::Bind, scope.text), locality);
        }
    }

    pub fn define_opaque(&mut self, names: &[Ident], opaque: Opaque) {
        for name in names {
            match opaque {
                Opaque::SectionLet => drop(self.env.scope.show(&name.text, Entity::Opaque(opaque))),
                _ => self.env.scope.define(&name.text, Entity::Opaque(opaque)),
            }
        }
    }

    pub fn declared_type(&self, binder: &Binder) -> Result<Type> {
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

    fn meanings<'n>(&self, names: impl Iterator<Item = &'n String>) -> Meanings {
        names
            .map(|name| (name.clone(), self.env.scope.lookup(name)))
            .collect()
    }

    pub fn notation(&mut self, mut notation: Notation, locality: Locality) {
        if is_standard(&notation, &self.env.scope) {
            return;
        }
        let is_foreign = self
            .env
            .scope
            .settings()
            .notations
            .foreign_scopes()
            .next()
            .is_some();
        let mut meanings = Meanings::default();
        if let Some(infix) = &mut notation.infix {
            // Under another scope, its numerals and operators may be that scope's.
            infix
                .template
                .take_if(|template| is_foreign && !is_application(&template.term));
            meanings = self.meanings(infix.template.iter().flat_map(|template| &template.names));
        }
        self.env
            .scope
            .apply(Effect::Notation(Rc::new(notation), meanings), locality);
    }

    /// A type is an abbreviation. A value is read anew at each use, as if it were written there.
    fn section_let(&mut self, name: &Ident, value: Term, names: &[Ident]) {
        let entity = if is_proposition(&value, &[], &self.env.scope) {
            Some(Entity::Opaque(Opaque::Proposition))
        } else {
            self.type_abbreviation(name, &value)
        };
        let meanings = self.meanings(
            names
                .iter()
                .map(|used| &used.text)
                .filter(|used| **used != name.text),
        );
        let entity = entity.unwrap_or_else(|| {
            self.env.lets.push(SectionLet { value, meanings });
            Entity::Let(self.env.lets.len() - 1)
        });
        self.env.scope.show(&name.text, entity);
    }

    fn abbreviation(&mut self, name: &Ident, term: Option<&Term>, locality: Locality) {
        let scope = &self.env.scope;
        let entity = match term.map(|term| (term, &term.kind)) {
            Some((_, TermKind::Name(other))) if !other.explicit => {
                let is_hidden = scope.hider(&other.name).is_some();
                scope.lookup(&other.name).filter(|_| !is_hidden)
            }
            Some((term, _)) if is_proposition(term, &[], scope) => {
                Some(Entity::Opaque(Opaque::Proposition))
            }
            Some((term, _)) => self.type_abbreviation(name, term),
            None => None,
        };
        let entity = entity.unwrap_or(Entity::Opaque(Opaque::Abbreviation));
        if locality == Locality::Local || matches!(self.env.scope.top().block, Block::Section(_)) {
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
}

/// Whether a term has nothing but names in it.
fn is_application(term: &Term) -> bool {
    match &term.kind {
        TermKind::Apply(head, arguments) => {
            is_application(head)
                && arguments
                    .iter()
                    .all(|argument| is_application(&argument.value))
        }
        kind => matches!(kind, TermKind::Name(_) | TermKind::Hole),
    }
}
