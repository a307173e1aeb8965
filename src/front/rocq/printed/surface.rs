//! Builds the surface tree for a printed term. All of it has the place of the user's definition.

use super::importer::Importer;
use super::term::{Role, Value};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::syntax::tree::{
    Argument, Binder, Brackets, Ident, Pattern, PatternKind, Reference, Term, TermKind,
};
use crate::typed::types::Type;
use std::rc::Rc;

/// Parts a name from the number that tells it from all others.
const MARK: char = '#';

/// A name as Rocq printed it.
pub fn unmarked(name: &str) -> Option<String> {
    name.split(MARK)
        .next()
        .filter(|name| !matches!(*name, "_" | ""))
        .map(str::to_owned)
}

pub fn member_name(base: &str) -> String {
    format!("{base}{MARK}")
}

/// The name of a variable, or of anything else without arguments.
pub fn name_of(term: &Term) -> Option<&str> {
    match &term.kind {
        TermKind::Name(reference) => Some(&reference.name),
        _ => None,
    }
}

impl Importer<'_> {
    pub(super) fn node(&self, kind: TermKind) -> Term {
        Term {
            kind,
            span: self.span,
            depth: 0,
        }
    }

    pub(super) fn ident(&self, name: &str) -> Ident {
        Ident {
            text: name.to_owned(),
            span: self.span,
        }
    }

    /// A new variable: its name, and the term that stands for it.
    pub(super) fn local(&mut self, name: &str, ty: &Value) -> (String, Value) {
        self.printed.locals += 1;
        let own = format!("{name}{MARK}{}", self.printed.locals);
        (own.clone(), Value::atom(Role::Local(own), ty.clone()))
    }

    pub(super) fn named(&mut self, entity: Entity) -> String {
        let name = format!("{MARK}{entity:?}");
        self.printed.names.insert(name.clone(), entity);
        name
    }

    pub(super) fn is_local(&self, name: &str) -> bool {
        !name.starts_with(MARK) && !name.ends_with(MARK)
    }

    pub(super) fn apply(&self, head: Term, args: Vec<Term>) -> Term {
        match args.is_empty() {
            true => head,
            false => self.node(TermKind::Apply(
                Box::new(head),
                args.into_iter()
                    .map(|value| Argument { name: None, value })
                    .collect(),
            )),
        }
    }

    /// With every type argument.
    pub(super) fn call_of(&self, name: &str, args: Vec<Term>) -> Term {
        self.apply(
            self.node(TermKind::Name(Reference {
                name: name.to_owned(),
                explicit: true,
            })),
            args,
        )
    }

    pub(super) fn entity(&mut self, entity: Entity, args: Vec<Term>) -> Term {
        let name = self.named(entity);
        self.call_of(&name, args)
    }

    pub(super) fn typed(&self, types: Vec<Type>) -> Vec<Term> {
        types
            .into_iter()
            .map(|ty| self.node(TermKind::Typed(ty)))
            .collect()
    }

    pub(super) fn binder(&self, name: &str, ty: TermKind) -> Binder {
        Binder {
            name: self.ident(name),
            brackets: Brackets::Round,
            ty: Some(Rc::new(self.node(ty))),
            pattern: None,
        }
    }

    pub(super) fn pattern(&self, name: &str, explicit: bool, args: Vec<Pattern>) -> Pattern {
        let kind = match name {
            "_" => PatternKind::Wild,
            _ => PatternKind::Apply(
                Reference {
                    name: name.to_owned(),
                    explicit,
                },
                args,
            ),
        };
        Pattern {
            kind,
            span: self.span,
            depth: 0,
        }
    }
}
