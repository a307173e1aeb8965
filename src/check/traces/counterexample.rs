//! Traces that cost more than their budgets: made from a probe that does, and told to the user.

use super::operation::Structure;
use super::session::Session;
use super::step::{Sample, Step};
use super::trial::Trial;
use super::{listing, shrink, text};
use crate::check::lab::Lab;
use crate::check::report::{Counterexample, Replay};

/// The repetitions of a longer trace are multiplied out and not run.
const MAX_RUN: usize = 10_000;
/// The step limit of a counterexample, under which `replay` accepts it too.
const MAX_STEPS: u64 = crate::eval::DEFAULT_STEPS / 2;
/// How many lines from each end of a long listing are shown.
const SHOWN_LINES: usize = 12;

/// A trace that exceeds its budget.
pub struct Excess {
    pub steps: Vec<Step>,
    /// Where the steps start that are to be performed several times, and how many times.
    pub rounds: Option<(usize, u64)>,
    pub sample: Sample,
}

impl Excess {
    /// Repeats the probe as often as it takes, if it exceeds its own budget.
    pub fn of<'p>(lab: &mut Lab<'p>, structure: &Structure<'p>, trial: &Trial) -> Option<Excess> {
        let gain = trial.exceeds().then(|| trial.cost - trial.allowed)?;
        let mut run = |rounds| {
            lab.limited(MAX_STEPS, |lab| {
                let mut session = Session::of(lab, structure, trial.steps(rounds))?;
                let sample = session.sample().ok()?;
                Some(Excess {
                    steps: session.steps,
                    rounds: None,
                    sample,
                })
            })
        };
        let once = run(1)?;
        let Some(saved) = once.sample.budget.checked_sub(once.sample.cost) else {
            return Some(once);
        };
        let more = Some(saved / gain + 1).filter(|more| *more < text::MAX_ROUNDS)?;
        let added = usize::try_from(more).ok()?.checked_mul(trial.probe.len())?;
        let sample = Sample {
            length: once.sample.length + added,
            cost: once
                .sample
                .cost
                .checked_add(trial.cost.checked_mul(more)?)?,
            budget: once
                .sample
                .budget
                .checked_add(trial.allowed.checked_mul(more)?)?,
        };
        match (sample.length <= MAX_RUN)
            .then(|| run(more as usize + 1))
            .flatten()
        {
            Some(whole) => Some(whole).filter(|whole| whole.sample.cost > whole.sample.budget),
            None => Some(Excess {
                steps: once.steps,
                rounds: Some((trial.build.len(), more + 1)),
                sample,
            }),
        }
    }

    /// Shrinks the trace if it can be run, and writes it out.
    pub fn describe<'p>(self, lab: &mut Lab<'p>, structure: &Structure<'p>) -> Counterexample {
        let Excess {
            steps,
            rounds,
            sample,
        } = self;
        let printer = lab.subject.printer();
        let (statements, sample) = match rounds {
            Some((start, rounds)) => (
                listing::repeating(printer, structure, &steps, start, rounds),
                sample,
            ),
            None => {
                let (steps, sample) = lab.limited(MAX_STEPS, |lab| {
                    shrink::shrink(lab, structure, steps, sample)
                });
                (listing::statements(printer, structure, &steps), sample)
            }
        };
        let mut facts = vec![("trace".to_owned(), lines(&statements, sample.length))];
        if sample.length > listing::MAX_SPELT_OUT {
            facts.push(("steps".to_owned(), sample.length.to_string()));
        }
        facts.push(("cost".to_owned(), sample.cost.to_string()));
        facts.push(("budget".to_owned(), sample.budget.to_string()));
        Counterexample {
            facts,
            replay: Some(Replay::Trace(statements.join("; "))),
        }
    }
}

/// A short trace reads as a program. Of very many statements, only the command to replay has all.
fn lines(statements: &[String], steps: usize) -> String {
    if steps <= listing::MAX_SPELT_OUT {
        let lets = statements
            .iter()
            .map(|statement| format!("let {statement} in\n"));
        return lets.collect::<String>() + "tt";
    }
    let mut shown = statements.to_vec();
    if shown.len() > listing::MAX_SPELT_OUT {
        let hidden = SHOWN_LINES..shown.len() - SHOWN_LINES;
        let note = format!("... {} more lines", hidden.len());
        shown.splice(hidden, [note]);
    }
    shown.join("\n")
}
