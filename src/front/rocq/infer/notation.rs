//! Refuses a numeral or an operator wherever a scope or a notation may give it another meaning.

use super::checker::{Checker, Mode};
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, Error, Result};
use crate::front::rocq::scope::notation::Notations;
use crate::front::rocq::syntax::tree::{Ident, Operator};
use crate::typed::numeral;
use crate::typed::types::{DataId, Type};

fn type_of_scope(scope: &str) -> Option<DataId> {
    let key = scope.strip_suffix("_scope")?;
    let mut all = [
        DataId::NAT,
        DataId::Z,
        DataId::N,
        DataId::POSITIVE,
        DataId::ASCII,
        DataId::STRING,
    ]
    .into_iter();
    all.find(|data| numeral::scope_key(*data) == Some(key))
        .or((key == "list").then_some(DataId::LIST))
}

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
            "Z" => Some("Z_scope"),
            "N" => Some("N_scope"),
            "positive" => Some("positive_scope"),
            "char" => Some("char_scope"),
            "string" => Some("string_scope"),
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
        let is_marked = self
            .mark
            .is_some_and(|mark| type_of_scope(mark).is_some_and(|data| data != DataId::LIST));
        let scope = self
            .notations()
            .foreign_scopes()
            .find(|scope| !matches!(*scope, "string_scope" | "char_scope"));
        scope
            .filter(|scope| self.mode == Mode::Code && !is_marked && type_of_scope(scope).is_none())
    }

    /// The one of these types whose scope comes first here. Only `%` counts in what Rocq never reads.
    pub fn scope_type(&self, among: &[DataId]) -> Option<DataId> {
        let open = self
            .notations()
            .open_scopes()
            .filter(|_| self.mode == Mode::Code);
        let mut types = self.mark.into_iter().chain(open).filter_map(type_of_scope);
        types.find(|data| among.contains(data))
    }

    /// Refuses a term whose type is still open, and so may be that of another scope.
    pub fn check_known(&self, ty: &Type, span: Span) -> Result<()> {
        match self.foreign_scope() {
            Some(scope) if self.unknowns.is_unknown(ty) => Err(self.foreign(scope, span)),
            _ => Ok(()),
        }
    }

    /// Refuses arithmetic on `nat`s that a coercion may have turned into that of another scope.
    pub fn check_uncoerced(&self, span: Span) -> Result<()> {
        let is_in_doubt = self.notations().has_coercion
            && !self.env.scope.is_confirmed
            && self.mode == Mode::Code
            && self.mark != Some("nat_scope");
        let marked = self
            .mark
            .filter(|mark| matches!(*mark, "Z_scope" | "N_scope" | "positive_scope"));
        match marked
            .or(self.notations().foreign_scopes().next())
            .filter(|_| is_in_doubt)
        {
            Some(scope) => Err(self.foreign(scope, span)),
            None => Ok(()),
        }
    }

    fn foreign(&self, scope: &str, span: Span) -> Box<Error> {
        match self.notations().is_unread(scope) {
            true => Construct::UnreadScope(scope.to_owned()).at(span),
            false => Construct::ForeignScope(scope.to_owned()).at(span),
        }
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
            _ => {
                let selected = Vec::from_iter(
                    self.selected
                        .iter()
                        .cloned()
                        .chain(self.mark.map(str::to_owned)),
                );
                self.notations()
                    .check_operator(operator, mark, &selected, span)
            }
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
