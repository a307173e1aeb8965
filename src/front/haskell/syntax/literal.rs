//! Numerals, characters and strings.

use super::parse::Parsed;
use super::tree::Literal;
use crate::front::haskell::error::{Construct, Problem, Result, over_limit};
use crate::typed::limits;
use tree_sitter::Node;

const CONTROLS: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

pub enum Constant {
    Single(Literal),
    Text(Vec<Literal>),
}

impl Parsed<'_> {
    pub fn constant(&self, node: Node) -> Result<Constant> {
        let span = self.span(node);
        let text = &self.source[span.start as usize..span.end as usize];
        if node.kind() == "integer" {
            let digits = text.replace('_', "").to_lowercase();
            let radix = [("0x", 16), ("0o", 8), ("0b", 2)]
                .into_iter()
                .find_map(|(mark, radix)| Some((digits.strip_prefix(mark)?, radix)));
            let (digits, radix) = radix.unwrap_or((&digits, 10));
            let number = i128::from_str_radix(digits, radix)
                .ok()
                .filter(|number| number.unsigned_abs() < 1 << 126);
            return Ok(Constant::Single(Literal::Number(
                number.ok_or_else(|| over_limit("bits in a numeral", 126, span))?,
            )));
        }
        let inside = text
            .get(1..text.len().saturating_sub(1))
            .filter(|_| matches!(node.kind(), "char" | "string"))
            .ok_or_else(|| self.refuse(node))?;
        let wrong = || Problem::Syntax("check the escapes in it").at(span);
        let codes = unescaped(inside)
            .ok_or_else(wrong)?
            .into_iter()
            .map(|code| u8::try_from(code).map(Literal::Character));
        let codes: Vec<Literal> = codes
            .collect::<std::result::Result<_, _>>()
            .map_err(|_| Construct::WideCharacter.at(span))?;
        match (text.starts_with('\''), &codes[..]) {
            (true, [only]) => Ok(Constant::Single(*only)),
            (true, _) => Err(wrong()),
            _ if codes.len() > limits::STRING => {
                Err(over_limit("characters in a string", limits::STRING, span))
            }
            _ => Ok(Constant::Text(codes)),
        }
    }
}

fn unescaped(mut text: &str) -> Option<Vec<u32>> {
    let mut codes = Vec::new();
    while let Some(first) = text.chars().next() {
        text = &text[first.len_utf8()..];
        if first != '\\' {
            codes.push(u32::from(first));
            continue;
        }
        let (code, length) = escape(text)?;
        codes.extend(code);
        text = &text[length..];
    }
    Some(codes)
}

/// What follows a backslash, and how long that is.
fn escape(text: &str) -> Option<(Option<u32>, usize)> {
    let number = |skipped: usize, radix: u32| {
        let digits = text[skipped..]
            .split(|digit: char| !digit.is_digit(radix))
            .next()?;
        Some((
            Some(u32::from_str_radix(digits, radix).ok()?),
            skipped + digits.len(),
        ))
    };
    match text.chars().next()? {
        '&' => Some((None, 1)),
        own @ ('\\' | '"' | '\'') => Some((Some(own.into()), 1)),
        '0'..='9' => number(0, 10),
        'x' => number(1, 16),
        'o' => number(1, 8),
        '^' => Some((
            Some(
                u32::from(
                    text.chars()
                        .nth(1)
                        .filter(|letter| ('@'..='_').contains(letter))?,
                ) - 64,
            ),
            2,
        )),
        gap if gap.is_whitespace() => Some((None, text.find('\\')? + 1)),
        'A'..='Z' => {
            let mut named = CONTROLS.into_iter().zip(0..).chain([("DEL", 127)]);
            named
                .find(|(name, _)| text.starts_with(name))
                .map(|(name, code)| (Some(code), name.len()))
        }
        letter => Some((Some(7 + "abtnvfr".find(letter)? as u32), 1)),
    }
}
