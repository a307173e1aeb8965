//! Arithmetic as Rocq defines it, on numbers that fit 64 bits.

use crate::typed::tree::Prim;

pub enum Scalar {
    Nat(u64),
    Bool(bool),
}

/// Booleans come as 1 and 0, and a unary operation ignores `b`. `None` is an overflow, or
/// an operation that is foreign.
pub fn apply(prim: Prim, a: u64, b: u64) -> Option<Scalar> {
    use Scalar::{Bool, Nat};
    Some(match prim {
        Prim::Add => Nat(a.checked_add(b)?),
        Prim::Sub => Nat(a.saturating_sub(b)),
        Prim::Mul => Nat(a.checked_mul(b)?),
        Prim::Div => Nat(a.checked_div(b).unwrap_or(0)),
        Prim::Mod => Nat(a.checked_rem(b).unwrap_or(a)),
        Prim::Pow => Nat(a.checked_pow(u32::try_from(b).unwrap_or(u32::MAX))?),
        Prim::Min => Nat(a.min(b)),
        Prim::Max => Nat(a.max(b)),
        Prim::Pred => Nat(a.saturating_sub(1)),
        Prim::Double => Nat(a.checked_mul(2)?),
        Prim::Div2 => Nat(a / 2),
        Prim::Log2 => Nat(a.checked_ilog2().unwrap_or(0).into()),
        Prim::Sqrt => Nat(a.isqrt()),
        Prim::Gcd => Nat(gcd(a, b)),
        Prim::Even | Prim::Negb => Bool(a & 1 == 0),
        Prim::Odd => Bool(a & 1 == 1),
        Prim::Eqb | Prim::BoolEqb => Bool(a == b),
        Prim::Leb => Bool(a <= b),
        Prim::Ltb => Bool(a < b),
        Prim::And => Bool(a & b == 1),
        Prim::Or => Bool(a | b == 1),
        Prim::Xorb => Bool(a != b),
        Prim::Library(_) | Prim::Given(..) => return None,
    })
}

pub fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
