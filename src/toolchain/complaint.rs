//! Reports a file that Rocq rejects, under the source definition that the faulty lines belong to.

use super::Rejection;
use super::build::Built;
use crate::diagnostic::Diagnostic;
use crate::project::{Project, Role};
use std::path::Path;

/// The line, the column and the text of the error that ends Rocq's output.
fn locate(printed: &str) -> Option<(usize, usize, &str)> {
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
    Some((line, column + 1, printed[error..].trim()))
}

/// Why the files of the folder, which the user calls `root`, did not all compile.
pub fn all(project: &Project, root: &Path, built: &Built) -> Vec<Diagnostic> {
    let rejected = built.iter().filter_map(|(path, result)| {
        Some(diagnostic(
            project,
            root,
            path,
            result.as_ref()?.as_ref().err()?,
        ))
    });
    let mut errors: Vec<_> = rejected.collect();
    let mut unreached = built.iter().filter(|(_, result)| result.is_none());
    if let Some((path, _)) = unreached.next_back().filter(|_| errors.is_empty()) {
        let path = root.join(path);
        errors.push(Diagnostic::error(format!(
            "the imports of {} go round in a circle",
            path.display()
        )));
    }
    errors
}

fn diagnostic(project: &Project, root: &Path, path: &str, rejection: &Rejection) -> Diagnostic {
    let shown = root.join(path);
    let shown = shown.display();
    let printed = match rejection {
        Rejection::Error(printed) => printed,
        Rejection::TimedOut(_) => {
            return Diagnostic::error(format!("compiling {shown} {rejection}"))
                .hint("raise the limit with --timeout");
        }
        Rejection::Io(_) => {
            return Diagnostic::error(format!("cannot compile {shown}: {rejection}"));
        }
    };
    let Some((line, column, message)) = locate(printed) else {
        return Diagnostic::error(format!("Rocq rejects {shown}:\n{rejection}"));
    };
    let place = format!("{shown}:{line}:{column}");
    let file = project.files().find(|file| file.path == path);
    let Some((file, (name, span))) = file.and_then(|file| Some((file, file.owner(line)?))) else {
        return Diagnostic::error(format!("Rocq rejects {place}:\n{message}"));
    };
    let (what, hint) = match file.role {
        Role::Proof => (
            "your proof about",
            "mend the proof, or move the file away to get a fresh stub",
        ),
        _ => (
            "the code generated for",
            "this is a fault of demandgen; --only translates the other definitions",
        ),
    };
    Diagnostic::error(format!(
        "Rocq rejects {what} `{name}`, at {place}:\n{message}"
    ))
    .label(*span, "")
    .hint(hint)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_error_is_found_after_warnings() {
        let printed = "File \"./A.v\", line 2, characters 0-5:\nWarning: w\n\
                       File \"./A.v\", line 14, characters 7-9:\nError:\nNo such goal.\n\n";
        assert_eq!(
            super::locate(printed),
            Some((14, 8, "Error:\nNo such goal."))
        );
        assert_eq!(super::locate("Error: out of memory"), None);
    }
}
