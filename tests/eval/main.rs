//! The commands that need no Rocq: `run`, `check` and `replay`.

#[path = "../common/mod.rs"]
mod common;

mod adversary;
mod amortized;
mod claims;
mod conformance;
mod families;
mod replay;
mod run;
mod sharing;
mod vacuity;

use common::{Run, Sandbox, repository};
use demandgen::check::{self, Finding, Settings, Subject};
use demandgen::core::tree as core;
use demandgen::diagnostic::Sources;
use demandgen::front::{self, Loaded};

fn read(path: &str) -> String {
    std::fs::read_to_string(repository(path)).unwrap()
}

/// A sandbox with a copy of one file of the repository, under its own name.
fn sandbox(path: &str) -> Sandbox {
    Sandbox::with(path.rsplit('/').next().unwrap(), read(path))
}

fn load(name: &str, text: &str, sources: &mut Sources) -> (Loaded, core::Program) {
    let both = front::load_text(name, text, sources).and_then(|loaded| {
        let core = demandgen::elaborate::elaborate(&loaded.program)?;
        Ok((loaded, core))
    });
    both.unwrap_or_else(|errors| panic!("{}", errors[0].render(sources)))
}

fn with_subject<R: Send>(name: &str, text: &str, action: impl FnOnce(Subject) -> R + Send) -> R {
    demandgen::stack::on_large_stack(|| {
        let mut sources = Sources::default();
        let (loaded, core) = load(name, text, &mut sources);
        action(Subject {
            typed: &loaded.program,
            core: &core,
            sources: &sources,
        })
    })
}

/// What `check` finds in a source, each finding with its report.
fn findings(name: &str, text: &str, effort: f64) -> Vec<(Finding, String)> {
    with_subject(name, text, |subject| {
        let findings = check::findings(subject, Settings { seed: 0, effort });
        let with_report = |finding: Finding| {
            let report = finding.render(subject.sources, &[name.to_owned()]);
            (finding, report)
        };
        findings.into_iter().map(with_report).collect()
    })
}

/// The text after `label:` in a report.
#[track_caller]
fn fact<'r>(report: &'r str, label: &str) -> &'r str {
    let mut lines = report.lines();
    let found = lines.find_map(|line| line.trim().strip_prefix(label)?.strip_prefix(':'));
    found
        .unwrap_or_else(|| panic!("no {label} in:\n{report}"))
        .trim()
}

/// Runs the `replay:` line of a report as a user would, through a shell.
fn follow(sandbox: &Sandbox, report: &str) -> Run {
    let script = format!(
        "demandgen() {{ \"$BINARY\" \"$@\"; }}; {}",
        fact(report, "replay")
    );
    sandbox.write("follow.sh", script);
    let mut shell = sandbox.command("sh");
    Run::of(
        shell
            .env("BINARY", env!("CARGO_BIN_EXE_demandgen"))
            .arg("follow.sh"),
    )
}
