//! Decisions such as `{x = y} + {x <> y}`, which are read as booleans.

use super::checker::{Checker, Mode};
use super::shape::spine;
use crate::diagnostic::Span;
use crate::front::rocq::construct::Construct;
use crate::front::rocq::error::{At, Result};
use crate::front::rocq::scope::entity::{Entity, Witness};
use crate::front::rocq::syntax::tree::{Foreign, Operator, Term, TermKind};
use crate::front::rocq::syntax::tree::{Pattern, PatternKind, Row};
use crate::typed::tree::{Dialect, Expr, ExprKind};
use crate::typed::types::{DataId, Type};

/// The names in the propositions, if a term is a type of decisions.
pub fn decided(term: &Term) -> Option<Vec<&str>> {
    fn side(term: &Term) -> Option<&[String]> {
        match &term.kind {
            TermKind::Foreign(Foreign::Side(names)) => Some(names),
            _ => None,
        }
    }
    match (&term.kind, spine(term)) {
        (TermKind::Binary(Operator::Add, yes, no), _) => Some(
            side(yes)?
                .iter()
                .chain(side(no)?)
                .map(String::as_str)
                .collect(),
        ),
        (
            _,
            (
                Term {
                    kind: TermKind::Name(head),
                    ..
                },
                [_, _],
            ),
        ) if head.name == "sumbool" => Some(Vec::new()),
        _ => None,
    }
}

impl Checker<'_> {
    /// Under `--link` Rocq prints what has a decision, and the calculus has none.
    pub fn reads_decisions(&self) -> bool {
        self.mode == Mode::Prelude || !self.env.is_linked && self.program.dialect == Dialect::Rocq
    }

    pub fn decision_type(&mut self, span: Span) -> Result<Type> {
        self.decision = Some(span);
        match self.reads_decisions() {
            true => Ok(Type::BOOL),
            false => Err(Construct::Foreign(Foreign::Subset).at(span)),
        }
    }

    /// Reads a type that may not hold a decision, since that holds a proof.
    pub fn without_decision<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.decision.take();
        let result = read(self)?;
        match std::mem::replace(&mut self.decision, outer) {
            Some(span) => Err(Construct::Foreign(Foreign::Subset).at(span)),
            None => Ok(result),
        }
    }

    /// Gives a type to the operands of a decision that leaves it to its propositions. Were this wrong,
    /// no use of the decision would have the right type.
    pub fn guess_operands(&self, operands: &[Type], names: &[&str]) {
        let is_open = |ty: &&Type| {
            !ty.any(&|part| matches!(part, Type::Var(at) if *at >= self.env.section.len()))
        };
        let related = names
            .iter()
            .find_map(|name| self.env.relations.get(*name).filter(is_open).cloned());
        let known = operands
            .iter()
            .find(|ty| !self.unknowns.is_unknown(ty))
            .cloned();
        let latest = self
            .env
            .section
            .iter()
            .rposition(|variable| variable.ty.is_none())
            .map(Type::Var);
        let guess = related.or(known).or(latest).unwrap_or(Type::NAT);
        operands
            .iter()
            .filter(|ty| self.unknowns.is_unknown(ty))
            .for_each(|ty| self.anticipate(ty, &guess));
    }

    /// The bodies for `left` and for `right`, if those are the rows.
    pub fn sides<'t>(&self, rows: &'t [Row]) -> Option<[&'t Term; 2]> {
        let side = |row: &Row| match row.alternatives.concat().as_slice() {
            [
                Pattern {
                    kind: PatternKind::Apply(head, proof),
                    ..
                },
            ] if !proof.is_empty() => match self.global(&head.name)? {
                Entity::Witness(Witness::Side(side)) => Some(side),
                _ => None,
            },
            _ => None,
        };
        let [first, second] = rows else { return None };
        match (side(first)?, side(second)?, self.reads_decisions()) {
            (true, false, true) => Some([&first.body, &second.body]),
            (false, true, true) => Some([&second.body, &first.body]),
            _ => None,
        }
    }

    /// An application of something of Rocq's that gives a decision; `None` for any other.
    pub fn witness(&mut self, term: &Term, expected: &Type) -> Option<Result<Expr>> {
        let ((head, args), span) = (spine(term), term.span);
        let entity = self.entity_of(head).filter(|_| self.reads_decisions())?;
        let witness = match entity {
            Entity::Witness(witness) => Some(witness),
            Entity::Decision(_) => None,
            _ => return None,
        };
        self.decision = Some(span);
        let operands = Vec::from_iter(args.iter().map(|arg| &arg.value));
        let mut test = |entity: Entity| {
            let TermKind::Name(reference) = &head.kind else {
                return None;
            };
            (operands.len() <= 2).then(|| {
                self.check_visible(&reference.name, head.span)?;
                self.apply_entity(entity, &operands, expected, span)
            })
        };
        match (witness, entity, &operands[..]) {
            (Some(Witness::Side(side)), ..) => {
                let kind = ExprKind::Con(DataId::BOOL.ctor(usize::from(!side)), Vec::new());
                Some(self.fit(
                    Expr {
                        kind,
                        ty: Type::BOOL,
                        span,
                    },
                    expected,
                ))
            }
            (Some(Witness::OfBool), _, [test]) => Some(
                self.check(test, &Type::BOOL)
                    .and_then(|test| self.fit(test, expected)),
            ),
            (Some(Witness::Flipped(prim)), ..) => Some(test(Entity::Prim(prim))?.map(flipped)),
            (Some(Witness::Strings), ..) => {
                let equal = self.env.scope.standard("String", "eqb")?;
                (operands.len() <= 2).then(|| self.apply_entity(equal, &operands, expected, span))
            }
            (None, Entity::Decision(decision), _) => test(Entity::Prim(decision.prim)),
            _ => None,
        }
    }
}

/// Exchanges the operands of the comparison that a term is, under the binders of a partial application.
fn flipped(mut expr: Expr) -> Expr {
    let mut inner = &mut expr;
    loop {
        match &mut inner.kind {
            ExprKind::Let(_, _, body) | ExprKind::Lambda(_, body) => inner = body,
            ExprKind::Prim(_, operands) => break operands.reverse(),
            _ => break,
        }
    }
    expr
}
