//! A claim is written with `Int` and `Bool`. Its theorem has `nat` and propositions wherever that
//! means the same.

use super::frame::{INT, constant, expr, operation, prim};
use crate::typed::limits;
use crate::typed::tree::{Expr, ExprKind, Logic, MatchStyle, Prim};
use crate::typed::types::{CtorId, Type};

/// The name and the operands of an operation on integers.
fn opened(value: &Expr) -> Option<(&'static str, &[Expr])> {
    match &value.kind {
        ExprKind::Prim(Prim::Library(operation), args) if operation.entry().module == "Z" => {
            Some((operation.entry().name, args))
        }
        _ => None,
    }
}

/// A `match` or a `let` with each of its results changed.
fn through(value: &Expr, ty: Type, change: &dyn Fn(&Expr) -> Option<Expr>) -> Option<Expr> {
    let mut kind =
        matches!(value.kind, ExprKind::Match(_) | ExprKind::Let(..)).then(|| value.kind.clone())?;
    match &mut kind {
        ExprKind::Let(_, _, body) => **body = change(body)?,
        ExprKind::Match(matching) => {
            for row in &mut matching.rows {
                row.body = change(&row.body)?;
            }
            if matching.style == MatchStyle::Let {
                matching.style = MatchStyle::Match;
            }
        }
        _ => {}
    }
    Some(expr(kind, ty, value.span))
}

/// The same number, if its form shows that it is not negative.
pub fn exact(value: &Expr) -> Option<Expr> {
    let span = value.span;
    if value.ty != INT {
        return None;
    }
    if let Some(number) = constant(value) {
        return Some(expr(
            ExprKind::Nat(
                u64::try_from(number)
                    .ok()
                    .filter(|number| *number <= limits::NUMERAL)?,
            ),
            Type::NAT,
            span,
        ));
    }
    let Some((name, args)) = opened(value) else {
        return through(value, Type::NAT, &exact);
    };
    let own = match name {
        "of_nat" => return Some(args[0].clone()),
        "max" if constant(&args[0]) == Some(0) => return Some(clamped(&args[1])),
        "max" if constant(&args[1]) == Some(0) => return Some(clamped(&args[0])),
        "max" if args.iter().any(|arg| exact(arg).is_some()) => {
            return Some(prim(Prim::Max, args.iter().map(clamped).collect(), span));
        }
        "log2" => return Some(prim(Prim::Log2, vec![clamped(&args[0])], span)),
        "abs" => return Some(operation("abs_nat", args.to_vec(), span)),
        "add" => Prim::Add,
        "mul" => Prim::Mul,
        "min" => Prim::Min,
        "div" | "quot" => Prim::Div,
        "modulo" | "rem" => Prim::Mod,
        "pow" => Prim::Pow,
        _ => return None,
    };
    Some(prim(
        own,
        args.iter().map(exact).collect::<Option<_>>()?,
        span,
    ))
}

/// The same number, or 0 if it is negative.
pub fn clamped(value: &Expr) -> Expr {
    let span = value.span;
    let inside = || {
        let Some((name, args)) = opened(value) else {
            return through(value, Type::NAT, &|part| Some(clamped(part)));
        };
        let own = match name {
            "min" => Prim::Min,
            "max" => Prim::Max,
            "sub" if exact(&args[1]).is_some() => Prim::Sub,
            "div" if exact(&args[1]).is_some() => Prim::Div,
            "mul" if args.iter().any(|arg| exact(arg).is_some()) => Prim::Mul,
            _ => return None,
        };
        Some(prim(own, args.iter().map(clamped).collect(), span))
    };
    exact(value)
        .or_else(inside)
        .unwrap_or_else(|| operation("to_nat", vec![value.clone()], span))
}

/// A sum as what is added and what is taken away, if all its terms are natural.
fn sides(value: &Expr, is_added: bool, all: &mut [Vec<Expr>; 2]) -> Option<()> {
    match (exact(value), opened(value)) {
        (Some(number), _) => all[usize::from(!is_added)].push(number),
        (_, Some((name @ ("add" | "sub"), [left, right]))) => {
            sides(left, is_added, all)?;
            sides(right, is_added == (name == "add"), all)?;
        }
        _ => return None,
    }
    Some(())
}

pub fn proposition(test: &Expr) -> Expr {
    let span = test.span;
    let logic =
        |logic: Logic, args: Vec<Expr>| expr(ExprKind::Logic(logic, args), Type::Prop, span);
    let relation = || {
        let (name, args) = opened(test)?;
        let relation = match name {
            "eqb" => Logic::Eq,
            "leb" => Logic::Le,
            "ltb" => Logic::Lt,
            _ => return None,
        };
        let mut all = [Vec::new(), Vec::new()];
        sides(&args[0], true, &mut all)?;
        sides(&args[1], false, &mut all)?;
        let sum = |terms: Vec<Expr>| {
            terms
                .into_iter()
                .reduce(|sum, term| prim(Prim::Add, vec![sum, term], span))
                .unwrap_or(expr(ExprKind::Nat(0), Type::NAT, span))
        };
        Some(logic(relation, all.map(sum).into()))
    };
    match &test.kind {
        ExprKind::Logic(..) | ExprKind::Measure(..) => test.clone(),
        ExprKind::Con(ctor, _) => logic(
            if *ctor == CtorId::TRUE {
                Logic::True
            } else {
                Logic::False
            },
            Vec::new(),
        ),
        ExprKind::Prim(Prim::Or, args) => match &args[0].kind {
            ExprKind::Prim(Prim::Negb, premise) => logic(
                Logic::Implies,
                vec![proposition(&premise[0]), proposition(&args[1])],
            ),
            _ => logic(Logic::Or, args.iter().map(proposition).collect()),
        },
        ExprKind::Prim(own @ (Prim::And | Prim::Negb), args) => logic(
            if *own == Prim::And {
                Logic::And
            } else {
                Logic::Not
            },
            args.iter().map(proposition).collect(),
        ),
        _ => relation()
            .or_else(|| through(test, Type::Prop, &|part| Some(proposition(part))))
            .unwrap_or_else(|| {
                logic(
                    Logic::Eq,
                    vec![
                        test.clone(),
                        expr(ExprKind::Con(CtorId::TRUE, Vec::new()), Type::BOOL, span),
                    ],
                )
            }),
    }
}
