//! The grammar has every extension of GHC's switched on, and so takes `f.g` for a field, `f $x` for a
//! splice and `(##)` for a tuple. It also ends some character literals too late. So it is given a text in
//! which each such token is replaced by a harmless one of the same length. Only the shape of the tree
//! comes from that: names and literals are read from the real text.

const SYMBOLS: &str = "!#$%&*+./<=>?@\\^|-~:";

/// The symbols that are syntax, at least in some places.
const RESERVED: [&str; 14] = [
    "..", ":", "::", "=", "\\", "|", "<-", "->", "@", "~", "=>", "-", "!", "*",
];

/// The words that are keywords only under an extension.
const KEYWORDS: [(&str, &str); 3] = [
    ("pattern", "PatternSynonyms"),
    ("mdo", "RecursiveDo"),
    ("rec", "RecursiveDo"),
];

pub fn masked(text: &str) -> String {
    let ordinary = Vec::from_iter(
        KEYWORDS
            .into_iter()
            .filter(|(_, extension)| !text.contains(extension))
            .map(|(word, _)| word),
    );
    let (mut masked, mut is_in_forall) = (String::with_capacity(text.len()), false);
    while masked.len() < text.len() {
        let (before, rest) = text.split_at(masked.len());
        let (kind, length) = next_token(rest);
        let (token, after) = rest.split_at(length);
        let is_syntax = match token {
            "." => is_in_forall,
            "#" => before.ends_with('\n'),
            _ => RESERVED.contains(&token),
        };
        match kind {
            Token::Character if token.is_ascii() => {
                masked += &format!("\"{}\"", "x".repeat(length - 2));
            }
            Token::Word if ordinary.contains(&token) => masked += &"x".repeat(length),
            // Before GHC 9, `whole @ (x : xs)` was an as-pattern. The variable takes up the spaces.
            Token::Symbol
                if token == "@"
                    && after.starts_with(' ')
                    && before.trim_end_matches(' ').ends_with(is_in_word) =>
            {
                let end = text.len() - after.trim_start_matches(' ').len();
                masked.truncate(before.trim_end_matches(' ').len());
                masked += &"x".repeat(end - 1 - masked.len());
                masked += "@";
            }
            // The parser fails on some guards that start with `(-1)`.
            Token::Symbol if token == "-" && is_negative_numeral(before, after) => masked += "0",
            Token::Symbol if token.is_ascii() && !is_syntax => {
                masked += if token.starts_with(':') { ":" } else { "+" };
                masked += &"+".repeat(length - 1);
            }
            _ => masked += token,
        }
        is_in_forall = matches!(token, "forall" | "∀")
            || is_in_forall && (kind != Token::Symbol || matches!(token, "::" | "*"));
    }
    masked
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Word,
    Symbol,
    Character,
    Other,
}

/// What a text that is not empty starts with, and how long that is. A qualifier is a token with its dot.
fn next_token(text: &str) -> (Token, usize) {
    let run = |from: usize, is_part: &dyn Fn(char) -> bool| {
        text[from..]
            .find(|character| !is_part(character))
            .map_or(text.len(), |length| from + length)
    };
    let first = text.chars().next().unwrap_or(' ');
    match first {
        '{' if text.starts_with("{-") => (Token::Other, comment_length(text)),
        '"' => (Token::Other, quoted_length(text, '"').unwrap_or(1)),
        '\'' => match quoted_length(text, '\'') {
            Some(length) if text[1..].starts_with('\\') || text[..length].chars().count() == 3 => {
                (Token::Character, length)
            }
            _ => (Token::Other, 1),
        },
        _ if is_in_word(first) => {
            let length = run(0, &is_in_word);
            let is_continued = |next: char| match first {
                '0'..='9' => next.is_ascii_digit(),
                _ => {
                    first.is_uppercase() && (next.is_alphabetic() || next == '_' || is_symbol(next))
                }
            };
            match text[length..].strip_prefix('.') {
                Some(rest) if rest.starts_with(is_continued) => (Token::Other, length + 1),
                _ => (Token::Word, length),
            }
        }
        _ if is_symbol(first) => match run(0, &is_symbol) {
            length @ 2.. if text[..length].bytes().all(|sign| sign == b'-') => {
                (Token::Other, run(length, &|character| character != '\n'))
            }
            length => (Token::Symbol, length),
        },
        _ => (Token::Other, first.len_utf8()),
    }
}

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

fn is_symbol(character: char) -> bool {
    SYMBOLS.contains(character) || !character.is_ascii() && !character.is_alphanumeric()
}

/// Comments nest. One that is not closed takes the rest.
fn comment_length(text: &str) -> usize {
    let (bytes, mut depth, mut at) = (text.as_bytes(), 0, 0);
    while at < bytes.len() {
        match bytes[at..] {
            [b'-', b'}', ..] if depth == 1 => return at + 2,
            [b'-', b'}', ..] => (depth, at) = (depth - 1, at + 2),
            [b'{', b'-', ..] => (depth, at) = (depth + 1, at + 2),
            _ => at += 1,
        }
    }
    text.len()
}

/// With both quotes; `None` if the line ends first, outside a gap.
fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\n') => return None,
            (at, own) if own == quote => return Some(at + 1),
            (_, '\\') => match characters.next()?.1 {
                '^' => _ = characters.next(),
                gap if gap.is_whitespace() => _ = characters.find(|(_, own)| !own.is_whitespace()),
                _ => {}
            },
            _ => {}
        }
    }
}

/// Whether the minus between these texts makes a numeral that stands alone in brackets or between commas.
fn is_negative_numeral(before: &str, after: &str) -> bool {
    let rest = after.trim_start_matches(|digit: char| digit.is_ascii_digit());
    rest.len() < after.len()
        && rest.trim_start_matches(' ').starts_with([')', ']', ','])
        && before.trim_end_matches(' ').ends_with(['(', '[', ','])
}
