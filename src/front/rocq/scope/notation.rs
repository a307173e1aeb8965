//! The user's notations and scopes, tracked so that none is mistaken for a standard one.

use super::entity::Entity;
use crate::diagnostic::Span;
use crate::front::rocq::error::{At, Error, NameProblem, Result};
use crate::front::rocq::syntax::find_terminals;
use crate::front::rocq::syntax::tree::{Infix, Notation, Operator, ScopeChange};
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
const HARMLESS_SCOPES: [&str; 9] = [
    "boolean_if_scope",
    "form_scope",
    "fun_scope",
    "pair_scope",
    "ssr_scope",
    "program_scope",
    "signature_scope",
    "lazy_bool_scope",
    "equiv_scope",
];
const NUMERIC_SCOPES: [&str; 5] = ["Z_scope", "N_scope", "positive_scope", "Q_scope", "R_scope"];

/// Names, with what each stood for at some place.
pub type Meanings = Rc<[(String, Option<Entity>)]>;

#[derive(Clone, Debug)]
pub enum Effect {
    /// With the meanings that the names in its template had.
    Notation(Rc<Notation>, Meanings),
    Scope(ScopeChange, String),
    /// A key, and the scope that `%key` selects.
    Key(String, String),
    /// `Arguments` has given this scope to an argument.
    Selectable(String),
    Coercion,
    /// The import of a library that we have not read, which may open any scope.
    Unread(String),
}

#[derive(Clone, Debug, Default)]
pub struct Notations {
    declared: Vec<Rc<Notation>>,
    /// Every infix, the reserved and the redeclared too, since these give later ones their level.
    infixes: Vec<(Rc<Notation>, Meanings)>,
    /// The latest last.
    open: Vec<String>,
    /// In force for arguments and standard types, whether open or not.
    bound: Vec<String>,
    /// In force for some arguments.
    selectable: Vec<String>,
    /// The user's own scopes, all of whose notations we have seen.
    known: Vec<String>,
    /// The scopes in which the user has made numerals other `nat`s.
    numerals: Vec<String>,
    /// The libraries that stand in `open` for whatever they may have opened.
    unread: Vec<String>,
    keys: Vec<(String, String)>,
    /// With a coercion, a term's type no longer shows which scope its notation is from.
    pub has_coercion: bool,
}

fn add(scopes: &mut Vec<String>, scope: &str) {
    scopes.retain(|other| other != scope);
    scopes.push(scope.to_owned());
}

impl Notations {
    pub fn apply(&mut self, effect: &Effect) {
        match effect {
            Effect::Notation(notation, meanings) => {
                if notation.infix.is_some() {
                    self.infixes.retain(|(old, _)| !Rc::ptr_eq(old, notation));
                    self.infixes.push((notation.clone(), meanings.clone()));
                    if notation.is_reserved {
                        return;
                    }
                }
                self.declared
                    .retain(|old| old.text != notation.text || old.scope != notation.scope);
                self.declared.push(notation.clone());
            }
            Effect::Scope(ScopeChange::Open, scope) => add(&mut self.open, scope),
            Effect::Scope(ScopeChange::Bind, scope) => add(&mut self.bound, scope),
            Effect::Scope(ScopeChange::Declare, scope) => add(&mut self.known, scope),
            Effect::Scope(ScopeChange::Close, scope) => self.open.retain(|other| other != scope),
            Effect::Scope(ScopeChange::Numerals { of_nat }, scope) => {
                self.known.retain(|other| other != scope);
                if *of_nat {
                    add(&mut self.numerals, scope);
                }
            }
            Effect::Key(key, scope) => {
                self.keys.retain(|(other, _)| other != key);
                self.keys.push((key.clone(), scope.clone()));
            }
            Effect::Selectable(scope) => add(&mut self.selectable, scope),
            Effect::Coercion => self.has_coercion = true,
            Effect::Unread(library) => {
                add(&mut self.unread, library);
                add(&mut self.open, library);
            }
        }
    }

    pub fn size(&self) -> usize {
        let lists = [
            &self.open,
            &self.bound,
            &self.selectable,
            &self.known,
            &self.numerals,
            &self.unread,
        ];
        self.declared.len()
            + self.infixes.len()
            + self.keys.len()
            + lists.map(Vec::len).iter().sum::<usize>()
    }

    pub fn is_unread(&self, scope: &str) -> bool {
        self.unread.iter().any(|library| library == scope)
    }

    /// The scope that `%key` selects. Rocq's own keys are their scopes' names without `_scope`.
    pub fn scope_of(&self, key: &str) -> String {
        let declared = self.keys.iter().find(|(other, _)| other == key);
        declared.map_or_else(|| format!("{key}_scope"), |(_, scope)| scope.clone())
    }

