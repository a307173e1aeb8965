//! Rough tokens of any Rocq text: enough to classify a sentence without parsing it.

use super::split::span;
use super::tree::Ident;
use crate::diagnostic::{FileId, Span};
use std::ops::Range;

/// A piece of a file, without comments.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a> {
    pub file: FileId,
    pub offset: usize,
    pub text: &'a str,
}

pub fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

pub fn is_symbol(c: char) -> bool {
    "!$&*+-/:<=>?\\^|".contains(c)
}

impl<'a> Text<'a> {
    pub fn span(self) -> Span {
        span(self.file, self.offset..self.end())
    }

    pub fn end(self) -> usize {
        self.offset + self.text.len()
    }

    /// The part between two offsets in the file.
    pub fn part(self, range: Range<usize>) -> Text<'a> {
        let text = &self.text[range.start - self.offset..range.end - self.offset];
        Text {
            offset: range.start,
            text,
            ..self
        }
    }

    pub fn after(self, token: Text) -> Text<'a> {
        self.part(token.end()..self.end())
    }

    pub fn before(self, token: Text) -> Text<'a> {
        self.part(self.offset..token.offset)
    }

    pub fn is_name(self) -> bool {
        self.text != "_"
            && self
                .text
                .starts_with(|c: char| c.is_alphabetic() || c == '_')
    }

    pub fn ident(self) -> Ident {
        Ident {
            text: self.text.to_owned(),
            span: self.span(),
        }
    }

    pub fn first(self) -> Option<Text<'a>> {
        let rest = self.text.trim_start();
        let first = rest.chars().next()?;
        let run = |class: fn(char) -> bool| rest.find(|c| !class(c)).unwrap_or(rest.len());
        let length = match first {
            '"' => rest[1..].find('"').map_or(rest.len(), |at| at + 2),
            '\'' => 1,
            _ if is_letter(first) => qualified_length(rest),
            _ if is_symbol(first) => run(is_symbol),
            _ => first.len_utf8(),
        };
        let start = self.end() - rest.len();
        Some(self.part(start..start + length))
    }

    pub fn tokens(self) -> impl Iterator<Item = Text<'a>> {
        std::iter::successors(self.first(), move |&token| self.after(token).first())
    }

    /// Each token with the number of constructs that are open around it.
    pub fn nested_tokens(self) -> impl Iterator<Item = (usize, Text<'a>)> {
        let mut closers = Vec::new();
        self.tokens().map(move |token| {
            let depth = closers.len();
            track(&mut closers, token);
            (depth, token)
        })
    }

    /// The innermost construct that is still open at the end, and the token that would close it.
    pub fn unclosed(self) -> Option<(Text<'a>, &'static str)> {
        let mut closers = Vec::new();
        self.tokens().for_each(|token| track(&mut closers, token));
        closers.pop()
    }

    /// The tokens that are inside no bracket or binding construct.
    pub fn outer_tokens(self) -> impl Iterator<Item = Text<'a>> {
        self.nested_tokens()
            .filter(|(depth, _)| *depth == 0)
            .map(|(_, token)| token)
    }

    /// The text before and after the first outer occurrence of a token.
    pub fn split_at(self, separator: &str) -> (Text<'a>, Option<Text<'a>>) {
        match self.outer_tokens().find(|token| token.text == separator) {
            Some(token) => (self.before(token), Some(self.after(token))),
            None => (self, None),
        }
    }

    pub fn names(self) -> Vec<Ident> {
        self.outer_tokens()
            .filter(|token| token.is_name())
            .map(Text::ident)
            .collect()
    }
}

fn track<'a>(open: &mut Vec<(Text<'a>, &'static str)>, token: Text<'a>) {
    let closer = match token.text {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        "match" => "end",
        "let" => "in",
        "if" => "else",
        "fun" => "=>",
        "fix" => ":=",
        "forall" | "exists" | "∀" | "∃" => ",",
        text => {
            open.pop_if(|(_, closer)| *closer == text);
            return;
        }
    };
    open.push((token, closer));
}

fn qualified_length(text: &str) -> usize {
    let continues = |&(at, c): &(usize, char)| {
        is_letter(c) || c == '.' && text[at + 1..].starts_with(char::is_alphabetic)
    };
    text.char_indices()
        .find(|place| !continues(place))
        .map_or(text.len(), |(at, _)| at)
}

/// Where the first of a notation's terminals is, if all their runs occur in `code` in order.
pub fn find_terminals(code: &str, runs: &[Vec<String>]) -> Option<Range<usize>> {
    let joined = |at: usize| {
        let sides = code[..at]
            .chars()
            .next_back()
            .zip(code[at..].chars().next());
        sides.is_some_and(|(a, b)| is_letter(a) && is_letter(b) || is_symbol(a) && is_symbol(b))
    };
    let end_of_run = |start: usize, run: &[String]| {
        let rest = run.iter().try_fold(&code[start..], |rest, terminal| {
            rest.trim_start().strip_prefix(terminal.as_str())
        })?;
        Some(code.len() - rest.len()).filter(|&end| !joined(start) && !joined(end))
    };
    let (mut first, mut from) = (None, 0);
    for run in runs {
        let mut places = code[from..].match_indices(run[0].as_str());
        let (start, end) =
            places.find_map(|(at, _)| Some((from + at, end_of_run(from + at, run)?)))?;
        from = end;
        first.get_or_insert(start..start + run[0].len());
    }
    first
}

pub fn unquoted(word: &str) -> &str {
    let inside = word
        .strip_prefix('\'')
        .and_then(|word| word.strip_suffix('\''));
    inside.filter(|inside| !inside.is_empty()).unwrap_or(word)
}
