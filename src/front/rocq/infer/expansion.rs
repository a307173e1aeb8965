//! Terms that are written in one place and read in another: the meaning of an infix, and the value of
//! a section's `Let`. Each is refused where a name in it has come to mean something else.

use super::checker::{Checker, Local};
use crate::diagnostic::Span;
use crate::front::rocq::error::{At, NameProblem, Result};
use crate::front::rocq::scope::entity::Entity;
use crate::front::rocq::syntax::tree::Term;
use crate::typed::tree::Expr;
use crate::typed::types::Type;

impl Checker<'_> {
    pub fn expanded(
        &mut self,
        declared: Span,
        symbol: Span,
        term: &Term,
        expected: &Type,
    ) -> Result<Expr> {
        let notations = &self.env.scope.settings().notations;
        for (name, meant) in notations
            .meanings(declared)
            .iter()
            .flat_map(|(_, meanings)| meanings.iter())
        {
            // A name that meant nothing is one that a `where` clause is about to define.
            let is_same = match (self.local(name), meant) {
                (Some(Local::Member(_)) | None, None) => true,
                (None, Some(_)) => self.env.scope.lookup(name) == *meant,
                (Some(_), _) => false,
            };
            if !is_same {
                return Err(NameProblem::Shadowed(name.clone()).at(symbol));
            }
        }
        self.check(term, expected)
    }

    /// The value of the `Let` that a name stands for, if it is one.
    pub fn section_let(&mut self, name: &str, span: Span) -> Option<Result<Expr>> {
        let Some(Entity::Let(index)) = self.global(name).filter(|_| self.local(name).is_none())
        else {
            return None;
        };
        let own = &self.env.lets[index];
        let mut meanings = own.meanings.iter();
        Some(
            match meanings
                .find(|(name, meant)| meant.is_some() && self.env.scope.lookup(name) != *meant)
            {
                Some((name, _)) => Err(NameProblem::Shadowed(name.clone()).at(span)),
                None => self.outside_locals(span, |checker| checker.infer(&own.value)),
            },
        )
    }
}
