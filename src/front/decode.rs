//! Reads a file as editors save it: UTF-8, UTF-16 or UTF-32, with any line ends.

use crate::diagnostic::Diagnostic;
use crate::typed::limits;

/// The text of the file `name`, with `\n` for every line end. A byte that is not valid becomes
/// U+FFFD, which does no harm in a comment and is reported anywhere else.
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, Diagnostic> {
    if bytes.len() > limits::FILE_SIZE {
        let limit = limits::FILE_SIZE >> 20;
        return Err(Diagnostic::error(format!(
            "{name} is over the limit of {limit} MiB for a file"
        ))
        .hint("split it into files that `Require` each other"));
    }
    let text = match encoding(bytes) {
        (4, Order::Little) => utf32(bytes, u32::from_le_bytes),
        (4, Order::Big) => utf32(bytes, u32::from_be_bytes),
        (2, Order::Little) => utf16(bytes, u16::from_le_bytes),
        (2, Order::Big) => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // DOS editors end a file with Ctrl-Z.
    let text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches(['\u{1A}', '\0']);
    if text.contains('\0') {
        return Err(
            Diagnostic::error(format!("{name} is not a text file: it holds NUL bytes"))
                .hint("give a `.v`, `.hs`, `.lhs` or `.lzy` source file"),
        );
    }
    Ok(text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Little,
    Big,
}

/// The bytes in a code unit, and their order.
pub fn encoding(bytes: &[u8]) -> (usize, Order) {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => (4, Order::Little),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => (4, Order::Big),
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => (2, Order::Little),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => (2, Order::Big),
        _ => (1, Order::Big),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit))
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    units
        .map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}
