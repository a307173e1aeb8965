//! Puts text into a file as it was saved, with its encoding and line ends, and changes no other byte.

use super::decode::{Order, decode, encoding};

/// Each insertion is at an offset in the decoded text, and they are in order. `None` if the bytes
/// are not that text.
pub fn splice(bytes: &[u8], text: &str, insertions: &[(usize, String)]) -> Option<Vec<u8>> {
    let (width, order) = encoding(bytes);
    let encode = |text: &str| {
        let units: Vec<u32> = match width {
            4 => text.chars().map(u32::from).collect(),
            2 => text.encode_utf16().map(u32::from).collect(),
            _ => text.bytes().map(u32::from).collect(),
        };
        let unit = |unit: u32| match order {
            Order::Little => unit.to_le_bytes()[..width].to_vec(),
            Order::Big => unit.to_be_bytes()[4 - width..].to_vec(),
        };
        Vec::from_iter(units.into_iter().flat_map(unit))
    };
    let ends = ["\r\r\n", "\r\n", "\r", "\n"].map(|end| (end, encode(end)));
    let mark = encode("\u{FEFF}");
    let mut at = 0;
    while bytes[at..].starts_with(&mark) {
        at += mark.len();
    }
    // For each character, and for the end: where it is in the bytes, and the line end before it.
    let (mut places, mut last_end, mut first_end) = (Vec::new(), None, None);
    for (offset, character) in text.char_indices() {
        places.push((offset, at, last_end));
        let rest = bytes.get(at..)?;
        at += match character {
            '\n' => {
                let (end, encoded) = ends.iter().find(|(_, end)| rest.starts_with(end))?;
                (last_end, first_end) = (Some(*end), first_end.or(Some(*end)));
                encoded.len()
            }
            char::REPLACEMENT_CHARACTER
                if width == 1 && !rest.starts_with("\u{FFFD}".as_bytes()) =>
            {
                rest[..rest.len().min(4)]
                    .utf8_chunks()
                    .next()?
                    .invalid()
                    .len()
            }
            _ if width == 1 => character.len_utf8(),
            _ => (2 * character.len_utf16()).max(width),
        };
    }
    places.push((text.len(), at, last_end));
    let (mut spliced, mut expected, mut done) = (Vec::new(), String::new(), (0, 0));
    for (offset, inserted) in insertions {
        let (_, at, end) = places[places.binary_search_by_key(offset, |place| place.0).ok()?];
        spliced.extend(bytes.get(done.1..at)?);
        spliced.extend(encode(
            &inserted.replace('\n', end.or(first_end).unwrap_or("\n")),
        ));
        expected.extend([&text[done.0..*offset], inserted]);
        done = (*offset, at);
    }
    spliced.extend(&bytes[done.1..]);
    expected.push_str(&text[done.0..]);
    (decode("", &spliced).ok()? == expected).then_some(spliced)
}
