//! The user's notations and scopes, tracked so that none is mistaken for a standard one.

use crate::diagnostic::Span;
use crate::front::rocq::error::{At, Error, NameProblem, Result};
use crate::front::rocq::syntax::find_terminals;
use crate::front::rocq::syntax::tree::{Notation, Operator, ScopeChange};
use std::rc::Rc;

/// Scopes that are always in force somewhere in a term, and whose meanings we know.
const STANDARD_SCOPES: [&str; 6] = [
    "nat_scope",
    "list_scope",
    "bool_scope",
    "type_scope",
    "core_scope",
    "function_scope",
];
/// Scopes of Rocq's library that give our operators and numerals no other meaning.
const HARMLESS_SCOPES: [&str; 4] = [
    "program_scope",
    "signature_scope",
    "lazy_bool_scope",
    "equiv_scope",
];
const NUMERIC_SCOPES: [&str; 5] = ["Z_scope", "N_scope", "positive_scope", "Q_scope", "R_scope"];

#[derive(Clone, Debug)]
pub enum Effect {
    Notation(Rc<Notation>),
    Scope(ScopeChange, String),
}

#[derive(Clone, Debug, Default)]
pub struct Notations {
    declared: Vec<Rc<Notation>>,
    /// The latest last.
    open: Vec<String>,
    /// In force for arguments and standard types, whether open or not.
    bound: Vec<String>,
    /// The user's own scopes, all of whose notations we have seen.
    known: Vec<String>,
}

fn add(scopes: &mut Vec<String>, scope: &str) {
    scopes.retain(|other| other != scope);
    scopes.push(scope.to_owned());
}

impl Notations {
    pub fn apply(&mut self, effect: &Effect) {
        match effect {
            Effect::Notation(notation) => {
                self.declared
                    .retain(|old| old.text != notation.text || old.scope != notation.scope);
                self.declared.push(notation.clone());
            }
            Effect::Scope(ScopeChange::Open, scope) => add(&mut self.open, scope),
            Effect::Scope(ScopeChange::Bind, scope) => add(&mut self.bound, scope),
            Effect::Scope(ScopeChange::Declare, scope) => add(&mut self.known, scope),
            Effect::Scope(ScopeChange::Close, scope) => self.open.retain(|other| other != scope),
            Effect::Scope(ScopeChange::Numerals, scope) => {
                self.known.retain(|other| other != scope)
            }
        }
    }

    pub fn size(&self) -> usize {
        self.declared.len() + self.open.len() + self.bound.len() + self.known.len()
    }

    /// The open scope, if any, that may give numerals and arithmetic another meaning.
    pub fn foreign_scope(&self) -> Option<&str> {
        let is_harmless = |scope: &str| {
            STANDARD_SCOPES.contains(&scope)
                || HARMLESS_SCOPES.contains(&scope)
                || self.known.iter().any(|known| known == scope) && !NUMERIC_SCOPES.contains(&scope)
        };
        let above_nat = self
            .open
            .iter()
            .rev()
            .take_while(|scope| *scope != "nat_scope");
        above_nat
            .map(String::as_str)
            .find(|scope| !is_harmless(scope))
    }

    fn in_force(&self) -> impl Iterator<Item = &Notation> {
        self.declared
            .iter()
            .rev()
            .map(Rc::as_ref)
            .filter(|notation| {
                notation.scope.as_ref().is_none_or(|scope| {
                    STANDARD_SCOPES.contains(&scope.as_str())
                        || self.open.contains(scope)
                        || self.bound.contains(scope)
                })
            })
    }

    /// Refuses an operator that the user has redefined. `mark` is the scope that `%` or a type
    /// position selects, where only a notation of that very scope comes first.
    pub fn check_operator(&self, operator: Operator, mark: Option<&str>, span: Span) -> Result<()> {
        let applies = |notation: &&Notation| {
            notation.operator == Some(operator)
                && (mark.is_none() || notation.scope.as_deref() == mark)
        };
        self.in_force()
            .find(applies)
            .map_or(Ok(()), |notation| Err(refusal(notation, span)))
    }

    /// The error for the first notation that `code` appears to use. If the code parsed, only those
    /// count whose use would parse as something else.
    pub fn find_use(&self, code: &str, span: Span, parsed: bool) -> Option<Box<Error>> {
        let mut suspects = self
            .in_force()
            .filter(|notation| notation.operator.is_none() && (notation.ambiguous || !parsed));
        suspects.find_map(|notation| {
            let at = find_terminals(code, &notation.terminals)?;
            let (start, end) = (span.start + at.start as u32, span.start + at.end as u32);
            Some(refusal(notation, Span { start, end, ..span }))
        })
    }
}

fn refusal(notation: &Notation, span: Span) -> Box<Error> {
    NameProblem::Notation {
        text: notation.text.clone(),
        declared: notation.span,
    }
    .at(span)
}
