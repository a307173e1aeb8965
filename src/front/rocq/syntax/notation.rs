//! Reads of a notation what it takes to recognise a use of it.

use super::infix::infix;
use super::parser::Parser;
use super::token::Text;
use super::token::unquoted;
use super::tree::{Notation, Operator, TermKind};

/// The meaning of a notation, without `(at level 50)` and the like after it.
pub fn without_options(body: Text) -> Text {
    let starts_options = |token: &Text| {
        let next = body.after(*token).first().map_or("", |next| next.text);
        let is_option = matches!(
            next,
            "at" | "only" | "format" | "in" | "no" | "left" | "right"
        );
        token.text == "(" && is_option && token.offset > body.first().map_or(0, |t| t.offset)
    };
    body.outer_tokens()
        .find(starts_options)
        .map_or(body, |token| body.before(token))
}

pub fn where_clause(text: Text) -> Vec<Notation> {
    let mut rest = Some(text);
    let mut notations = Vec::new();
    while let Some((first, others)) = rest.map(|text| text.split_at("and")) {
        notations.extend(notation(first, false));
        rest = others;
    }
    notations
}

pub fn notation(text: Text, is_infix: bool) -> Option<Notation> {
    let (body, scope) = text.split_at(":=").1?.split_at(":");
    let meaning = without_options(body);
    let options = body.after(meaning);
    let (notation, variables) = shape(text.first()?, Some(meaning), options, is_infix)?;
    let parts = meaning.tokens().map(|token| token.text);
    let parts = parts.filter(|part| !matches!(*part, "(" | ")" | "."));
    let (used, names): (Vec<_>, Vec<_>) = parts.partition(|part| variables.contains(part));
    let is_plain = used == variables && !moves(notation.operator, options);
    Some(Notation {
        meaning: is_plain.then(|| names.into_iter().map(str::to_owned).collect()),
        scope: scope
            .and_then(Text::first)
            .map(|scope| scope.text.to_owned()),
        ..notation
    })
}

/// A `Reserved Notation`, which matters if it gives an infix its level, or one of our operators another.
pub fn reserved(text: Text, is_infix: bool) -> Option<Notation> {
    let quoted = text.first()?;
    let options = text.after(quoted);
    let (notation, _) = shape(quoted, None, options, is_infix)?;
    (moves(notation.operator, options) || notation.infix.is_some()).then_some(notation)
}

/// Whether the options make an operator, or one of its operands, bind otherwise than ours does.
fn moves(operator: Option<Operator>, options: Text) -> bool {
    let Some((level, to_the_right)) = operator.map(Operator::level) else {
        return false;
    };
    let words: Vec<&str> = options.tokens().map(|token| token.text).collect();
    words.windows(4).any(|window| match window {
        ["(" | ",", "at", "level", written] => written.parse() != Ok(level),
        [_, "at", "level", written] => written.parse().is_ok_and(|operand: u8| operand > level),
        [_, _, side @ ("left" | "right"), "associativity"] => (*side == "right") != to_the_right,
        _ => false,
    })
}

/// The notation without a meaning or a scope, and its variables.
fn shape<'a>(
    quoted: Text<'a>,
    meaning: Option<Text>,
    options: Text,
    is_infix: bool,
) -> Option<(Notation, Vec<&'a str>)> {
    let written = quoted.text.strip_prefix('"')?.strip_suffix('"')?;
    if options.text.contains("only printing") || options.text.contains("in custom") {
        return None;
    }
    let is_variable =
        |word: &&str| !is_infix && word.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let is_gap = |word: &&str| *word == ".." || is_variable(word);
    let words: Vec<&str> = written.split_whitespace().collect();
    let runs = words.split(is_gap).filter(|run| !run.is_empty());
    let mut terminals: Vec<Vec<String>> = runs
        .map(|run| run.iter().map(|word| unquoted(word).to_owned()).collect())
        .collect();
    // The separator of a recursive notation is written twice, and may be used once.
    if words.contains(&"..") {
        terminals.dedup();
    }
    let operator = match words[..] {
        [symbol] if is_infix => Operator::from_symbol(unquoted(symbol)),
        [a, symbol, b] if is_variable(&a) && is_variable(&b) => {
            Operator::from_symbol(unquoted(symbol))
        }
        _ => None,
    };

    let operand = is_infix.then_some("x");
    let sample = words
        .iter()
        .map(|word| if is_gap(word) { "x" } else { unquoted(word) });
    let sample = Vec::from_iter(operand.into_iter().chain(sample).chain(operand)).join(" ");
    let parsed = Parser::new(Text {
        text: &sample,
        ..quoted
    })
    .whole_term();
    let notation = Notation {
        span: quoted.span(),
        text: written.to_owned(),
        terminals,
        operator,
        ambiguous: parsed.is_ok_and(|term| !matches!(term.kind, TermKind::Foreign(_))),
        meaning: None,
        scope: None,
        infix: (is_infix == (words.len() == 1))
            .then(|| infix(quoted.span(), &words, meaning, options))
            .flatten(),
        is_reserved: meaning.is_none(),
    };
    Some((notation, words.into_iter().filter(is_variable).collect()))
}
