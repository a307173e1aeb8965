//! Why an evaluation stops, and the count of steps that bounds its time and memory.

use crate::diagnostic::{Diagnostic, Span};
use crate::typed::surface::{Cause, Failure};

/// A step stands for about 16 bytes, so this allows some 400 MB.
pub const DEFAULT_STEPS: u64 = 25_000_000;
/// The heap is addressed with 32 bits.
pub const MAX_STEPS: u64 = 4_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    OutOfSteps {
        limit: u64,
    },
    OutOfMemory,
    /// The span is the expression or the function that computed the number.
    Overflow(Span),
    Failed(Failure),
}

/// When a call of Haskell's `error` stops an evaluation. Otherwise it gives some value, as in Rocq.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Watch {
    Never,
    /// When a demand reaches it.
    Demanded,
    /// As soon as its value is computed.
    Computed,
}

impl Stop {
    pub fn diagnostic(&self) -> Diagnostic {
        match self {
            Stop::OutOfSteps { limit } => {
                Diagnostic::error(format!("evaluation reached the step limit of {limit}"))
                    .hint("raise the limit with `--max-steps N`; a step takes about 16 bytes")
            }
            Stop::Failed(Failure { span, cause }) => {
                let (title, label) = match cause {
                    Cause::Error => ("the program calls `error`", "this is forced"),
                    Cause::NoCase => (
                        "the program has no case for a value",
                        "no pattern here matches",
                    ),
                    Cause::Arithmetic => (
                        "the program divides by zero, or raises to a negative power",
                        "here",
                    ),
                    Cause::NoFuel => ("the program runs out of fuel", "in this recursion"),
                };
                Diagnostic::error(title).label(*span, label)
            }
            Stop::OutOfMemory => Diagnostic::error("evaluation ran out of memory")
                .hint("use a smaller input, or stop earlier with `--max-steps N`"),
            Stop::Overflow(span) => Diagnostic::error("a number overflows")
                .label(*span, "this computes a number that does not fit 64 bits")
                .hint(format!(
                    "evaluation handles a `nat` up to {}, and a binary number of 126 bits",
                    u64::MAX
                )),
        }
    }
}

#[derive(Clone, Debug)]
pub enum RunError {
    Stopped(Stop),
    /// At `span` the demand asks for something else than `found`, a part of `value`.
    Mismatch {
        span: Span,
        found: String,
        value: String,
    },
    /// `--only` or `--keep-going` left out a function that the call needs.
    LeftOut {
        name: String,
    },
    /// The functions among the arguments cannot be specialised.
    Refused(Diagnostic),
}

impl From<Stop> for RunError {
    fn from(stop: Stop) -> RunError {
        RunError::Stopped(stop)
    }
}

impl RunError {
    pub fn diagnostic(&self) -> Diagnostic {
        match self {
            RunError::Stopped(stop) => stop.diagnostic(),
            RunError::Mismatch { span, found, value } => Diagnostic::error(
                "the demand does not fit the value",
            )
            .label(*span, format!("here the value has `{found}`"))
            .hint(format!(
                "the value is `{value}`; a demand is that value with `_` for what is not forced"
            )),
            RunError::LeftOut { name } => Diagnostic::error(format!("`{name}` is not translated"))
                .hint("with `--only`, name every function that the call uses"),
            RunError::Refused(diagnostic) => diagnostic.clone(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Fuel {
    limit: u64,
    used: u64,
}

impl Fuel {
    pub fn new(limit: u64) -> Fuel {
        Fuel {
            limit: limit.min(MAX_STEPS),
            used: 0,
        }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.used += steps as u64;
        match self.used <= self.limit {
            true => Ok(()),
            false => Err(Stop::OutOfSteps { limit: self.limit }),
        }
    }

    pub fn refill(&mut self) {
        self.used = 0;
    }
}
