//! A `match` as nested cases, following its decision tree.

use crate::typed::descent::calls;
use std::rc::Rc;

use super::closure::{Binding, Code, Frame, Summary};
use super::decision::{Tree, decide};
use super::elaborator::Elaborator;
use super::error::{Error, Result};
use super::survey::is_function;
use super::template::Callee;
use crate::core::tree::{Arm, DataId, Tail, Type, Value, VarId};
use crate::diagnostic::Span;
use crate::typed::tree::{Expr, ExprKind, Match, Pattern, Row};
use crate::typed::visit::subterms;

/// The weight of `x :: f a b`.
const TINY_ROW: usize = 5;

struct Rows<'a> {
    /// Each body, with its summary if it becomes a function.
    bodies: Vec<(&'a Expr, Option<Rc<Summary>>)>,
    span: Span,
}

impl<'a> Elaborator<'a> {
    pub(super) fn matching(
        &mut self,
        matching: &'a Match,
        span: Span,
        frame: &mut Frame<'a>,
    ) -> Result<Tail> {
        let decision = decide(&self.data, matching).ok_or(Error::MatchTooLarge(span))?;
        let scrutinees = matching.scrutinees.iter();
        let is_inspected = matches!(decision.tree, Tree::Test(0, _)) && !binds_whole(matching);
        let places = scrutinees
            .enumerate()
            .map(|(column, scrutinee)| match &scrutinee.kind {
                ExprKind::Prim(prim, args) if prim.is_ordering() && column == 0 && is_inspected => {
                    let operands =
                        self.operands(args.iter().map(|arg| (arg, false)).collect(), frame)?;
                    Ok(self
                        .out
                        .name(Tail::Value(Value::Prim(*prim, operands)), prim.result()))
                }
                _ => self.share(scrutinee, frame),
            });
        let mut places = places.collect::<Result<_>>()?;
        let rows = matching.rows.iter().zip(decision.leaves);
        let bodies = rows
            .map(|(Row { body, .. }, leaves)| {
                let is_repeated = leaves > 1 || self.split.shared.contains(&body.span);
                // A function with a measure has no nested ones.
                let descends = self.program.functions[frame.owner.0].descent.is_some()
                    && calls(body, frame.owner);
                let is_lifted: bool = is_repeated && !descends && !is_tiny(body, frame);
                (
                    body,
                    is_lifted.then(|| self.closures.summary(Code::Row(body), frame)),
                )
            })
            .collect();
        self.branch(&decision.tree, &Rows { bodies, span }, &mut places, frame)
    }

    fn branch(
        &mut self,
        tree: &Tree,
        rows: &Rows<'a>,
        places: &mut Vec<VarId>,
        frame: &mut Frame<'a>,
    ) -> Result<Tail> {
        match tree {
            Tree::Row(row, bound) => {
                for &(var, place) in bound {
                    self.define(var, Binding::Data(places[place]), frame);
                }
                let (body, summary) = rows.bodies[*row].clone();
                let Some(summary) = summary else {
                    return self.tail(body, frame);
                };
                let row = self
                    .closures
                    .close_summarised(Code::Row(body), summary, frame);
                self.call_lifted(&Callee::Closure(row), (vec![], vec![]), frame, body.span)
            }
            Tree::Test(place, branches) => {
                let scrutinee = self.inspect(places[*place]);
                let mut arms = Vec::new();
                for &(ctor, ref tree) in branches {
                    let ctor = match self.out.variable(scrutinee).ty {
                        Type::Data(DataId::ORDERING, _) => DataId::ORDERING.ctor(ctor.index),
                        _ => ctor,
                    };
                    let (fields, outer) = (self.fields(scrutinee, ctor), places.len());
                    places.extend(&fields);
                    let body = self.block(|this| this.branch(tree, rows, places, frame))?;
                    places.truncate(outer);
                    arms.push(Arm { ctor, fields, body });
                }
                Ok(Tail::Case(Value::Var(scrutinee), arms))
            }
            Tree::NoRow => {
                let mut places = places.iter();
                let empty = places.find(|var| self.is_empty(&self.out.variable(**var).ty));
                let empty = *empty.ok_or(Error::MissingCase(rows.span))?;
                Ok(Tail::Case(Value::Var(self.inspect(empty)), Vec::new()))
            }
        }
    }

    /// Forces down to a constructor.
    fn inspect(&mut self, mut var: VarId) -> VarId {
        while self.out.variable(var).ty.is_thunk() {
            var = self.out.force(var);
        }
        var
    }

    fn is_empty(&self, ty: &Type) -> bool {
        match ty {
            Type::Thunk(ty) => self.is_empty(ty),
            Type::Data(data, _) => self.data[data.0].ctors.is_empty() && !data.is_flat(),
            _ => false,
        }
    }
}

/// Whether some row may name the value of the first scrutinee.
fn binds_whole(matching: &Match) -> bool {
    fn binds(pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Var(_) | Pattern::As(..) => true,
            Pattern::Or(choices) => choices.iter().any(binds),
            _ => false,
        }
    }
    let mut alternatives = matching.rows.iter().flat_map(|row| &row.alternatives);
    alternatives.any(|patterns| binds(&patterns[0]))
}

/// Whether a row is no longer than a call to it would be, and so is repeated in each leaf.
fn is_tiny<'a>(body: &'a Expr, frame: &Frame<'a>) -> bool {
    let is_data = |arg: &Expr| matches!(arg.kind, ExprKind::Var(_)) && !is_function(&arg.ty);
    if matches!(&body.kind, ExprKind::Call(_, _, args) if args.iter().all(is_data)) {
        return true;
    }
    let is_call = |expr: &&Expr| matches!(expr.kind, ExprKind::Call(..) | ExprKind::Apply(..));
    frame.weight(body) <= TINY_ROW && subterms(body).filter(is_call).count() <= 1
}
