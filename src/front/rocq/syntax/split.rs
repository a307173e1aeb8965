//! Cuts a file into sentences, and blanks its comments so that every offset stays as it was.

use super::error::{Error, Problem};
use crate::diagnostic::{FileId, Span};
use std::ops::Range;

pub struct Split {
    /// The text with spaces for comments and for unusual white space.
    pub code: String,
    /// Each sentence without its full stop.
    pub sentences: Vec<Range<usize>>,
    /// Each `(*@ ... *)`, delimiters included.
    pub pragmas: Vec<Range<usize>>,
    /// Why the text after the last sentence is not one.
    pub error: Option<Error>,
}

pub fn span(file: FileId, range: Range<usize>) -> Span {
    Span {
        file,
        start: range.start as u32,
        end: range.end as u32,
    }
}

pub fn split(file: FileId, text: &str) -> Split {
    let mut split = Split {
        code: String::with_capacity(text.len()),
        sentences: Vec::new(),
        pragmas: Vec::new(),
        error: None,
    };
    if let Err((problem, range)) = split.blank(text) {
        split.error = Some(problem.at(span(file, range)));
    }
    let rest = split.cut();
    let end = split.code.trim_end().len();
    if rest < end && split.error.is_none() {
        let last = split.code[..end]
            .char_indices()
            .next_back()
            .map_or(0, |(at, _)| at);
        split.error = Some(Problem::NoFullStop.at(span(file, last..end)));
    }
    split
}

/// The text with one space for each stretch of white space and comments, so that Rocq reads two
/// texts alike if they give the same. It is kept as it is wherever Rocq might see no comment.
pub fn without_comments(text: &str) -> String {
    let (bytes, mut kept, mut at) = (text.as_bytes(), String::from(" "), 0);
    while let Some(next) = text[at..].chars().next() {
        let is_comment = text[at..].starts_with("(*");
        let end = match next {
            // A notation's token, such as `#(`, may take the parenthesis of a comment that it touches.
            _ if is_comment && !kept.ends_with(' ') => None,
            _ if is_comment => comment_end(bytes, at).ok(),
            '"' => string_end(bytes, at).ok(),
            _ => Some(at + next.len_utf8()),
        };
        let Some(end) = end else { break };
        let piece = &text[at..end];
        // Rocq looks into the strings of a comment, and has a warning about them.
        if !matches!(next, ' ' | '\t' | '\r' | '\n') && (!is_comment || piece.contains('"')) {
            kept += piece;
        } else if !kept.ends_with(' ') {
            kept.push(' ');
        }
        at = end;
    }
    kept + &text[at..]
}

type Unclosed = (Problem, Range<usize>);

impl Split {
    fn blank(&mut self, text: &str) -> Result<(), Unclosed> {
        while let Some(next) = text[self.code.len()..].chars().next() {
            let start = self.code.len();
            let rest = &text[start..];
            if rest.starts_with("(*") {
                let end = comment_end(text.as_bytes(), start)?;
                if rest.starts_with("(*@") && !rest.starts_with("(*@@") {
                    self.pragmas.push(start..end);
                }
                let blanks = text[start..end]
                    .bytes()
                    .map(|b| if b == b'\n' { '\n' } else { ' ' });
                self.code.extend(blanks);
            } else if next == '"' {
                self.code
                    .push_str(&text[start..string_end(text.as_bytes(), start)?]);
            } else if next != '\n'
                && (next.is_whitespace() || matches!(next, '\u{200B}' | '\u{FEFF}'))
            {
                self.code.extend(std::iter::repeat_n(' ', next.len_utf8()));
            } else {
                self.code.push(next);
            }
        }
        Ok(())
    }

    /// Finds the sentences, and returns where the text after them starts.
    fn cut(&mut self) -> usize {
        let code = self.code.as_bytes();
        // Bullets and braces are sentences without a full stop.
        let opening = |from: usize| {
            from + code[from..]
                .iter()
                .take_while(|byte| b" \n-+*{}".contains(byte))
                .count()
        };
        let mut start = opening(0);
        let (mut in_string, mut dots) = (false, 0);
        for (at, &byte) in code.iter().enumerate() {
            in_string ^= byte == b'"';
            dots = if byte == b'.' { dots + 1 } else { 0 };
            let before_blank = code.get(at + 1).is_none_or(u8::is_ascii_whitespace);
            // Two dots are the ellipsis of a recursive notation.
            if !in_string && before_blank && (dots == 1 || dots > 2) {
                self.sentences.push(start..at);
                start = opening(at + 1);
            }
        }
        start
    }
}

fn string_end(text: &[u8], start: usize) -> Result<usize, Unclosed> {
    let length = text[start + 1..].iter().position(|&byte| byte == b'"');
    length
        .map(|length| start + length + 2)
        .ok_or((Problem::OpenString, start..start + 1))
}

fn comment_end(text: &[u8], start: usize) -> Result<usize, Unclosed> {
    let (mut at, mut depth) = (start + 2, 1);
    while depth > 0 {
        match &text[at..] {
            [b'(', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b')', ..] => (at, depth) = (at + 2, depth - 1),
            [b'"', ..] => at = string_end(text, at)?,
            [] => return Err((Problem::OpenComment, start..start + 2)),
            _ => at += 1,
        }
    }
    Ok(at)
}

#[cfg(test)]
mod tests {
    use super::without_comments;

    #[test]
    fn only_what_rocq_skips_is_dropped() {
        let same = |a: &str, b: &str| without_comments(a) == without_comments(b);
        assert!(same("(*@ a *)\nx. (* b (* c *) *)(* d *)y.", "x.\n\n  y."));
        for (a, b) in [
            ("x (* a *)y", "xy"),
            ("x \" (* a *)\"", "x \" (* b *)\""),
            ("x \"a  b\"", "x \"a b\""),
            ("x #(* a *) y", "x #(* b *) y"),
            (
                "x #(* \" *) \" *) \" (* a *) \"",
                "x #(* \" *) \" *) \" (* b *) \"",
            ),
            ("x (* \"*)\" *) a", "x (* \"*)\" *) b"),
            ("x (* (* *) a", "x (* (* *) b"),
        ] {
            assert!(!same(a, b), "{a}");
        }
    }
}
