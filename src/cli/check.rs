//! `demandgen check`: the search for counterexamples to a file's claims.

use crate::project::Source;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use super::outcome::{Failure, Outcome};
use super::reader::read_one;
use super::source::SourceOptions;
use super::terminal;
use crate::check::{self, Checker, Claim, Finding, Panel, Settings, Subject};
use crate::fault;
use crate::stack::on_large_stack;
use crate::translate::Forecast;

const MAX_EFFORT: f64 = 10_000.0;

pub const EXAMPLES: &str = "\
Examples:
  demandgen check Sorts.v BankersQueue.v
  demandgen check Sorts.v --effort 20 --seed 7
  demandgen check Sorts.v --only insertion_sort --plot costs.svg

The status is 1 if a claim is false.";

#[derive(clap::Args)]
pub struct Args {
    /// The sources, `.v`, `.hs`, `.lhs` or `.lzy` files
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Choose the random cases; the same seed gives the same result
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
    /// Search this many times as long
    #[arg(long, value_name = "FACTOR", default_value_t = Settings::default().effort, value_parser = effort)]
    effort: f64,
    /// Draw the worst measured cost and the bounds against the size of the input
    #[arg(long, value_name = "FILE.svg", value_parser = picture)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    source: SourceOptions,
}

fn effort(text: &str) -> Result<f64, String> {
    let effort = text
        .parse()
        .ok()
        .filter(|effort| (0.01..=MAX_EFFORT).contains(effort));
    effort.ok_or_else(|| format!("expected a number from 0.01 to {MAX_EFFORT}"))
}

/// Insisting on the extension keeps `--plot A.v B.v` from overwriting a source.
fn picture(text: &str) -> Result<PathBuf, String> {
    match text.to_lowercase().ends_with(".svg") {
        true => Ok(text.into()),
        false => Err("the plot is an SVG picture, so its name must end in `.svg`".to_owned()),
    }
}

pub fn execute(args: &Args) -> Outcome {
    let mut findings = Vec::new();
    let mut panels = Vec::new();
    let mut refused = 0;
    for file in &args.files {
        match check_file(args, file, &mut findings, &mut panels) {
            Err(Failure::Reported) => refused += 1,
            other => other?,
        }
    }
    if refused < args.files.len() {
        terminal::out(check::summary(&findings) + "\n")?;
        if let Some(path) = &args.plot {
            plot(path, &panels)?;
        }
    }
    match refused > 0 || findings.iter().any(Finding::is_refuted) {
        true => Err(Failure::Reported),
        false => Ok(()),
    }
}

fn check_file(
    args: &Args,
    file: &Path,
    findings: &mut Vec<Finding>,
    panels: &mut Vec<Panel>,
) -> Outcome {
    let (Source { loaded, core, .. }, sources) = read_one(&args.source, file)?;
    let subject = Subject {
        typed: &loaded.program,
        core: &core,
        sources: &sources,
    };
    let mut checker = Checker::new(
        subject,
        Settings {
            seed: args.seed,
            effort: args.effort,
        },
    );
    let words = naming(file, &args.source);
    let written = thread::scope(|scope| {
        let (sender, received) = mpsc::channel();
        let report = scope.spawn(|| on_large_stack(|| report(subject, received, &words)));
        checker.test(|finding| {
            // The report ends early only if it cannot be written, which it then says.
            sender.send(finding.clone()).ok();
            findings.push(finding);
        });
        drop(sender);
        report.join()
    });
    if args.plot.is_some() {
        panels.extend(checker.panels());
    }
    written.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Runs the prover while the claims are tested, and prints each finding with what it expects.
fn report(subject: Subject, findings: Receiver<Finding>, words: &[String]) -> Outcome {
    let forecast = fault::guard(|| Forecast::new(subject.typed, subject.core));
    if let Err(fault) = &forecast {
        terminal::err(fault.render(subject.sources));
    }
    findings.iter().try_for_each(|finding| {
        let mut text = finding.render(subject.sources, words);
        if let (Ok(forecast), false) = (&forecast, finding.is_refuted()) {
            let lines = forecast.report(finding.claim);
            text.extend(lines.iter().map(|line| format!("  {line}\n")));
        }
        terminal::out(text)
    })
}

fn plot(path: &Path, panels: &[Panel]) -> Outcome {
    if panels.is_empty() {
        let reason = "there is no `cost` or `amortized` claim to draw";
        return Err(Failure::io("write", path, reason));
    }
    let svg = check::svg(panels).map_err(|error| Failure::io("draw", path, error))?;
    std::fs::write(path, svg).map_err(|error| Failure::io("write", path, error))?;
    terminal::out(format!("wrote {}\n", path.display()))
}

/// The arguments with which another command reads the same program.
fn naming(file: &Path, options: &SourceOptions) -> Vec<String> {
    let path = file.display().to_string();
    let path = if path.starts_with('-') {
        format!("./{path}")
    } else {
        path
    };
    let mut words = vec![path];
    if !options.only.is_empty() {
        words.extend(["--only".to_owned(), options.only.join(",")]);
    }
    words.extend(options.keep_going.then(|| "--keep-going".to_owned()));
    words.extend(options.link.then(|| "--link".to_owned()));
    for (flag, pairs) in [("-Q", &options.qualified), ("-R", &options.recursive)] {
        for pair in pairs.chunks(2) {
            words.push(flag.to_owned());
            words.extend_from_slice(pair);
        }
    }
    words
}

/// The report on each of these claims that testing refutes, with default effort.
pub fn counterexamples(
    subject: Subject,
    claims: &[Claim],
    file: &Path,
    options: &SourceOptions,
) -> Vec<String> {
    if claims.is_empty() {
        return Vec::new();
    }
    let words = naming(file, options);
    let findings = Checker::new(subject, Settings::default()).test_some(claims);
    let refuted = findings.iter().filter(|finding| finding.is_refuted());
    refuted
        .map(|finding| finding.render(subject.sources, &words))
        .collect()
}
