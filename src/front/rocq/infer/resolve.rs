//! What a name means at the place where it is used.

use super::checker::{Checker, Local, Mode};
use crate::diagnostic::{Span, most_similar};
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, Error, NameProblem, Result};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::qualified;
use crate::front::rocq::scope::standin;
use crate::front::rocq::syntax::tree::Opaque;
use crate::typed::tree::{Dialect, FunId, Logic, Measure};
use crate::typed::types::{CtorId, DataId, Name, Origin};

/// How many unknown names in a file get a suggestion, each at the cost of a search.
const SUGGESTIONS: usize = 200;

pub enum Resolved {
    Local(Local),
    Global(Entity),
    Measure(Measure),
    Logic(Logic),
}

const CLAIM_WORDS: [(&str, Resolved); 10] = [
    ("sizeX", Resolved::Measure(Measure::SizeX)),
    ("sizeX'", Resolved::Measure(Measure::SizeXForced)),
    ("spine", Resolved::Measure(Measure::Spine)),
    ("constructors", Resolved::Measure(Measure::Constructors)),
    ("depth", Resolved::Measure(Measure::Depth)),
    ("potential", Resolved::Measure(Measure::Potential)),
    ("invariant", Resolved::Measure(Measure::Invariant)),
    ("True", Resolved::Logic(Logic::True)),
    ("False", Resolved::Logic(Logic::False)),
    ("not", Resolved::Logic(Logic::Not)),
];

