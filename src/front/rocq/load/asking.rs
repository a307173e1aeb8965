//! Under `--link`, has Rocq print what we cannot read.

use super::loader::{Kept, Loader, Role};
use crate::diagnostic::{FileId, Span};
use crate::front::development::PragmaPlace;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{Error, Problem, Result};
use crate::front::rocq::printed::globals::Global;
use crate::front::rocq::printed::importer::{Importer, Outcome};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::{Subject, Weight, qualified};
use crate::front::rocq::syntax::tree::{Ident, Opaque, Outline, Pragma};
use crate::typed::types::Origin;
use std::rc::Rc;

impl Loader<'_> {
    /// The logical path of the module at hand. Without an oracle, it is noted that one would help.
    fn place(&mut self) -> Option<Vec<String>> {
        self.development.has_questions = true;
        let file = self
            .printed
            .as_ref()?
            .globals
            .oracle
            .module(&self.file.path.display().to_string())?;
        Some(
            file.into_iter()
                .chain(self.env.scope.module_path())
                .collect(),
        )
    }

    fn global_at(&self, place: &[String], name: &str) -> Option<Rc<Global>> {
        self.printed
            .as_ref()?
            .globals
            .at(&[place, &[name.to_owned()]].concat())
    }

    fn import_global(
        &mut self,
        global: &Rc<Global>,
        place: &[String],
        span: Span,
    ) -> Result<Outcome> {
        let modules = self
            .name(&Ident {
                text: String::new(),
                span,
            })
            .modules;
        let Some(printed) = &mut self.printed else {
            return Ok(Outcome::Logical);
        };
        let module = |file: FileId| {
            Some((
                file,
                (
                    printed.globals.oracle.module(self.sources.name(file))?,
                    usize::from(file != self.main),
                ),
            ))
        };
        let files = (self.main.0..self.sources.count())
            .map(FileId)
            .filter_map(module)
            .collect();
        // Rocq prints a definition as it is after its sections.
        let section = std::mem::take(&mut self.env.section);
        let Loader {
            program,
            env,
            development,
            file,
            ..
        } = self;
        let mut importer = Importer {
            program,
            env,
            items: &mut file.items,
            development,
            printed,
            files,
            modules,
            place: place.to_vec(),
            span,
            depth: 0,
        };
        let outcome = importer.import(global);
        self.env.section = section;
        if let Ok(Outcome::Read(entity)) = outcome
            && !self.env.declaring.is_empty()
        {
            self.env.roots.insert(entity.owner());
        }
        outcome
    }

    /// Reads a declaration from Rocq, and takes its pragmas. `None` if Rocq has no such names.
    pub fn ask_about(
        &mut self,
        outline: &Outline,
        sentence: Span,
        pragmas: &mut Vec<Pragma>,
    ) -> Option<Result<()>> {
        let place = self.place()?;
        // A constructor or a clause may look like the name of a further function.
        let globals = outline
            .names
            .iter()
            .filter_map(|name| Some((name, self.global_at(&place, &name.text)?)));
        let is_here = |(name, _): &(&Ident, Rc<Global>)| {
            name.span == outline.names[0].span
                || self.env.scope.own(&name.text).is_none_or(|own| {
                    matches!(own, Entity::Failed(_) | Entity::Opaque(_) | Entity::Data(_))
                })
        };
        let globals = Vec::from_iter(globals.filter(is_here));
        globals.first()?;
        self.env.declaring = Vec::from_iter(globals.iter().map(|(name, _)| name.text.clone()));
        let members = Vec::from_iter(globals.iter().flat_map(|(_, global)| {
            self.printed
                .iter()
                .flat_map(|printed| printed.globals.members(global))
        }));
        self.env.declaring.extend(members.iter().cloned());
        let outcomes: Result<Vec<Outcome>> = globals
            .iter()
            .map(|(name, global)| self.import_global(global, &place, name.span))
            .collect();
        self.env.declaring.clear();
        let outcomes = match outcomes {
            Ok(outcomes) => outcomes,
            Err(error) => return Some(Err(error)),
        };
        for (index, ((name, _), outcome)) in globals.iter().zip(outcomes).enumerate() {
            let entity = match outcome {
                Outcome::Read(entity) => entity,
                Outcome::Logical => Entity::Opaque(Opaque::Proposition),
                Outcome::Static => Entity::Opaque(Opaque::Class),
            };
            self.env.scope.define(&name.text, entity);
            match entity {
                Entity::Data(data) => self.define_members(data),
                Entity::Function(function) => {
                    let span = if index == 0 { sentence } else { name.span };
                    self.development.pragma_places.push(PragmaPlace {
                        function,
                        span,
                        section: Vec::new(),
                    });
                    let own = pragmas
                        .extract_if(.., |pragma| pragma.span.start < name.span.start)
                        .collect();
                    self.function_pragmas(function, own);
                }
                _ => members
                    .iter()
                    .for_each(|member| self.env.scope.define(member, entity)),
            }
        }
        Some(Ok(()))
    }

    /// Has Rocq say what a name in a claim or on the command line means. Gives whether it has.
    pub fn ask_for_name(&mut self, name: &str, span: Span) -> Result<bool> {
        let is_name = name.split('.').all(|part| {
            part.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && part
                    .chars()
                    .all(|c| c.is_alphanumeric() || "_'".contains(c))
        });
        let Some(place) = self
            .place()
            .filter(|_| is_name && !self.env.asked.contains_key(name))
        else {
            return Ok(false);
        };
        let outer = place.len() - self.env.scope.module_path().count();
        let mut inner = (outer + 1..=place.len())
            .rev()
            .filter_map(|depth| self.global_at(&place[..depth], name));
        let Some(global) = inner.next().or_else(|| self.global_at(&[], name)) else {
            return Ok(false);
        };
        let Outcome::Read(entity) = self.import_global(&global, &place, span)? else {
            return Ok(false);
        };
        self.env.asked.insert(name.to_owned(), entity);
        Ok(true)
    }

    /// `--only` may name a function of a library, or of an instance of a functor.
    pub fn ask_for_chosen(&mut self) {
        let options = self.options;
        for name in options.only.iter().filter(|_| options.is_linked) {
            let suffix = format!(".{name}");
            let is_it = |own: &String| own == name || own.ends_with(&suffix);
            let functions = self.program.functions.iter().map(|function| &function.name);
            let names = functions
                .chain(self.program.data.iter().map(|data| &data.name))
                .chain(self.env.aliases.iter().map(|alias| &alias.name));
            let mut read = names
                .filter(|own| own.origin == Origin::User && !self.program.foreign.contains_key(own))
                .map(qualified);
            let has_failed = self.env.failures.iter().any(|failure| matches!(&failure.subject, Subject::Definitions(names) if names.iter().any(is_it)));
            if read.any(|own| is_it(&own))
                || has_failed
                || self
                    .env
                    .scope
                    .own(name)
                    .is_some_and(|own| !matches!(own, Entity::Opaque(_)))
            {
                continue;
            }
            let start = self.last_import.unwrap_or(Span {
                file: self.main,
                start: 0,
                end: 0,
            });
            if let Err(error) = self.ask_for_name(name, start) {
                self.fail(Subject::Definitions(vec![name.clone()]), &error);
            }
        }
    }

    /// Keeps a sentence of a functor for its instances, and takes its pragmas.
    pub fn keep_for_instances(
        &mut self,
        outline: Option<&Outline>,
        span: Span,
        pragmas: &mut Vec<Pragma>,
    ) {
        if let Some(functor) = self.env.scope.functor().filter(|_| self.options.is_linked) {
            let pragmas = std::mem::take(pragmas);
            self.functors.push(Kept {
                functor: functor.text.clone(),
                outline: outline.cloned(),
                span,
                pragmas,
            });
        }
    }

    /// Reads the members that the module at hand gets from one of the user's functors.
    pub fn instantiate(&mut self, functor: &Ident) {
        let name = functor.text.rsplit('.').next().unwrap_or_default();
        let is_wanted = self.file.role == Role::Main && self.env.scope.opaque().is_none();
        let kept = Vec::from_iter(
            self.functors
                .iter()
                .filter(|kept| is_wanted && kept.functor == name)
                .cloned(),
        );
        if kept.is_empty() || self.place().is_none() {
            return;
        }
        for failure in &mut self.env.failures {
            if matches!(&failure.subject, Subject::Definitions(names) if names.iter().any(|own| own.rsplit('.').next() == Some(name)))
            {
                failure.weight = Weight::Silent;
            }
        }
        for Kept {
            outline,
            span,
            pragmas,
            ..
        } in kept
        {
            let mut pragmas = self.take_structure_pragmas(pragmas);
            let outcome = outline.as_ref().and_then(|outline| {
                let outcome = self
                    .excluded(span)
                    .map(Err)
                    .or_else(|| self.ask_about(outline, span, &mut pragmas))?;
                Some((outline, outcome))
            });
            match outcome {
                Some((outline, Err(error))) => {
                    self.refuse_declaration(outline, &error, false, &mut pragmas)
                }
                Some(_) => {}
                // A signature may hide it.
                None => pragmas.retain(|pragma| pragma.kind.is_err()),
            }
            self.refuse_dangling(pragmas);
        }
    }
}

/// Whether a definition lacks only an instance, which another one may give it.
pub fn lacks_instance(error: &Error) -> bool {
    let mut problem = &error.problem;
    while let Problem::Within(_, inner) = problem {
        problem = inner;
    }
    matches!(problem, Problem::Unsupported(Construct::OpenOperation(_)))
}
