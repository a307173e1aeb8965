//! The library's functions that have no equations.

use super::apply::{Arg, Shared};
use super::frame::{Mode, Need, branch, constant, expr, let_in, numeral, operation, prim};
use super::lowerer::Lowerer;
use super::natural::clamped;
use crate::diagnostic::Span;
use crate::front::haskell::error::{Problem, Result};
use crate::typed::surface::Cause;
use crate::typed::tree::{Expr, ExprKind, Measure, Prim};
use crate::typed::types::{CtorId, DataId, Type};

/// Each with its name in Rocq's module for the operands.
const OPERATIONS: [(&str, &str); 24] = [
    ("+", "add"),
    ("-", "sub"),
    ("*", "mul"),
    ("^", "pow"),
    ("div", "div"),
    ("mod", "modulo"),
    ("quot", "quot"),
    ("rem", "rem"),
    ("gcd", "gcd"),
    ("minInt", "min"),
    ("maxInt", "max"),
    ("negate", "opp"),
    ("abs", "abs"),
    ("signum", "sgn"),
    ("even", "even"),
    ("odd", "odd"),
    ("log2", "log2"),
    ("equalInt", "eqb"),
    ("atMostInt", "leb"),
    ("belowInt", "ltb"),
    ("compareInt", "compare"),
    ("equalChar", "eqb"),
    ("atMostChar", "leb"),
    ("belowChar", "ltb"),
];

impl<'w> Lowerer<'w> {
    pub fn primitive(
        &mut self,
        name: &str,
        mut stack: Vec<Arg<'w>>,
        ty: Type,
        span: Span,
    ) -> Result<Expr> {
        match name {
            "error" | "undefined" => return self.fail(Cause::Error, &ty, span),
            "fst" | "snd" => {
                return self.project(CtorId::PAIR, usize::from(name == "snd"), stack, ty, span);
            }
            "seq" => {
                let (first, then) = (self.argument(stack.remove(0))?, stack.remove(0));
                let body = self.applied(then, stack, span)?;
                return Ok(self.force(first, body));
            }
            _ => {}
        }
        let mut args = self.arguments(stack)?;
        let number = |measure: Measure, args: Vec<Expr>| {
            operation(
                "of_nat",
                vec![expr(ExprKind::Measure(measure, args), Type::NAT, span)],
                span,
            )
        };
        Ok(match name {
            "not" => prim(Prim::Negb, args, span),
            "&&" => prim(Prim::And, args, span),
            "||" => prim(Prim::Or, args, span),
            "ord" => operation("of_N", vec![operation("N_of_ascii", args, span)], span),
            "chr" => operation("ascii_of_N", vec![operation("to_N", args, span)], span),
            "equalGiven" | "atMostGiven" => {
                let Type::Var(index) = args[0].ty else {
                    return Err(Problem::Expected("a value whose type is a variable").at(span));
                };
                let comparison = self.frame.need(
                    if name == "equalGiven" {
                        Need::Equal(index)
                    } else {
                        Need::AtMost(index)
                    },
                    span,
                );
                self.applied(
                    Arg::Ready(comparison),
                    args.into_iter().map(Arg::Ready).collect(),
                    span,
                )?
            }
            "sizeX" | "sizeX'" => {
                args[0] = clamped(&args[0]);
                number(
                    if name == "sizeX" {
                        Measure::SizeX
                    } else {
                        Measure::SizeXForced
                    },
                    args,
                )
            }
            "spine" => number(Measure::Spine, args),
            "constructors" => number(Measure::Constructors, args),
            "depth" => number(Measure::Depth, args),
            "potential" => number(Measure::Potential, args),
            "invariant" => expr(
                ExprKind::Measure(Measure::Invariant, args),
                Type::Prop,
                span,
            ),
            _ => {
                let (_, own) = OPERATIONS
                    .into_iter()
                    .find(|(known, _)| *known == name)
                    .expect("the library has no other primitive");
                self.arithmetic(own, args, span)?
            }
        })
    }

    /// Rocq's division and power are total, and Haskell's are not.
    fn arithmetic(&mut self, name: &str, mut args: Vec<Expr>, span: Span) -> Result<Expr> {
        let (test, is_safe): (&str, fn(i128) -> bool) = match name {
            "div" | "modulo" | "quot" | "rem" => ("eqb", |divisor| divisor != 0),
            "pow" => ("ltb", |exponent| exponent >= 0),
            _ => return Ok(operation(name, args, span)),
        };
        let (second, mut shared) = (args.remove(1), Shared::new());
        let is_checked = self.frame.mode == Mode::Code && !constant(&second).is_some_and(is_safe);
        let second = self.named(second, &mut shared);
        let mut value = operation(name, vec![args.remove(0), second.clone()], span);
        if is_checked {
            value = branch(
                operation(test, vec![second, numeral(DataId::Z, 0, span)], span),
                self.fail(Cause::Arithmetic, &value.ty, span)?,
                value,
            );
        }
        Ok(self.around(shared, value))
    }

    pub fn project(
        &mut self,
        ctor: CtorId,
        index: usize,
        mut stack: Vec<Arg<'w>>,
        ty: Type,
        span: Span,
    ) -> Result<Expr> {
        Ok(expr(
            ExprKind::Project(ctor, index, Box::new(self.argument(stack.remove(0))?)),
            ty,
            span,
        ))
    }

    /// `seq`. A function here is always a value already.
    pub fn force(&mut self, first: Expr, body: Expr) -> Expr {
        if self.frame.mode != Mode::Code
            || matches!(first.ty, Type::Fun(..))
            || matches!(first.kind, ExprKind::Con(..))
        {
            return body;
        }
        let (var, value) = self.frame.forced(first);
        let_in(var, value, body)
    }
}
