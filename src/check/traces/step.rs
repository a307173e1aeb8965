//! The steps of a trace, and what is measured of one.

use crate::eval::Value;

/// The version at place `output` in the result of the step at position `step`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Version {
    pub step: usize,
    pub output: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Arg {
    Version(Version),
    Plain(Value),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// A position in the structure's operations.
    pub operation: usize,
    pub args: Vec<Arg>,
}

impl Step {
    pub fn versions(&self) -> impl Iterator<Item = Version> + '_ {
        self.args.iter().filter_map(|arg| match arg {
            Arg::Version(version) => Some(*version),
            Arg::Plain(_) => None,
        })
    }

    /// The same step on other versions; `None` if `other` has none to give.
    pub fn rewired(&self, other: impl Fn(Version) -> Option<Version>) -> Option<Step> {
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
    pub fn repeated(&self, start: usize, distance: usize) -> Step {
        let moved = |mut version: Version| {
            version.step += if version.step >= start { distance } else { 0 };
            Some(version)
        };
        self.rewired(moved).unwrap_or_else(|| self.clone())
    }
}

/// The length, cost and budget of a trace.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub length: usize,
    pub cost: u64,
    pub budget: u64,
}
