//! Binary numbers and characters. Every stage holds one as Rocq does, as a tree of constructors, so
//! patterns and recursion on them need nothing of their own. This converts such trees to integers.

use super::types::{CtorId, DataId};

pub const XI: CtorId = DataId::POSITIVE.ctor(0);
pub const XO: CtorId = DataId::POSITIVE.ctor(1);
pub const XH: CtorId = DataId::POSITIVE.ctor(2);
pub const N0: CtorId = DataId::N.ctor(0);
pub const NPOS: CtorId = DataId::N.ctor(1);
pub const Z0: CtorId = DataId::Z.ctor(0);
pub const ZPOS: CtorId = DataId::Z.ctor(1);
pub const ZNEG: CtorId = DataId::Z.ctor(2);
pub const ASCII: CtorId = DataId::ASCII.ctor(0);
pub const EMPTY_STRING: CtorId = DataId::STRING.ctor(0);
pub const STRING: CtorId = DataId::STRING.ctor(1);

/// The key of the scope in which a type's literals are written, as in `5%Z`.
pub fn scope_key(data: DataId) -> Option<&'static str> {
    Some(match data {
        DataId::NAT => "nat",
        DataId::POSITIVE => "positive",
        DataId::N => "N",
        DataId::Z => "Z",
        DataId::ASCII => "char",
        DataId::STRING => "string",
        _ => return None,
    })
}

/// The value of a type that is nearest to an integer. A character wraps round instead.
pub fn clamp(data: DataId, value: i128) -> i128 {
    match data {
        DataId::POSITIVE => value.max(1),
        DataId::NAT | DataId::N => value.max(0),
        DataId::ASCII => value.rem_euclid(256),
        _ => value,
    }
}

/// The tree for the [`clamp`] of `value`. A boolean is 1 or 0, and an ordering -1, 0 or 1.
pub fn build<T>(data: DataId, value: i128, con: &mut impl FnMut(CtorId, Vec<T>) -> T) -> T {
    fn positive<T>(value: u128, con: &mut impl FnMut(CtorId, Vec<T>) -> T) -> T {
        let mut tree = con(XH, Vec::new());
        for place in (0..value.ilog2()).rev() {
            tree = con(if value >> place & 1 == 1 { XI } else { XO }, vec![tree]);
        }
        tree
    }
    let value = clamp(data, value);
    let ctor = match (data, value.signum()) {
        (DataId::POSITIVE, _) => return positive(value.unsigned_abs(), con),
        (DataId::ASCII, _) => {
            let bits = (0..8).map(|place| build(DataId::BOOL, value >> place & 1, con));
            let bits = bits.collect();
            return con(ASCII, bits);
        }
        (DataId::N | DataId::Z, 1 | -1) => {
            let size = positive(value.unsigned_abs(), con);
            return con(data.ctor(if value > 0 { 1 } else { 2 }), vec![size]);
        }
        (DataId::BOOL, 0) => CtorId::FALSE,
        (DataId::ORDERING | DataId::COMPARISON, -1) => data.ctor(1),
        (DataId::ORDERING | DataId::COMPARISON, 1) => data.ctor(2),
        _ => data.ctor(0),
    };
    con(ctor, Vec::new())
}

/// The integer that a tree stands for; `None` if a part is unknown or it needs over 126 bits.
pub fn read<T: Copy>(tree: T, open: &impl Fn(T) -> Option<(CtorId, Vec<T>)>) -> Option<i128> {
    let (mut ctor, mut fields) = open(tree)?;
    match ctor {
        CtorId::TRUE => return Some(1),
        CtorId::FALSE | N0 | Z0 => return Some(0),
        NPOS | ZPOS => return read(fields[0], open),
        ZNEG => return Some(-read(fields[0], open)?),
        ASCII => {
            let mut bits = fields.iter().rev();
            return bits.try_fold(0, |high, bit| Some(2 * high + read(*bit, open)?));
        }
        _ => {}
    }
    let mut low = 0;
    for place in 0..126 {
        match ctor {
            XH => return Some(low | 1 << place),
            XI => low |= 1 << place,
            XO => {}
            _ => return None,
        }
        (ctor, fields) = open(fields[0])?;
    }
    None
}

/// A string as Rocq writes it, if all its characters can stand between quotes on one line.
pub fn quoted(bytes: &[u8]) -> Option<String> {
    let text = std::str::from_utf8(bytes).ok()?;
    (!text.contains(char::is_control)).then(|| format!("\"{}\"", text.replace('"', "\"\"")))
}

/// A number or a character without its scope; `None` for a character that has no such form.
pub fn literal(data: DataId, value: i128) -> Option<String> {
    match data {
        DataId::ASCII => {
            let code = u8::try_from(value).ok()?;
            Some(quoted(&[code]).unwrap_or_else(|| format!("\"{code:03}\"")))
        }
        _ => data.is_binary().then(|| value.to_string()),
    }
}
