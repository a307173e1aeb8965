//! Adds functions and types to the program, or records why they cannot be added.

use super::asking::lacks_instance;
use super::loader::Loader;
use super::loader::Role;
use crate::diagnostic::Span;
use crate::front::development::PragmaPlace;
use crate::front::options::Excluded;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, Error, NameProblem, Problem, Result};
use crate::front::rocq::infer::checker::Checker;
use crate::front::rocq::infer::data::type_params;
use crate::front::rocq::infer::proposition::declares_proposition;
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::{Subject, Weight, qualified};
use crate::front::rocq::syntax;
use crate::front::rocq::syntax::tree::{
    Declaration, Definition, Ident, Inductive, Opaque, Outline, Pragma, Refused,
};
use crate::typed::termination;
use crate::typed::tree::{FunId, Item};
use crate::typed::types::Origin;
use crate::typed::types::{DataDecl, DataId};
use std::collections::HashSet;

impl Loader<'_> {
    /// Takes from `pragmas` those that belong to the declaration.
    pub fn declaration(
        &mut self,
        outline: &Outline,
        parsed: std::result::Result<Declaration, syntax::Error>,
        (code, span): (&str, Span),
        pragmas: &mut Vec<Pragma>,
    ) {
        // A type is in scope while it is checked, so a failure must replace its name for certain.
        let types = match &parsed {
            Ok(Declaration::Types { types, .. }) => types.as_slice(),
            _ => &[],
        };
        let names = || {
            outline
                .names
                .iter()
                .chain(&outline.members)
                .chain(types.iter().map(|ty| &ty.name))
        };
        if let Some(opaque) = self
            .env
            .scope
            .opaque()
            .or(self.file.is_loading.then_some(Opaque::Loaded))
        {
            return names()
                .for_each(|name| self.env.scope.define(&name.text, Entity::Opaque(opaque)));
        }
        let place = outline.names.first().map_or(span, |name| name.span);
        let first = self.program.functions.len();
        let is_misread = outline
            .names
            .iter()
            .any(|name| self.options.misread.contains(&self.name(name)));
        let outcome = match (self.obstacle(code, span, parsed.is_ok()), &parsed) {
            (Some(error), _) => Err(error),
            (None, Err(error)) => Err(error.clone().into()),
            (None, Ok(_)) if is_misread => Err(Construct::Unprinted(
                outline
                    .names
                    .first()
                    .map(|name| name.text.clone())
                    .unwrap_or_default(),
            )
            .at(place)),
            (None, Ok(declaration)) if pragmas.is_empty() && self.declare_static(declaration) => {
                return;
            }
            (None, Ok(declaration)) => {
                let outcome = match self.lift(declaration) {
                    Some(rest) => rest.and_then(|rest| self.declare(&rest, place, pragmas)),
                    None => self.declare(declaration, place, pragmas),
                };
                self.end_lifted();
                outcome
            }
        };
        let Err(mut error) = outcome else {
            return self.note_pragma_places(first, span);
        };
        if matches!(error.problem, Problem::Unsupported(Construct::Foreign(_))) {
            error = self.obstacle(code, span, false).unwrap_or(error);
        }
        let mut is_proposition = !self.env.is_exhausted()
            && declares_proposition(parsed.as_ref().ok(), outline, &self.env.scope);
        // What a required file declares is asked about only when it is needed.
        let is_wanted = self.options.is_linked
            && (self.file.role == Role::Main || !pragmas.is_empty())
            && self.excluded(span).is_none();
        let is_in_doubt = !is_proposition || parsed.is_err() || self.printed.is_some();
        match (is_wanted && is_in_doubt && !self.env.is_exhausted())
            .then(|| self.ask_about(outline, span, pragmas))
            .flatten()
        {
            Some(Ok(())) => return,
            Some(Err(cause)) => (error, is_proposition) = (cause, false),
            None => {}
        }
        if is_proposition {
            return names().for_each(|name| {
                self.env
                    .scope
                    .define(&name.text, Entity::Opaque(Opaque::Proposition))
            });
        }
        let outline = Outline {
            members: names().cloned().collect(),
            ..outline.clone()
        };
        self.refuse_declaration(
            &outline,
            &error,
            matches!(parsed, Ok(Declaration::Refused(Refused::Tactics))),
            pragmas,
        );
    }

    /// One that is made by tactics, or only lacks an instance, is skipped unless it has claims.
    pub fn refuse_declaration(
        &mut self,
        outline: &Outline,
        error: &Error,
        is_by_tactics: bool,
        pragmas: &mut Vec<Pragma>,
    ) {
        let names = outline.names.iter().map(|name| qualified(&self.name(name)));
        let entity = self.fail(Subject::Definitions(names.collect()), error);
        if let Some(failure) = self.env.failures.last_mut()
            && failure.weight == Weight::Error
            && pragmas.is_empty()
            && (is_by_tactics || lacks_instance(error))
        {
            failure.weight = Weight::Warning;
        }
        // Its claims cannot be checked, but a malformed pragma is an error of its own.
        pragmas.retain(|pragma| pragma.kind.is_err());
        outline
            .names
            .iter()
            .chain(&outline.members)
            .for_each(|name| self.env.scope.define(&name.text, entity));
    }

    /// For the functions from `first` on, which one sentence has declared.
    fn note_pragma_places(&mut self, first: usize, sentence: Span) {
        let functions = self.program.functions.iter().enumerate().skip(first);
        for (index, function) in
            functions.filter(|(_, function)| function.name.origin == Origin::User)
        {
            let place = if index == first {
                sentence
            } else {
                function.span
            };
            let section = self
                .env
                .section
                .iter()
                .map(|variable| (variable.name.clone(), variable.declared));
            self.development.pragma_places.push(PragmaPlace {
                function: FunId(index),
                span: place,
                section: section.collect(),
            });
        }
    }

    /// Why a declaration is refused whatever it says: the caller excludes it, a file before it could
    /// not be loaded, or it uses a notation.
    fn obstacle(&self, code: &str, span: Span, parsed: bool) -> Option<Box<Error>> {
        let unloaded = || {
            self.file.unloaded.clone().map(|reason| {
                Box::new(Error {
                    span,
                    problem: Problem::Given(reason),
                })
            })
        };
        self.excluded(span).or_else(unloaded).or_else(|| {
            self.env
                .scope
                .settings()
                .notations
                .find_use(code, span, parsed)
        })
    }

    pub fn excluded(&self, span: Span) -> Option<Box<Error>> {
        let is_inside = |Excluded { place, .. }: &&Excluded| {
            self.sources.name(place.file) == self.sources.name(span.file)
                && (span.start..=span.end).contains(&place.start)
        };
        let excluded = self.options.excluded.iter().find(is_inside)?;
        Some(Box::new(Error {
            span,
            problem: Problem::Given(excluded.reason.clone()),
        }))
    }

    fn declare(
        &mut self,
        declaration: &Declaration,
        span: Span,
        pragmas: &mut Vec<Pragma>,
    ) -> Result<()> {
        match declaration {
            Declaration::Definition(definition) if self.checker().is_alias(definition) => {
                self.declare_alias(definition)
            }
            Declaration::Definition(definition) => {
                self.declare_functions(std::slice::from_ref(definition), false, pragmas)
            }
            Declaration::Fixpoint(definitions) => {
                self.declare_functions(definitions, true, pragmas)
            }
            Declaration::Equations(definition) => {
                let id = FunId(self.program.functions.len());
                self.declare_functions(std::slice::from_ref(definition), true, pragmas)?;
                self.development.compiled.push(id);
                Ok(())
            }
            Declaration::Types { recursive, types } => self.declare_types(types, *recursive),
            Declaration::Refused(refused) => Err(Construct::Refused(*refused).at(span)),
        }
    }

    /// Declares a record that is a bundle, or skips an instance of one. Gives whether it is either.
    fn declare_static(&mut self, declaration: &Declaration) -> bool {
        match declaration {
            Declaration::Types { types, .. } => {
                matches!(&types[..], [record] if self.class(record, false))
            }
            Declaration::Definition(definition) if self.checker().is_instance(definition) => {
                self.env
                    .scope
                    .define(&definition.name.text, Entity::Opaque(Opaque::Class));
                true
            }
            _ => false,
        }
    }

    pub fn checker(&self) -> Checker<'_> {
        Checker::new(&self.program, &self.env, self.mode())
    }

    /// Refuses a name that the module has already given to something that is translated.
    fn check_new<'n>(&self, names: impl Iterator<Item = &'n Ident>) -> Result<()> {
        let mut seen = HashSet::new();
        for name in names {
            self.env.count_name(name.span)?;
            if let Some(Entity::Calculus(_)) = self.env.scope.lookup(&name.text) {
                return Err(NameProblem::Reserved(name.text.clone()).at(name.span));
            }
            let is_taken = !matches!(
                self.env.scope.own(&name.text),
                None | Some(Entity::Opaque(_) | Entity::Failed(_))
            );
            if is_taken || !seen.insert(&name.text) {
                return Err(NameProblem::Duplicate(name.text.clone()).at(name.span));
            }
        }
        Ok(())
    }

    fn declare_alias(&mut self, definition: &Definition) -> Result<()> {
        self.check_new([&definition.name].into_iter())?;
        let (mut alias, captured) = self.checker().alias(
            &definition.binders,
            &definition.body,
            self.name(&definition.name),
        )?;
        alias.span = Some(definition.name.span);
        self.file.items.push(Item::Alias {
            span: definition.name.span,
            name: alias.name.clone(),
            params: alias.params.clone(),
            ty: alias.ty.clone(),
        });
        let entity = self.env.add_alias(alias, &captured);
        self.env.scope.define(&definition.name.text, entity);
        Ok(())
    }

    fn declare_functions(
        &mut self,
        definitions: &[Definition],
        is_fixpoint: bool,
        pragmas: &mut Vec<Pragma>,
    ) -> Result<()> {
        self.check_new(definitions.iter().map(|definition| &definition.name))?;
        let names = definitions
            .iter()
            .map(|definition| self.name(&definition.name))
            .collect();
        let mut group = self.checker().functions(definitions, names, is_fixpoint)?;
        let first = self.program.functions.len();
        let cycles = termination::add_functions(
            &mut self.program,
            std::mem::take(&mut group.functions),
            group.measure.take(),
        )?;
        self.file
            .items
            .extend(cycles.into_iter().map(Item::Functions));
        for (index, definition) in definitions.iter().enumerate() {
            self.note_foreign_function(FunId(first + index), definition, &group);
        }
        let together = Vec::from_iter((first..first + definitions.len()).map(FunId));
        self.development
            .together
            .extend(Some(together).filter(|all| all.len() > 1));
        for (index, definition) in definitions.iter().enumerate() {
            let entity = Entity::Function(FunId(first + index));
            self.env.record_captured(entity, &group.captured);
            self.env.scope.define(&definition.name.text, entity);
        }
        let mut start = 0;
        for (index, definition) in definitions.iter().enumerate() {
            let above = start..definition.name.span.start;
            let own = pragmas
                .extract_if(.., |pragma| above.contains(&pragma.span.start))
                .collect();
            self.function_pragmas(FunId(first + index), own);
            start = definition.body.span.end;
        }
        Ok(())
    }

    fn declare_types(&mut self, types: &[Inductive], is_recursive: bool) -> Result<()> {
        self.check_new(types.iter().flat_map(|inductive| {
            let ctors = inductive.constructors.iter();
            let fields = ctors
                .clone()
                .filter(|_| inductive.is_record)
                .flat_map(|ctor| &ctor.binders);
            [&inductive.name]
                .into_iter()
                .chain(ctors.map(|ctor| &ctor.name))
                .chain(fields.map(|field| &field.name))
        }))?;
        let first = self.program.data.len();
        let group: Vec<_> = (first..first + types.len()).map(DataId).collect();
        let (declarations, captured) = self
            .check_types(types, &group, is_recursive)
            .inspect_err(|_| self.program.data.truncate(first))?;
        self.program.data.splice(first.., declarations);
        for &id in &group {
            self.env.record_captured(Entity::Data(id), &captured);
            self.note_foreign_data(id, &captured);
            self.define_members(id);
        }
        crate::typed::standin::declare(&group, &mut self.program, &mut self.env.standins);
        for id in &group {
            self.env
                .record_captured(Entity::Data(self.env.standins[id]), &captured);
        }
        self.file.items.push(Item::Data(group));
        Ok(())
    }

    pub fn define_members(&mut self, id: DataId) {
        let data = &self.program.data[id.0];
        for (index, ctor) in data.ctors.iter().enumerate() {
            self.env
                .scope
                .define(&ctor.name.base, Entity::Ctor(id.ctor(index)));
            for (at, field) in ctor.fields.iter().enumerate().filter(|_| data.is_record) {
                field.name.iter().for_each(|name| {
                    self.env
                        .scope
                        .define(name, Entity::Field(id.ctor(index), at))
                });
            }
        }
    }

    /// The types are in scope, still without constructors, while their fields are read.
    fn check_types(
        &mut self,
        types: &[Inductive],
        group: &[DataId],
        is_recursive: bool,
    ) -> Result<(Vec<DataDecl>, Vec<usize>)> {
        for (inductive, &id) in types.iter().zip(group) {
            self.program.data.push(DataDecl {
                name: self.name(&inductive.name),
                span: inductive.name.span,
                params: type_params(&inductive.binders)?,
                ctors: Vec::new(),
                is_record: inductive.is_record,
                group: group.to_vec(),
                approximates: None,
            });
            self.env
                .scope
                .define(&inductive.name.text, Entity::Data(id));
        }
        let mut checker = self.checker();
        checker.declaring = group;
        checker.inductives(types, is_recursive)
    }
}
