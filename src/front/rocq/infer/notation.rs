//! Refuses a numeral or an operator wherever a scope or a notation may give it another meaning.

use super::checker::{Checker, Mode};
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, Result};
use crate::front::rocq::scope::notation::Notations;
use crate::front::rocq::syntax::tree::{Ident, Operator};
use crate::typed::types::Type;

impl Checker<'_> {
    /// Reads something under `%key`.
    pub fn scoped<T>(
        &mut self,
        key: &Ident,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mark = match key.text.as_str() {
            "nat" => Some("nat_scope"),
            "list" => Some("list_scope"),
            "bool" => Some("bool_scope"),
            "type" | "core" | "function" => None,
            other => return Err(Construct::ForeignScope(format!("%{other}")).at(key.span)),
        };
        let selected = self.notations().scope_of(&key.text);
        if self.mode == Mode::Code && selected != format!("{}_scope", key.text) {
            return Err(Construct::ForeignScope(selected).at(key.span));
        }
        let outer = self.mark;
        self.mark = mark.or(outer);
        let result = read(self);
        self.mark = outer;
        result
    }

    fn notations(&self) -> &Notations {
        &self.env.scope.settings().notations
    }

    /// The open scope that could make a numeral or operator mean something else. Rocq has checked
    /// the file, so the standard meaning is still right wherever the types demand it.
    pub fn foreign_scope(&self) -> Option<&str> {
        let matters = self.mode == Mode::Code && self.mark != Some("nat_scope");
        self.notations().foreign_scope().filter(|_| matters)
    }

    /// Refuses a term whose type is still open, and so may be that of another scope.
    pub fn check_known(&self, ty: &Type, span: Span) -> Result<()> {
        match self.foreign_scope().map(str::to_owned) {
            Some(scope) if self.unknowns.is_unknown(ty) => {
                Err(match self.notations().is_unread(&scope) {
                    true => Construct::UnreadScope(scope).at(span),
                    false => Construct::ForeignScope(scope).at(span),
                })
            }
            _ => Ok(()),
        }
    }

    /// Refuses arithmetic on `nat`s that a coercion may have turned into that of another scope.
    pub fn check_uncoerced(&mut self, span: Span) -> Result<()> {
        if !self.notations().has_coercion || self.env.scope.is_confirmed {
            return Ok(());
        }
        let any = self.fresh();
        self.check_known(&any, span)
    }

    pub fn check_numeral(&self, ty: &Type, span: Span) -> Result<()> {
        match self.notations().numeral_scope(&self.selected) {
            Some(scope) if self.mode == Mode::Code => {
                Err(Construct::OwnNumerals(scope.to_owned()).at(span))
            }
            _ => self.check_known(ty, span),
        }
    }

    pub fn check_operator(&self, operator: Operator, span: Span) -> Result<()> {
        let home = match operator {
            Operator::Cons | Operator::Append => "list_scope",
            Operator::Andb | Operator::Orb => "bool_scope",
            _ => "nat_scope",
        };
        let mark = self.mark.filter(|mark| *mark == home);
        match self.mode {
            Mode::Value => Ok(()),
            _ => self
                .notations()
                .check_operator(operator, mark, &self.selected, span),
        }
    }

    /// Refuses brackets where `VectorNotations` may have taken them over.
    pub fn check_brackets(&self, ty: &Type, span: Span) -> Result<()> {
        if self.foreign_scope() == Some("vector_scope") {
            self.check_known(ty, span)
        } else {
            Ok(())
        }
    }
}
