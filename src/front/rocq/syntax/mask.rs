//! Lets the grammar take any of the user's infix symbols for an operator.

use super::token::{Text, is_letter, is_symbol};
use super::tree::Infix;
use std::borrow::Cow;

/// The text with `$`s for each symbol that the grammar would not take for one operator, such as `+p`.
pub fn masked<'t>(text: Text<'t>, infixes: &[Infix]) -> Cow<'t, str> {
    let is_odd = |infix: &&Infix| {
        infix.template.is_some()
            && infix.symbol.chars().count() > 1
            && !infix.symbol.chars().all(is_symbol)
    };
    let mut odd = Vec::from_iter(
        infixes
            .iter()
            .filter(is_odd)
            .map(|infix| infix.symbol.as_str()),
    );
    odd.sort_by_key(|symbol| std::cmp::Reverse(symbol.len()));
    let (mut code, mut rest) = (Cow::Borrowed(text.text), text);
    while !odd.is_empty()
        && let Some(token) = rest.first()
    {
        let start = token.offset - text.offset;
        let is_here = |symbol: &&&str| {
            text.text[start..]
                .strip_prefix(**symbol)
                .is_some_and(|after| !(symbol.ends_with(is_letter) && after.starts_with(is_letter)))
        };
        let length = odd.iter().find(is_here).map(|symbol| symbol.len());
        length.into_iter().for_each(|length| {
            code.to_mut()
                .replace_range(start..start + length, &"$".repeat(length))
        });
        rest = text.part(token.offset + length.unwrap_or(token.text.len())..text.end());
    }
    code
}
