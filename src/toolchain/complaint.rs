//! Reports a file that Rocq rejects, under the source definition that the faulty lines belong to.

use super::build::Built;
use super::error::{Located, Rejection};
use crate::diagnostic::Diagnostic;
use crate::fault;
use crate::project::{Project, Role};
use std::path::Path;

pub struct Complaint {
    pub error: Diagnostic,
    /// It is about the code that we generated for the definition at its label.
    pub is_ours: bool,
}

/// Why the files of the folder, which the user calls `root`, did not all compile.
pub fn all(project: &Project, root: &Path, built: &Built) -> Vec<Complaint> {
    let rejected = built.iter().filter_map(|(path, result)| {
        Some(complaint(
            project,
            root,
            path,
            result.as_ref()?.as_ref().err()?,
        ))
    });
    let mut complaints: Vec<_> = rejected.collect();
    let mut unreached = built.iter().filter(|(_, result)| result.is_none());
    if let Some((path, _)) = unreached.next_back().filter(|_| complaints.is_empty()) {
        let title = format!(
            "the imports of {} go round in a circle",
            root.join(path).display()
        );
        complaints.push(Complaint {
            error: Diagnostic::error(title),
            is_ours: false,
        });
    }
    complaints
}

fn complaint(project: &Project, root: &Path, path: &str, rejection: &Rejection) -> Complaint {
    let shown = root.join(path);
    let shown = shown.display();
    let plain = |error: Diagnostic| Complaint {
        error,
        is_ours: false,
    };
    let Some(Located {
        line,
        column,
        message,
    }) = rejection.located()
    else {
        return plain(match rejection {
            Rejection::Error(_) => Diagnostic::error(format!("Rocq rejects {shown}:\n{rejection}")),
            Rejection::TimedOut(_) => Diagnostic::error(format!("compiling {shown} {rejection}"))
                .hint("raise the limit with --timeout"),
            Rejection::Io(_) => Diagnostic::error(format!("cannot compile {shown}: {rejection}")),
        });
    };
    let place = format!("{shown}:{line}:{column}");
    let file = project.files().find(|file| file.path == path);
    let Some((file, (name, span))) = file.and_then(|file| Some((file, file.owner(line)?))) else {
        return plain(Diagnostic::error(format!(
            "Rocq rejects {place}:\n{message}"
        )));
    };
    let is_ours = file.role != Role::Proof;
    let (what, hint) = match is_ours {
        true => ("the code generated for", fault::HINT),
        false => (
            "your proof about",
            "mend the proof, or move the file away to get a fresh stub",
        ),
    };
    let error = Diagnostic::error(format!(
        "Rocq rejects {what} `{name}`, at {place}:\n{message}"
    ));
    Complaint {
        error: error.label(*span, "").hint(hint),
        is_ours,
    }
}
