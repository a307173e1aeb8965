//! Leaves out a test whose outcome is known, such as that for a divisor which a guard has just
//! compared with 0. Its operands are evaluated by then, so no cost changes.

use super::frame::constant;
use crate::typed::tree::{Expr, ExprKind, MatchStyle, Prim, VarId};
use crate::typed::visit::try_each_mut;
use std::convert::Infallible;

#[derive(PartialEq)]
enum Operand {
    Var(VarId),
    Constant(i128),
}

/// The comparison that an `if` makes, and the row that it takes if that holds.
fn tested(expr: &Expr) -> Option<((Prim, Vec<Operand>), usize)> {
    let ExprKind::Match(matching) = &expr.kind else {
        return None;
    };
    let (mut test, mut row) = (
        matching
            .scrutinees
            .first()
            .filter(|_| matching.style == MatchStyle::If)?,
        0,
    );
    while let ExprKind::Prim(Prim::Negb, inner) = &test.kind {
        (test, row) = (&inner[0], 1 - row);
    }
    let ExprKind::Prim(prim @ Prim::Library(_), args) = &test.kind else {
        return None;
    };
    let operand = |arg: &Expr| {
        if let ExprKind::Var(var) = arg.kind {
            Some(Operand::Var(var))
        } else {
            constant(arg).map(Operand::Constant)
        }
    };
    Some((
        (*prim, args.iter().map(operand).collect::<Option<_>>()?),
        row,
    ))
}

pub fn drop_repeated_tests(body: &mut Expr) {
    let Ok(()) = try_each_mut::<Infallible>(body, |outer| {
        let (Some((test, yes)), ExprKind::Match(matching)) = (tested(outer), &mut outer.kind)
        else {
            return Ok(());
        };
        matching
            .rows
            .iter_mut()
            .enumerate()
            .try_for_each(|(taken, row)| {
                try_each_mut(&mut row.body, |inner| {
                    while let Some((_, own)) = tested(inner).filter(|(own, _)| *own == test)
                        && let ExprKind::Match(matching) = &mut inner.kind
                    {
                        *inner = matching.rows.swap_remove(own ^ yes ^ taken).body;
                    }
                    Ok(())
                })
            })
    });
}
