//! The counts that a search keeps of its cases.

use std::cmp::Ordering;

use super::properties::Verdict;

/// What testing showed about a property.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub cases: u64,
    /// The cases that met the bound exactly.
    pub tight: u64,
    /// What was used and allowed where the greatest share of the bound was used.
    pub nearest: Option<(u64, u64)>,
    /// The size of the largest input, or the length of the longest trace.
    pub largest: u64,
    /// The inputs that failed the preconditions.
    pub rejected: u64,
    /// The inputs that ran out of steps or overflowed.
    pub abandoned: u64,
    /// A sign that the property is false beyond the sizes tried. It may have several lines.
    pub doubt: Option<String>,
}

/// Why no case could be tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// Most inputs ran out of steps or overflowed.
    Limits,
    Preconditions,
    /// A parameter's type is empty.
    NoValues,
}

impl Tally {
    /// `None` if some case was tried.
    pub(super) fn obstacle(&self) -> Option<Obstacle> {
        match self {
            Tally { cases: 1.., .. } => None,
            _ if self.abandoned > self.rejected => Some(Obstacle::Limits),
            Tally { rejected: 1.., .. } => Some(Obstacle::Preconditions),
            _ => Some(Obstacle::NoValues),
        }
    }

    pub fn record(&mut self, verdict: Verdict, size: u64) {
        self.cases += 1;
        self.largest = self.largest.max(size);
        let Verdict::Bound { used, allowed } = verdict else {
            return;
        };
        self.tight += u64::from(used == allowed);
        if self
            .nearest
            .is_none_or(|best| compare_shares((used, allowed), best).is_gt())
        {
            self.nearest = Some((used, allowed));
        }
    }
}

/// Compares two pairs of a cost and its bound by the share of the bound that is used.
pub fn compare_shares(a: (u64, u64), b: (u64, u64)) -> Ordering {
    let cross = |(used, _): (u64, u64), (_, allowed): (u64, u64)| {
        u128::from(used) * u128::from(allowed.max(1))
    };
    cross(a, b).cmp(&cross(b, a))
}
