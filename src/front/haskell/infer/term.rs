//! Checked code: every name is resolved, and every local function is a definition of its own.

use super::ty::Ty;
use crate::diagnostic::Span;
use crate::front::haskell::scope::table::{CtorRef, DefId};
use crate::front::haskell::syntax::tree::Literal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(pub usize);

#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub ty: Ty,
    pub uses: usize,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub ty: Ty,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Local(LocalId),
    Def(DefId),
    Method(usize, usize),
    Ctor(CtorRef),
    Literal(Literal),
    Apply(Box<Term>, Vec<Term>),
    Function(Vec<Clause>),
    /// `error` with its message, or a field that a record lacks.
    Error,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub rhs: Rhs,
}

#[derive(Clone, Debug)]
pub enum Rhs {
    Value(Term),
    First(Vec<Rhs>),
    Guard(Pattern, Term, Box<Rhs>),
    /// As a guard, but a value that does not match is an error.
    Let(Pattern, Term, Box<Rhs>),
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Wild,
    /// A variable is this with a wildcard.
    As(LocalId, Box<Pattern>),
    /// `==` at its type, and its value.
    Literal(Box<[Term; 2]>),
    Con(CtorRef, Vec<Pattern>),
    Lazy(Box<Pattern>),
    Bang(Box<Pattern>),
}

impl Pattern {
    pub fn variables(&self) -> Vec<LocalId> {
        match &self.kind {
            PatternKind::Wild | PatternKind::Literal(_) => Vec::new(),
            PatternKind::As(local, inner) => [vec![*local], inner.variables()].concat(),
            PatternKind::Con(_, fields) => fields.iter().flat_map(Pattern::variables).collect(),
            PatternKind::Lazy(inner) | PatternKind::Bang(inner) => inner.variables(),
        }
    }

    /// The variable that stands for the whole value.
    pub fn whole(&self) -> Option<LocalId> {
        match &self.kind {
            PatternKind::As(local, _) => Some(*local),
            PatternKind::Lazy(inner) | PatternKind::Bang(inner) => inner.whole(),
            _ => None,
        }
    }
}
