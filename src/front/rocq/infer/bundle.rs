//! Bundles and the like: the arguments that the user's constants take and ours do not, and the members
//! that ours take in their place.

use super::checker::{Checker, Local, Mode};
use super::proposition::is_proposition;
use super::shape::spine;
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::Error;
use crate::front::rocq::error::{At, Result};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::scope::env::entity_name;
use crate::front::rocq::syntax::tree::{Argument, Ident, Reference, Term, TermKind};
use crate::front::rocq::syntax::tree::{Definition, Opaque};

impl Checker<'_> {
    /// What a term that is only a name means, unless that is local.
    pub fn entity_of(&self, term: &Term) -> Option<Entity> {
        match &term.kind {
            TermKind::Name(Reference { name, .. }) if self.local(name).is_none() => {
                self.global(name)
            }
            _ => None,
        }
    }

    /// `bundle.(member) args` as `member bundle args`.
    pub fn unprojected(&self, term: &Term) -> Option<Term> {
        let (
            Term {
                kind: TermKind::Project(bundle, Ident { text, span }),
                ..
            },
            args,
        ) = spine(term)
        else {
            return None;
        };
        let head = Term {
            kind: TermKind::Name(Reference {
                name: text.clone(),
                explicit: false,
            }),
            span: *span,
            depth: 1,
        };
        matches!(
            self.global(text),
            Some(Entity::Member(_) | Entity::Class(_))
        )
        .then(|| {
            let first = Argument {
                name: None,
                value: (**bundle).clone(),
            };
            Term {
                kind: TermKind::Apply(Box::new(head), [&[first], args].concat()),
                ..*term
            }
        })
    }

    /// Notes the bundles among the arguments of `head`, and gives the arguments that ours takes too.
    pub fn without_statics<'t>(&mut self, head: &Term, args: &'t [Argument]) -> Vec<&'t Argument> {
        let is_member = matches!(self.entity_of(head), Some(Entity::Member(_)));
        let is_foreign = self.takes_statics(head);
        let is_own = self.is_being_declared(head);
        let mut lifted = self
            .env
            .lifted_from
            .filter(|_| is_own)
            .unwrap_or(usize::MAX);
        self.named_bundles.clear();
        let mut kept = Vec::new();
        for arg in args {
            let is_logical = || {
                self.local_names_head(&arg.value).is_none()
                    && is_proposition(&arg.value, &[], &self.env.scope)
            };
            match self.entity_of(&arg.value) {
                Some(Entity::Bundle(start, end)) => self.named_bundles.push(start..end),
                Some(Entity::Section(at)) if at >= lifted && kept.is_empty() => lifted = at + 1,
                _ if is_member
                    && (matches!(arg.value.kind, TermKind::Hole) || self.is_type(&arg.value)) => {}
                _ if is_foreign && is_logical() => {}
                _ => kept.push(arg),
            }
        }
        kept
    }

    fn local_names_head(&self, term: &Term) -> Option<&Local> {
        match &spine(term).0.kind {
            TermKind::Name(reference) => self.local(&reference.name),
            _ => None,
        }
    }

    fn is_being_declared(&self, head: &Term) -> bool {
        matches!(self.local_names_head(head), Some(Local::Member(_)))
            || matches!(self.entity_of(head), Some(Entity::Data(data)) if self.declaring.contains(&data))
    }

    /// Whether Rocq has it with parameters that ours has not.
    pub fn takes_statics(&self, head: &Term) -> bool {
        let is_foreign = match self.entity_of(head) {
            Some(Entity::Member(_)) => true,
            Some(entity) => self.is_foreign(entity),
            None => false,
        };
        is_foreign || self.env.lifted_from.is_some() && self.is_being_declared(head)
    }

    pub fn is_foreign(&self, entity: Entity) -> bool {
        self.mode != Mode::Printed
            && entity_name(entity.owner(), self.program)
                .is_some_and(|name| self.program.foreign.contains_key(&name))
    }

    /// The section variables that a use of a definition does not write.
    pub fn supplied(&self, entity: Entity, span: Span) -> Result<Vec<usize>> {
        match self.env.supplied_by(entity, &self.named_bundles) {
            (_, Some(member)) if self.mode == Mode::Code => Err(self.no_instance(member, span)),
            (supplied, _) => Ok(supplied),
        }
    }

    pub fn member(&mut self, member: usize, span: Span) -> Result<Local> {
        let position = self.env.member(member, &self.named_bundles);
        self.section_variable(
            position.ok_or_else(|| self.no_instance(member, span))?,
            span,
        )
    }

    fn no_instance(&self, member: usize, span: Span) -> Box<Error> {
        Construct::Instance(self.env.members[member].0.base.clone()).at(span)
    }

    /// The leading binders of the declaration that it takes whether it uses them or not.
    pub fn lifted(&self) -> impl Iterator<Item = usize> {
        let all = self
            .env
            .lifted_from
            .filter(|_| self.mode == Mode::Code)
            .map_or(0..0, |first| first..self.env.section.len());
        all.filter(|at| self.env.section[*at].source.member().is_none())
    }

    pub fn is_instance(&self, definition: &Definition) -> bool {
        let is_of_class = |name: &str| {
            matches!(
                self.global(name),
                Some(Entity::Class(_) | Entity::Member(_) | Entity::Opaque(Opaque::Class))
            )
        };
        match (&definition.result, &spine(&definition.body).0.kind) {
            (Some(result), _) => matches!(self.entity_of(spine(result).0), Some(Entity::Class(_))),
            (None, TermKind::Record(fields)) => {
                fields.iter().any(|(name, _)| is_of_class(&name.text))
            }
            (None, TermKind::Name(head)) => self
                .env
                .classes
                .iter()
                .any(|class| Some(class.constructor.as_str()) == head.name.rsplit('.').next()),
            _ => false,
        }
    }

    /// The type that a bundle is coerced to.
    pub fn carrier(&self, entity: Entity) -> Option<usize> {
        let Entity::Bundle(start, end) = entity else {
            return None;
        };
        (start..end).find(|at| self.env.section[*at].ty.is_none())
    }
}
