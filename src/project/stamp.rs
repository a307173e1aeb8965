//! The checksum that ends every file we write, and so tells whether somebody has changed it.
//!
//! This is a stored format: a later release must recognise the files of every earlier one.

use sha2::{Digest, Sha256};

pub const LABEL: &str = "demandgen checksum";

/// SHA-256 in hexadecimal.
pub fn digest(bytes: impl AsRef<[u8]>) -> String {
    let nibbles = Sha256::digest(bytes).into_iter();
    let nibbles = nibbles.flat_map(|byte| [byte >> 4, byte & 15]);
    nibbles
        .filter_map(|nibble| char::from_digit(nibble.into(), 16))
        .collect()
}

fn last_line(body: &str) -> String {
    format!("(* {LABEL} {} *)\n", &digest(body)[..16])
}

/// `text` with its checksum.
pub fn seal(text: impl Into<String>) -> String {
    let mut body: String = text.into();
    body.truncate(body.trim_end().len());
    body += "\n\n";
    let line = last_line(&body);
    body + &line
}

/// Whether a file is as [`seal`] left it, but for the line ends that version control changes.
pub fn is_intact(bytes: &[u8]) -> bool {
    let Ok(text) = str::from_utf8(bytes) else {
        return false;
    };
    let text = text.replace("\r\n", "\n");
    let start = text.trim_end().rfind('\n').map_or(0, |at| at + 1);
    text[start..] == last_line(&text[..start])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_format_is_fixed() {
        assert_eq!(
            seal("Check 1."),
            "Check 1.\n\n(* demandgen checksum ae6b28329f7e9905 *)\n"
        );
    }

    #[test]
    fn any_edit_shows_but_line_ends_do_not() {
        let sealed = seal("Proof.\nAdmitted.\n");
        assert!(is_intact(sealed.as_bytes()));
        assert!(is_intact(sealed.replace('\n', "\r\n").as_bytes()));
        for edited in [
            format!("{sealed}(* mine *)\n"),
            format!(" {sealed}"),
            sealed.replace("Admitted", "Qed"),
            String::new(),
        ] {
            assert!(!is_intact(edited.as_bytes()), "{edited}");
        }
    }
}
