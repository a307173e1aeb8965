//! Arithmetic on binary numbers and characters as Rocq defines it, on results that fit 126 bits.

use super::prim::{Scalar, apply};
use super::value::Value;
use crate::typed::numeral;
use crate::typed::operation::{Effect, Relation};
use crate::typed::tree::Prim;
use crate::typed::types::{CtorId, DataId};

/// The result of an operation that is not one of `nat`'s or `bool`'s, as an integer of its type. A
/// unary one ignores `b`, and `None` is an overflow.
pub fn on_integers(prim: Prim, a: i128, b: i128) -> Option<(DataId, i128)> {
    let (effect, data) = match prim {
        Prim::Library(operation) => (operation.entry().effect, operation.entry().result),
        Prim::Given(_, relation) => (Effect::Test(relation), relation.result()),
        _ => return None,
    };
    let value = numeral::clamp(data, perform(effect, a, b)?);
    let limit = if data == DataId::NAT {
        1 << 64
    } else {
        1 << 126
    };
    (value.unsigned_abs() < limit).then_some((data, value))
}

fn perform(effect: Effect, a: i128, b: i128) -> Option<i128> {
    // Rocq's remainder has the sign of the divisor.
    let remainder = || {
        a.checked_rem(b).map_or(a, |r| {
            if r != 0 && (r < 0) != (b < 0) {
                r + b
            } else {
                r
            }
        })
    };
    Some(match effect {
        Effect::Add => a + b,
        Effect::Sub => a - b,
        Effect::Mul => a.checked_mul(b)?,
        Effect::Div => (a - remainder()).checked_div(b).unwrap_or(0),
        Effect::Mod => remainder(),
        Effect::Quot => a.checked_div(b).unwrap_or(0),
        Effect::Rem => a.checked_rem(b).unwrap_or(a),
        Effect::Pow if b < 0 => 0,
        Effect::Pow => a.checked_pow(b.min(200 + b % 2) as u32)?,
        Effect::Min => a.min(b),
        Effect::Max => a.max(b),
        Effect::Gcd if b == 0 => a.abs(),
        Effect::Gcd => perform(effect, b, a % b)?,
        Effect::And => a & b,
        Effect::Or => a | b,
        Effect::Xor => a ^ b,
        Effect::Same => a,
        Effect::Opp => -a,
        Effect::Abs => a.abs(),
        Effect::Sign => a.signum(),
        Effect::Succ => a + 1,
        Effect::Pred => a - 1,
        Effect::Double => 2 * a,
        Effect::Square => a.checked_mul(a)?,
        Effect::Div2 => a >> 1,
        Effect::Log2 => a.checked_ilog2().unwrap_or(0).into(),
        Effect::Sqrt => a.checked_isqrt().unwrap_or(0),
        Effect::Digits => a.checked_ilog2().map_or(0, |log| log + 1).into(),
        Effect::Even => 1 - (a & 1),
        Effect::Odd => a & 1,
        Effect::Test(Relation::Eq) => (a == b).into(),
        Effect::Test(Relation::Le) => (a <= b).into(),
        Effect::Test(Relation::Lt) => (a < b).into(),
        Effect::Test(Relation::Ge) => (a >= b).into(),
        Effect::Test(Relation::Gt) => (a > b).into(),
        Effect::Test(Relation::Order) => (a - b).signum(),
    })
}

impl Value {
    /// The value of a flat type that is nearest to an integer.
    pub fn numeral(data: DataId, value: i128) -> Value {
        match data {
            DataId::NAT => Value::Nat(value.clamp(0, u64::MAX.into()) as u64),
            _ => numeral::build(data, value, &mut |ctor, fields| Value::con(ctor, fields)),
        }
    }

    /// A binary number or a character for one of the samples from 0 to `top`, in the same order.
    /// Integers start below zero, and characters at the digits.
    pub fn spread(data: DataId, sample: u64, top: usize) -> Value {
        let first = match data {
            DataId::Z => -(top as i128) / 4,
            DataId::POSITIVE => 1,
            DataId::ASCII => 48,
            _ => 0,
        };
        Value::numeral(data, first + i128::from(sample))
    }

    /// A number, character or boolean as an integer.
    pub fn integer(&self) -> Option<i128> {
        fn open(value: &Value) -> Option<(CtorId, Vec<&Value>)> {
            Some((value.ctor()?, value.fields().iter().collect()))
        }
        match self {
            Value::Nat(number) => Some((*number).into()),
            tree => numeral::read(tree, &open),
        }
    }

    /// Any primitive on its first and its last operand; `None` is an overflow.
    #[inline]
    pub fn computed(prim: Prim, a: &Value, b: &Value) -> Option<Value> {
        if prim.is_foreign() {
            let (data, value) = on_integers(prim, a.integer()?, b.integer()?)?;
            return Some(Value::numeral(data, value));
        }
        Some(match apply(prim, a.number(), b.number())? {
            Scalar::Nat(number) => Value::Nat(number),
            Scalar::Bool(truth) => Value::bool(truth),
        })
    }
}
