//! What testing found, and how it reads.

use std::borrow::Cow;
use std::fmt::Write;

use super::tally::{Obstacle, Tally};
use crate::diagnostic::{Sources, Span};
use crate::typed::tree::FunId;

/// Linux refuses an argument of 128 KiB, so a longer trace goes through the shell's own `echo`.
const MAX_ARGUMENT: usize = 100_000;

/// A claim, or an obligation behind the amortized claims. An index counts the function's claims of
/// that kind from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Cost(FunId, usize),
    Ensures(FunId, usize),
    /// No trace costs more than its budget.
    Amortized,
    KeepsInvariant(FunId),
    /// Potential of the input demands + cost <= budget + potential of the output demand.
    Inequality(FunId),
    /// The inequality at the least demand, with no potential from the result.
    Unused(FunId),
    PotentialZero,
    Subadditive,
}

impl Claim {
    /// The function of a `cost` or an `ensures`; the other claims are about the structure.
    pub fn function(self) -> Option<FunId> {
        match self {
            Claim::Cost(id, _) | Claim::Ensures(id, _) => Some(id),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub claim: Claim,
    pub span: Span,
    pub title: String,
    pub status: Status,
}

#[derive(Clone, Debug)]
pub enum Status {
    Refuted(Counterexample),
    Survived(Tally),
    /// No case could be tried, for this reason.
    Untested(String),
}

#[derive(Clone, Debug)]
pub struct Counterexample {
    /// Labelled texts, which may have several lines.
    pub facts: Vec<(String, String)>,
    pub replay: Option<Replay>,
}

#[derive(Clone, Debug)]
pub enum Replay {
    Run { call: String, demand: String },
    Trace(String),
}

impl Status {
    /// The status of a claim that no case refuted. `precondition` is what rejects inputs.
    pub(super) fn of(tally: Tally, precondition: &str) -> Status {
        match tally.obstacle() {
            None => Status::Survived(tally),
            Some(Obstacle::Limits) => {
                Status::Untested("every case reached the step limit or overflowed".to_owned())
            }
            Some(Obstacle::Preconditions) => Status::Untested(format!(
                "{precondition} let no case through, out of {}",
                counted(tally.rejected, "input")
            )),
            Some(Obstacle::NoValues) => {
                Status::Untested("a parameter's type has no values".to_owned())
            }
        }
    }
}

impl Finding {
    pub fn is_refuted(&self) -> bool {
        matches!(self.status, Status::Refuted(_))
    }

    /// `file` is the arguments that name the source in a command: its path, then any options.
    pub fn render(&self, sources: &Sources, file: &[String]) -> String {
        let mut text = format!("{}: {}\n", sources.position(self.span), self.title);
        _ = match &self.status {
            Status::Refuted(example) => {
                write!(text, "  FALSE; counterexample:\n{}", example.render(file))
            }
            Status::Survived(tally) => writeln!(text, "  {}", self.survival(tally)),
            Status::Untested(reason) => writeln!(text, "  not tested: {reason}"),
        };
        text
    }

    fn survival(&self, tally: &Tally) -> String {
        let mut text = match self.claim {
            Claim::Amortized => format!(
                "survived {} of up to {}",
                counted(tally.cases, "trace"),
                counted(tally.largest, "operation")
            ),
            _ if tally.largest == 0 => format!("survived {}", counted(tally.cases, "case")),
            _ => format!(
                "survived {} up to size {}",
                counted(tally.cases, "case"),
                tally.largest
            ),
        };
        let bound = if self.claim == Claim::Amortized {
            "budget"
        } else {
            "bound"
        };
        _ = match (tally.tight, tally.nearest) {
            (_, None) => Ok(()),
            (0, Some((used, allowed))) => write!(
                text,
                "; the nearest used {}% of the {bound} ({used} of {allowed})",
                100 * u128::from(used) / u128::from(allowed.max(1))
            ),
            (tight, _) => write!(text, "; {tight} met the {bound} exactly"),
        };
        if tally.abandoned > 0 && self.claim == Claim::Amortized {
            _ = write!(text, "; {} cut short by the step limit", tally.abandoned);
        } else if tally.abandoned > 0 {
            _ = write!(
                text,
                "; {} too large to evaluate",
                counted(tally.abandoned, "input")
            );
        }
        if let Some(doubt) = &tally.doubt {
            text += "\n";
            text += table(&[("DOUBTFUL".to_owned(), doubt.clone())], "  ").trim_end();
        }
        text
    }
}

impl Counterexample {
    fn render(&self, file: &[String]) -> String {
        let replay = self
            .replay
            .iter()
            .map(|replay| ("replay".to_owned(), replay.command(file)));
        let facts = Vec::from_iter(self.facts.iter().cloned().chain(replay));
        table(&facts, "    ")
    }
}

/// Labelled texts, with the texts aligned.
pub fn table(rows: &[(String, String)], indent: &str) -> String {
    let width = rows
        .iter()
        .map(|(label, _)| label.chars().count() + 1)
        .max()
        .unwrap_or(0);
    let mut table = String::new();
    for (label, text) in rows {
        let mut label = format!("{label}:");
        for line in text.lines() {
            _ = writeln!(table, "{indent}{label:width$} {line}");
            label.clear();
        }
    }
    table
}

impl Replay {
    fn command(&self, file: &[String]) -> String {
        let mut pipe = String::new();
        let (command, args) = match self {
            Replay::Trace(trace) if trace.len() > MAX_ARGUMENT => {
                pipe = format!("echo {} | ", shell_word(trace));
                ("replay", vec!["-"])
            }
            Replay::Run { call, demand } => ("run", vec![call, "--demand", demand]),
            Replay::Trace(trace) => ("replay", vec![trace.as_str()]),
        };
        let (path, options) = file.split_at(file.len().min(1));
        let words = ["demandgen", command]
            .into_iter()
            .chain(path.iter().map(String::as_str));
        let words = words.chain(args).chain(options.iter().map(String::as_str));
        pipe + &Vec::from_iter(words.map(shell_word)).join(" ")
    }
}

/// A text as one word of a POSIX shell.
fn shell_word(text: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-./".contains(c);
    match !text.is_empty() && text.chars().all(is_plain) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")).into(),
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The last line of a report.
pub fn summary(findings: &[Finding]) -> String {
    let count = |test: fn(&Status) -> bool| findings.iter().filter(|f| test(&f.status)).count();
    let counts = [
        (
            count(|status| matches!(status, Status::Refuted(_))),
            "refuted",
        ),
        (
            count(|status| matches!(status, Status::Survived(_))),
            "survived testing",
        ),
        (
            count(|status| matches!(status, Status::Untested(_))),
            "not tested",
        ),
    ];
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let counts = Vec::from_iter(counts.map(|(count, what)| format!("{count} {what}")));
    match findings.len() {
        0 => "no claims to test; write one above a function, as in (*@ cost <= length xs + 1 *), or {-: cost <= length xs + 1 -} in Haskell"
            .to_owned(),
        all => format!("{}: {}", counted(all as u64, "claim"), counts.join(", ")),
    }
}