impl Checker<'_> {
    pub fn lookup(&mut self, name: &str, span: Span) -> Result<Resolved> {
        if let Some(local) = self.local(name) {
            return Ok(Resolved::Local(local.clone()));
        }
        self.check_visible(name, span)?;
        let entity = self.global(name);
        if self.mode == Mode::Claim
            && matches!(entity, None | Some(Entity::Opaque(_)))
            && let Some((_, word)) = CLAIM_WORDS.into_iter().find(|(word, _)| *word == name)
        {
            return Ok(word);
        }
        match entity {
            Some(Entity::Section(position)) => {
                self.section_variable(position, span).map(Resolved::Local)
            }
            Some(Entity::Member(member)) => self.member(member, span).map(Resolved::Local),
            Some(entity) => match self.carrier(entity) {
                Some(carrier) => self.section_variable(carrier, span).map(Resolved::Local),
                None => self.usable(entity, name, span).map(Resolved::Global),
            },
            None => Err(self.unknown(name, span)),
        }
    }

    /// Refuses a name of a program that a library hides, or may hide. Rocq never reads a claim or
    /// a call, so there a name keeps the meaning that we know.
    pub fn check_visible(&self, name: &str, span: Span) -> Result<()> {
        let is_rocqs = self.mode == Mode::Code && self.program.dialect == Dialect::Rocq;
        let hider = is_rocqs.then(|| self.env.scope.hider(name)).flatten();
        match (hider, self.env.scope.lookup(name)) {
            // These have a message of their own.
            (None, _) | (_, Some(Entity::Opaque(_))) => Ok(()),
            (Some(_), None) => Err(NameProblem::Opaque(name.to_owned(), Opaque::Library).at(span)),
            (Some(library), Some(_)) => {
                let (name, library) = (name.to_owned(), library.clone());
                Err(NameProblem::Hidden { name, library }.at(span))
            }
        }
    }

    pub fn global(&self, name: &str) -> Option<Entity> {
        if let Some(printed) = self.printed {
            return printed.get(name).copied();
        }
        if let Some(asked) = self.env.asked.get(name).filter(|_| {
            matches!(self.mode, Mode::Claim | Mode::Value)
                && !self.is_users(self.env.scope.lookup(name))
        }) {
            return Some(*asked);
        }
        let entity = match self.mode {
            Mode::Claim | Mode::Value => self.env.scope.lookup_in_claim(name),
            _ => self.env.scope.lookup(name),
        };
        if self.mode == Mode::Claim
            && let Some(helper) = self.env.helpers.get(name)
            && !self.is_users(entity)
        {
            return Some(Entity::Function(*helper));
        }
        match (self.mode, entity) {
            (Mode::Claim, None | Some(Entity::Calculus(_))) => {
                standin::lookup(name, self.env).or(entity)
            }
            (Mode::Value, None | Some(Entity::Opaque(_))) => self
                .anywhere(name)
                .or(self.env.scope.standard("BinNums", name))
                .or(entity),
            // A library that we do not read may have exported the type.
            (Mode::Code, None)
                if matches!(name, "Z" | "N" | "positive")
                    && self.program.dialect == Dialect::Rocq =>
            {
                self.env.scope.standard("BinNums", name)
            }
            _ => entity,
        }
    }

    /// Whether this is a function, type, constructor or field that the user has defined.
    pub fn is_users(&self, entity: Option<Entity>) -> bool {
        let name = match entity {
            Some(Entity::Function(id)) => &self.program.functions[id.0].name,
            Some(Entity::Data(data)) => &self.program.data[data.0].name,
            Some(Entity::Ctor(ctor) | Entity::Field(ctor, _)) => {
                &self.program.data[ctor.data.0].name
            }
            _ => return false,
        };
        name.origin == Origin::User
    }

    /// On the command line, a name need not say which module it is in.
    fn anywhere(&self, text: &str) -> Option<Entity> {
        let fits = |name: &Name| {
            name.origin == Origin::User && (name.base == text || qualified(name) == text)
        };
        let function = self
            .program
            .functions
            .iter()
            .rposition(|function| fits(&function.name));
        function.map(|at| Entity::Function(FunId(at))).or_else(|| {
            self.program
                .data
                .iter()
                .enumerate()
                .rev()
                .find_map(|(id, data)| {
                    let index = data.ctors.iter().position(|ctor| fits(&ctor.name))?;
                    Some(Entity::Ctor(DataId(id).ctor(index)))
                })
        })
    }

    /// Refuses what was skipped or has failed.
    pub fn usable(&self, entity: Entity, name: &str, span: Span) -> Result<Entity> {
        let is_calculus = self.program.dialect == Dialect::Explicit && self.mode != Mode::Prelude;
        match entity {
            Entity::Opaque(opaque) => Err(NameProblem::Opaque(name.to_owned(), opaque).at(span)),
            // We do not know its implicit arguments, so Rocq is asked about its user too.
            _ if self.mode == Mode::Code && self.env.is_printed(entity) => {
                Err(NameProblem::Opaque(name.to_owned(), Opaque::Library).at(span))
            }
            Entity::Let(_) => Err(NameProblem::NotA("a type or a constructor").at(span)),
            Entity::Class(_) | Entity::Member(_) | Entity::Bundle(..) => {
                Err(NameProblem::Opaque(name.to_owned(), Opaque::Class).at(span))
            }
            Entity::Function(id)
                if self.mode == Mode::Code
                    && self.is_foreign(entity)
                    && self.program.functions[id.0].name.origin == Origin::Derived
                    && !self.reads_decisions() =>
            {
                Err(NameProblem::Opaque(name.to_owned(), Opaque::Library).at(span))
            }
            Entity::Decision(_) | Entity::Witness(_) => {
                Err(NameProblem::Opaque(name.to_owned(), Opaque::Proposition).at(span))
            }
            Entity::Failed(failure) => {
                let root = self.env.failures[failure].root.unwrap_or(failure);
                let cause = self.env.failures[root].diagnostic.clone();
                Err(NameProblem::Failed {
                    name: name.to_owned(),
                    root,
                    cause,
                }
                .at(span))
            }
            Entity::Function(id)
                if self.mode == Mode::Code
                    && self.program.dialect == Dialect::Explicit
                    && self.program.functions[id.0].name.origin == Origin::Rocq =>
            {
                Err(Construct::LibraryInCalculus.at(span))
            }
            Entity::Data(data) | Entity::Ctor(CtorId { data, .. })
                if is_calculus && (DataId::STRING..=DataId::ASCII).contains(&data) =>
            {
                Err(Construct::NumberInCalculus.at(span))
            }
            Entity::Prim(prim) if is_calculus && prim.is_foreign() => {
                Err(Construct::NumberInCalculus.at(span))
            }
            entity => Ok(entity),
        }
    }

    pub fn unknown(&self, name: &str, span: Span) -> Box<Error> {
        if let Some((module, _)) = name.split_once('.')
            && matches!(
                module,
                "Z" | "N" | "Pos" | "String" | "Ascii" | "Vector" | "Fin"
            )
            && self
                .env
                .scope
                .module(module)
                .is_none_or(|module| self.env.scope.is_standard(module))
        {
            return NameProblem::Opaque(name.to_owned(), Opaque::Library).at(span);
        }
        let words = CLAIM_WORDS
            .into_iter()
            .map(|(word, _)| word)
            .filter(|_| self.mode == Mode::Claim);
        let candidates = self
            .local_names()
            .chain(words)
            .chain(self.env.scope.visible_names());
        let worthwhile = self.env.failures.len() < SUGGESTIONS;
        let similar = worthwhile.then(|| most_similar(name, candidates)).flatten();
        NameProblem::Unknown {
            name: name.to_owned(),
            similar,
        }
        .at(span)
    }
}
