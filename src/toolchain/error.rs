//! What goes wrong in running Rocq.

use std::fmt;
use std::io;
use std::path::Path;
use std::process::ExitStatus;
use std::time::Duration;

/// Why the work could not be done at all.
#[derive(Debug)]
pub struct Error(pub String);

impl Error {
    /// `cannot <action> <path>: <reason>`
    pub fn io(action: &str, path: &Path, reason: impl fmt::Display) -> Error {
        Error(format!("cannot {action} {}: {reason}", path.display()))
    }
}

/// Why a file did not compile.
#[derive(Debug)]
pub enum Rejection {
    /// What Rocq printed.
    Error(String),
    TimedOut(Duration),
    Io(io::Error),
}

/// The error that ends Rocq's output.
#[derive(Debug, PartialEq, Eq)]
pub struct Located<'a> {
    pub line: usize,
    pub column: usize,
    pub message: &'a str,
}

impl Rejection {
    /// For a Rocq that has ended without a word.
    pub(super) fn ended(status: ExitStatus) -> Rejection {
        Rejection::Error(format!("Rocq ended with {status}"))
    }

    pub fn located(&self) -> Option<Located<'_>> {
        let Rejection::Error(printed) = self else {
            return None;
        };
        let error = printed.rfind("\nError")?;
        let heading = printed[..error]
            .lines()
            .next_back()?
            .strip_prefix("File ")?;
        let mut numbers = heading
            .rsplit_once(", line ")?
            .1
            .split(|c: char| !c.is_ascii_digit());
        let line = numbers.next()?.parse().ok()?;
        let column: usize = numbers.find_map(|number| number.parse().ok())?;
        Some(Located {
            line,
            column: column + 1,
            message: printed[error..].trim(),
        })
    }
}

impl From<io::Error> for Rejection {
    fn from(error: io::Error) -> Rejection {
        Rejection::Io(error)
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Rejection::Error(printed) => f.write_str(printed.trim()),
            Rejection::TimedOut(limit) => write!(f, "timed out after {} s", limit.as_secs()),
            Rejection::Io(error) => error.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_is_found_after_warnings() {
        let printed = "File \"./A.v\", line 2, characters 0-5:\nWarning: w\n\
                       File \"./A.v\", line 14, characters 7-9:\nError:\nNo such goal.\n\n";
        let expected = Located {
            line: 14,
            column: 8,
            message: "Error:\nNo such goal.",
        };
        assert_eq!(Rejection::Error(printed.into()).located(), Some(expected));
        assert_eq!(
            Rejection::Error("Error: out of memory".into()).located(),
            None
        );
    }
}
