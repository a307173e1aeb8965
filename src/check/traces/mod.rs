//! Traces: sequences of a data structure's operations, each on any versions made earlier.

mod operation;
mod replay;
mod search;
mod session;
mod shapes;
mod shrink;
mod text;

pub use operation::{Operation, Structure};
pub use replay::{Replayed, ReplayedStep, replay};
pub use search::{Sample, test};
pub use text::TraceError;

use crate::eval::Value;

/// The version at place `output` in the result of the step at position `step`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Version {
    step: usize,
    output: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Arg {
    Version(Version),
    Plain(Value),
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Step {
    /// A position in [`Structure::operations`].
    operation: usize,
    args: Vec<Arg>,
}

impl Step {
    fn versions(&self) -> impl Iterator<Item = Version> + '_ {
        self.args.iter().filter_map(|arg| match arg {
            Arg::Version(version) => Some(*version),
            Arg::Plain(_) => None,
        })
    }

    /// The same step on other versions; `None` if `other` has none to give.
    fn rewired(&self, other: impl Fn(Version) -> Option<Version>) -> Option<Step> {
        let args = self.args.iter().map(|arg| match arg {
            Arg::Version(version) => other(*version).map(Arg::Version),
            Arg::Plain(_) => Some(arg.clone()),
        });
        Some(Step {
            operation: self.operation,
            args: args.collect::<Option<_>>()?,
        })
    }

    /// This step in a copy, `distance` steps later, of the stretch of a trace from `start` on.
    fn repeated(&self, start: usize, distance: usize) -> Step {
        let moved = |mut version: Version| {
            version.step += if version.step >= start { distance } else { 0 };
            Some(version)
        };
        self.rewired(moved).unwrap_or_else(|| self.clone())
    }
}
