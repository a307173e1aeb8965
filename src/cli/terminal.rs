//! Writing to the terminal. Unlike `print!`, nothing here panics when the reader has gone.

use super::outcome::{Failure, Outcome};
use crate::diagnostic::{Diagnostic, Sources};
use std::io::{self, Write};

/// Writes to standard output. A closed pipe is no failure: the work goes on, so that the exit
/// status still says how it ended.
pub fn out(text: impl AsRef<str>) -> Outcome {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(text.as_ref().as_bytes());
    match written.and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Error(format!(
            "cannot write to standard output: {error}"
        ))),
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn err(text: impl AsRef<str>) {
    let _ = io::stderr().write_all(text.as_ref().as_bytes());
}

/// Shows warnings or errors on standard error.
pub fn show(diagnostics: &[Diagnostic], sources: &Sources) {
    for diagnostic in diagnostics {
        err(diagnostic.render(sources));
    }
}

/// Shows errors, and gives the failure with which to end the command.
pub fn refuse(errors: &[Diagnostic], sources: &Sources) -> Failure {
    show(errors, sources);
    Failure::Reported
}