    /// `selected` are the scopes that `Arguments` gave to the place at hand.
    fn is_in_force(&self, scope: &String, selected: &[String]) -> bool {
        STANDARD_SCOPES.contains(&scope.as_str())
            || [&self.open, &self.bound, selected]
                .iter()
                .any(|scopes| scopes.contains(scope))
    }

    /// The scope in force, if any, in which a numeral is something of the user's own.
    pub fn numeral_scope(&self, selected: &[String]) -> Option<&str> {
        let mut scopes = self.numerals.iter();
        scopes
            .find(|scope| self.is_in_force(scope, selected))
            .map(String::as_str)
    }

    /// The latest first.
    pub fn open_scopes(&self) -> impl Iterator<Item = &str> {
        self.open.iter().rev().map(String::as_str)
    }

    /// The open scopes that may give numerals and arithmetic another meaning than that of `nat`.
    pub fn foreign_scopes(&self) -> impl Iterator<Item = &str> {
        let is_harmless = |scope: &str| {
            STANDARD_SCOPES.contains(&scope)
                || HARMLESS_SCOPES.contains(&scope)
                || self.known.iter().any(|known| known == scope) && !NUMERIC_SCOPES.contains(&scope)
        };
        self.open_scopes()
            .take_while(|scope| *scope != "nat_scope")
            .filter(move |scope| !is_harmless(scope))
    }

    fn in_force(&self, selected: &[String]) -> impl Iterator<Item = &Notation> {
        let declared = self.declared.iter().rev().map(Rc::as_ref);
        declared.filter(|notation| {
            notation
                .scope
                .as_ref()
                .is_none_or(|scope| self.is_in_force(scope, selected))
        })
    }

    /// The infixes, with a template only if `code` may use it and it is certain to be meant: its scope is
    /// in force, and no other scope has its symbol.
    pub fn infixes(&self, code: &str) -> Vec<Infix> {
        let all = self
            .infixes
            .iter()
            .filter_map(|(notation, _)| Some((notation, notation.infix.as_ref()?)));
        let all = Vec::from_iter(all);
        let read = |(notation, infix): &(&Rc<Notation>, &Infix)| {
            let is_certain = || {
                let mut rivals = all
                    .iter()
                    .filter(|(other, own)| own.symbol == infix.symbol && !other.is_reserved);
                rivals.all(|(other, _)| other.scope == notation.scope)
                    && notation
                        .scope
                        .as_ref()
                        .is_none_or(|scope| scope != "type_scope" && self.is_in_force(scope, &[]))
            };
            let template = infix
                .template
                .as_ref()
                .filter(|_| code.contains(&infix.symbol) && is_certain());
            Infix {
                declared: infix.declared,
                symbol: infix.symbol.clone(),
                level: infix.level,
                template: template.cloned(),
            }
        };
        // A reservation that follows a meaning does not take it back.
        let (reserved, meant): (Vec<_>, Vec<_>) = all
            .iter()
            .copied()
            .partition(|(notation, _)| notation.is_reserved);
        reserved.iter().chain(&meant).map(read).collect()
    }

    pub fn meanings(&self, declared: Span) -> Option<&(Rc<Notation>, Meanings)> {
        self.infixes
            .iter()
            .rfind(|(notation, _)| notation.span == declared)
    }

    /// Refuses an operator that the user has redefined. `mark` is the scope that `%` or a type
    /// position selects, where only a notation of that very scope comes first.
    pub fn check_operator(
        &self,
        operator: Operator,
        mark: Option<&str>,
        selected: &[String],
        span: Span,
    ) -> Result<()> {
        let applies = |notation: &&Notation| {
            (notation.operator == Some(operator)
                || matches!(&notation.terminals[..], [run] if run.iter().any(|symbol| Operator::of_integers(symbol) == Some(operator))))
                && (mark.is_none() || notation.scope.as_deref() == mark)
        };
        self.in_force(selected)
            .find(applies)
            .map_or(Ok(()), |notation| Err(refusal(notation, span)))
    }

    /// The error for the first notation that `code` appears to use. If the code parsed, only those
    /// count whose use would parse as something else.
    pub fn find_use(&self, code: &str, span: Span, parsed: bool) -> Option<Box<Error>> {
        let read = match parsed && !self.declared.iter().any(|notation| notation.ambiguous) {
            true => Vec::new(),
            false => self.infixes(code),
        };
        let is_read = |notation: &Notation| {
            read.iter()
                .any(|infix| infix.declared == notation.span && infix.template.is_some())
        };
        let mut suspects = self.in_force(&self.selectable).filter(|notation| {
            notation.operator.is_none() && (notation.ambiguous || !parsed) && !is_read(notation)
        });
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
