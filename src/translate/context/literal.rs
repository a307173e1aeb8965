//! Constructors of binary numbers, characters and strings, written as the literals that they make.

use crate::gallina::tree::{Global, Literal, Term};
use crate::typed::numeral::{
    self, ASCII, EMPTY_STRING, N0, NPOS, STRING, XH, XI, XO, Z0, ZNEG, ZPOS,
};
use crate::typed::types::CtorId;

/// `None` unless the fields are literals too, and any character is a printable one.
pub fn literal(ctor: CtorId, fields: &[Term]) -> Option<Term> {
    let number = |value: Option<i128>| value.map(Literal::Number);
    let literal = match (ctor, fields) {
        (XH, _) => number(Some(1)),
        (N0 | Z0, _) => number(Some(0)),
        (XI, [Term::Literal(Literal::Number(high), _)]) => {
            number(high.checked_mul(2).map(|n| n + 1))
        }
        (XO, [Term::Literal(Literal::Number(high), _)]) => number(high.checked_mul(2)),
        (NPOS | ZPOS, [Term::Literal(Literal::Number(size), _)]) => number(Some(*size)),
        (ZNEG, [Term::Literal(Literal::Number(size), _)]) => number(Some(-size)),
        (ASCII, bits) => {
            let is = |bit: &Term, name: &'static str| {
                *bit == Term::from(Global::rocq("Datatypes", name))
            };
            let bit = |bit: &Term| {
                (is(bit, "true") || is(bit, "false")).then(|| u8::from(is(bit, "true")))
            };
            let code = bits
                .iter()
                .rev()
                .try_fold(0, |high: u8, low| Some(2 * high + bit(low)?))?;
            (code.is_ascii_graphic() || code == b' ').then(|| Literal::Text(vec![code]))
        }
        (EMPTY_STRING, _) => Some(Literal::Text(Vec::new())),
        (
            STRING,
            [
                Term::Literal(Literal::Text(first), _),
                Term::Literal(Literal::Text(rest), _),
            ],
        ) => Some(Literal::Text([&first[..], rest].concat())),
        _ => None,
    };
    Some(Term::Literal(literal?, numeral::scope_key(ctor.data)?))
}
