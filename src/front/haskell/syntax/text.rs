//! The text that the parser gets: without tabs or a literate file's prose, and with the way back to
//! the places in the file.

use super::mask::is_in_word;
use crate::diagnostic::{FileId, Span};

const TAB_STOP: usize = 8;

pub struct Prepared {
    pub text: String,
    file: FileId,
    /// For each byte, and for the end, its offset in the file.
    origins: Vec<u32>,
    column: usize,
}

impl Prepared {
    pub fn new(file: FileId) -> Prepared {
        Prepared {
            text: String::new(),
            file,
            origins: Vec::new(),
            column: 0,
        }
    }

    pub fn whole(file: FileId, source: &str, is_literate: bool) -> Prepared {
        let (mut prepared, mut offset, mut is_in_block) = (Prepared::new(file), 0, false);
        // The parser does not measure the indentation of a first line.
        prepared.add("\n", 0);
        for line in source.split_inclusive('\n') {
            is_in_block &= !line.trim_start().starts_with("\\end{code}");
            let is_code = if is_literate {
                is_in_block
            } else {
                offset > 0 || !line.starts_with("#!")
            };
            match line.strip_prefix('>') {
                _ if is_code => prepared.copy(line, offset),
                Some(code) if is_literate => {
                    prepared.add(" ", offset);
                    prepared.copy(code, offset + 1);
                }
                _ => prepared.add("\n", offset),
            }
            is_in_block |= line.trim_start().starts_with("\\begin{code}");
            offset += line.len();
        }
        prepared.add("\n", offset);
        prepared
    }

    /// Adds text of the file, which starts at `offset` there.
    pub fn copy(&mut self, text: &str, offset: usize) {
        let mut owed = 0;
        for (at, character) in text.char_indices() {
            match character {
                '\t' => self.add(
                    &" ".repeat(TAB_STOP - (self.column - owed) % TAB_STOP),
                    offset + at,
                ),
                // `[x|x <- xs]` needs a space, which the next comma gives back for the sake of the layout.
                '[' if looks_quoted(&text[at + 1..]) => {
                    self.add("[ ", offset + at);
                    owed += 1;
                }
                ' ' if owed > 0 && text[..at].ends_with(',') => owed -= 1,
                _ if character.is_whitespace() && character != '\n' => self.add(" ", offset + at),
                _ => self.add(character.encode_utf8(&mut [0; 4]), offset + at),
            }
        }
    }

    /// Adds text that stands for what is at `offset`.
    pub fn add(&mut self, text: &str, offset: usize) {
        self.text += text;
        self.origins.resize(self.text.len(), offset as u32);
        self.column = match text.rsplit_once('\n') {
            Some((_, last)) => last.chars().count(),
            None => self.column + text.chars().count(),
        };
    }

    /// Adds a part of another prepared text.
    pub fn quote(&mut self, other: &Prepared, range: std::ops::Range<usize>, after_line_end: &str) {
        for (at, character) in other.text[range.clone()].char_indices() {
            let origin = other.origins[range.start + at] as usize;
            self.add(character.encode_utf8(&mut [0; 4]), origin);
            if character == '\n' {
                self.add(after_line_end, origin);
            }
        }
    }

    pub fn span(&self, range: std::ops::Range<usize>) -> Span {
        let origin = |at: usize| {
            self.origins
                .get(at)
                .or(self.origins.last())
                .copied()
                .unwrap_or(0)
        };
        let end = match self
            .text
            .get(range.clone())
            .and_then(|text| text.trim_end().char_indices().next_back())
        {
            Some((at, last)) => (origin(range.start + at) + last.len_utf8() as u32)
                .min(origin(range.start + at + last.len_utf8())),
            None => origin(range.start),
        };
        Span {
            file: self.file,
            start: origin(range.start),
            end,
        }
    }
}

/// Whether the parser would take a bracket before this text for the start of a quasi-quotation.
fn looks_quoted(text: &str) -> bool {
    text.trim_start_matches(|character| is_in_word(character) || character == '.')
        .starts_with('|')
}
