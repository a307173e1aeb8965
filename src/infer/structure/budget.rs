//! The ways in which a budget may grow with an operation's arguments.

use crate::check::lab::Lab;
use crate::eval::Value;
use crate::infer::phrase::{Operator, Phrase};
use crate::infer::size::{Gauge, Size};
use crate::infer::vocabulary::Vocabulary;

const MOST_SIZES: usize = 6;

#[derive(Clone)]
pub struct Growth {
    size: Size,
    pub is_logarithm: bool,
}

impl Growth {
    pub fn all(words: Vocabulary) -> Vec<Growth> {
        let mut sizes = words.parameter_sizes();
        // A count in a version stands for a length, which says it better.
        sizes.retain(|size| !size.gauge.is_count() || size.path.len() == 1);
        sizes.retain(|size| !matches!(size.gauge, Gauge::Sum(_)));
        sizes.truncate(MOST_SIZES);
        let both = |size: Size| {
            [true, false].map(|is_logarithm| Growth {
                size: size.clone(),
                is_logarithm,
            })
        };
        let growths = sizes.into_iter().flat_map(both);
        growths
            .filter(|growth| !growth.is_logarithm || growth.size.gauge != Gauge::Depth)
            .collect()
    }

    pub fn value(&self, lab: &mut Lab, args: &[Value]) -> u64 {
        let size = self.size.of(lab, args).unwrap_or(0).min(u32::MAX.into());
        if self.is_logarithm {
            (size + 1).ilog2().into()
        } else {
            size
        }
    }

    pub fn phrase(&self) -> Phrase {
        let size = self.size.phrase.clone();
        match self.is_logarithm {
            true => Phrase::apply("Nat.log2", [size.infix(Operator::Plus, Phrase::Number(1))]),
            false => size,
        }
    }

    pub fn order(&self) -> Phrase {
        let size = self.size.phrase.innermost().clone();
        if self.is_logarithm {
            Phrase::apply("log", [size])
        } else {
            size
        }
    }
}

/// A constant, and a multiple of each growth.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Budget {
    pub constant: u64,
    pub multiples: Vec<u64>,
}

impl Budget {
    pub fn is_constant(&self) -> bool {
        self.multiples.iter().all(|times| *times == 0)
    }

    pub fn terms<'g>(&self, growths: &'g [Growth]) -> impl Iterator<Item = (&'g Growth, u64)> {
        growths
            .iter()
            .zip(self.multiples.clone())
            .filter(|(_, times)| *times > 0)
    }

    pub fn phrase(&self, growths: &[Growth]) -> Phrase {
        let terms = self
            .terms(growths)
            .map(|(growth, times)| growth.phrase().scaled(times));
        Phrase::sum(terms.chain([Phrase::Number(self.constant)]))
    }

    pub fn order(&self, growths: &[Growth]) -> Phrase {
        match self.is_constant() {
            true => Phrase::Number(1),
            false => Phrase::sum(self.terms(growths).map(|(growth, _)| growth.order())),
        }
    }
}
