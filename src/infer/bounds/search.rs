//! Which bounds of one function are put to the prover, and which are kept.

use super::candidates::{Fitter, GROWTHS, Growth, LARGE};
use super::samples::Samples;
use crate::infer::polynomial::{Factor, Polynomial};
use crate::infer::size::Gauge;
use crate::translate::Effort;

/// A tight bound often fails to follow from itself. These are what is then added to its leading
/// terms and to the others.
const SLACKS: [(u64, u64); 3] = [(0, 1), (1, 2), (3, 6)];
/// A rate of growth is given up if so many of its fits are refuted one after the other.
const MOST_REFITS: usize = 4;
/// The work of testing a fit, of testing one that is shown as tested, and of sampling afresh, as shares of that of `check`.
const STRESS: f64 = 0.025;
const LAST_STRESS: f64 = 0.3;
const RESAMPLING: f64 = 0.2;
/// A further bound is worth a line if it is somewhere so many times less.
const SAVING: u64 = 3;
/// Most bounds that close at all do so early in the first search. A function that is left with none
/// gets a second try.
const BRIEF: Effort = Effort::Brief {
    searches: 1,
    work: 1_300_000,
};
const THOROUGH: Effort = Effort::Brief {
    searches: 3,
    work: 3_000_000,
};
const MOST_SIZES: usize = 7;

#[derive(Default)]
pub struct Found {
    pub proved: Vec<Polynomial>,
    /// Better than all of those, but only tested.
    pub tested: Vec<Polynomial>,
}

pub struct Search<'s, 'p> {
    pub samples: &'s mut Samples<'p>,
    /// Whether the prover closes the second, given the first.
    pub closes: &'s dyn Fn(&[Polynomial], &Polynomial, Effort) -> bool,
    pub found: Found,
}

/// What one bound of the answer is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// The bound in the size of the input, which is worth the most tries.
    Main,
    /// One that is less on some inputs or demands.
    Extra,
}

impl Search<'_, '_> {
    pub fn run(mut self) -> Found {
        let (inputs, demand): (Vec<usize>, Vec<usize>) = self
            .samples
            .telling()
            .iter()
            .partition(|size| **size < self.samples.inputs);
        let (sums, mut inputs): (Vec<usize>, Vec<usize>) = inputs
            .iter()
            .partition(|size| matches!(self.samples.sizes[**size].gauge, Gauge::Sum(_)));
        inputs.truncate(MOST_SIZES);
        self.line(&inputs, Purpose::Main);
        if self.found.proved.is_empty() && !sums.is_empty() {
            let all = [&inputs[..], &sums].concat();
            let names_sum = |bound: &Polynomial| sums.iter().any(|sum| bound.mentions(*sum));
            let fitter = Fitter::new(self.samples, all.clone());
            if GROWTHS
                .iter()
                .find_map(|growth| fitter.fit(*growth).pop())
                .is_some_and(|bound| names_sum(&bound))
            {
                self.found.tested.clear();
                inputs = all;
                self.line(&inputs, Purpose::Main);
            }
        }
        // A bound in other arguments, such as one that does without the fuel.
        if let Some(first) = self.found.proved.first().cloned() {
            for size in inputs.iter().filter(|size| first.mentions(**size)) {
                let owner = &self.samples.sizes[*size].path;
                let others = Vec::from_iter(
                    inputs
                        .iter()
                        .copied()
                        .filter(|other| self.samples.sizes[*other].path != *owner),
                );
                if !others.is_empty() {
                    self.line(&others, Purpose::Extra);
                }
            }
        }
        if !demand.is_empty() {
            self.line(&[inputs, demand].concat(), Purpose::Extra);
        }
        for bound in std::mem::take(&mut self.found.tested) {
            let is_suspect = !self.found.proved.is_empty() && bound.largest_coefficient() >= LARGE;
            if !is_suspect && self.saves(&bound) && self.samples.stress(&bound, LAST_STRESS) {
                self.found.tested.push(bound);
            }
        }
        self.found
    }

    /// Whether a bound is far below all the proved ones on some input. One in the input alone is not
    /// compared with those in the demand.
    fn saves(&self, bound: &Polynomial) -> bool {
        let demanded = self.samples.inputs..self.samples.sizes.len();
        let names_demand = |bound: &Polynomial| demanded.clone().any(|size| bound.mentions(size));
        let rivals = Vec::from_iter(
            self.found
                .proved
                .iter()
                .filter(|proved| names_demand(bound) || !names_demand(proved)),
        );
        self.samples.worst.keys().any(|sizes| {
            let least = bound.value(sizes).saturating_add(4).saturating_mul(SAVING);
            rivals.iter().all(|proved| proved.value(sizes) > least)
        })
    }

    /// Whether a bound would tell something new.
    fn is_wanted(&self, bound: &Polynomial, sizes: &[usize]) -> bool {
        let mut demanded = sizes
            .iter()
            .filter(|size| **size >= self.samples.inputs)
            .peekable();
        (demanded.peek().is_none() || demanded.any(|size| bound.mentions(*size)))
            && self
                .found
                .proved
                .iter()
                .all(|proved| !bound.grows_as_fast_as(proved))
            && self.saves(bound)
    }

    /// The fits that survive testing, if any do. `None` if they are not wanted.
    fn survivors(&mut self, sizes: &[usize], growth: Growth) -> Option<Vec<Polynomial>> {
        // Beside a bound with small coefficients, one with large ones only shows where the samples end.
        let largest = self
            .found
            .proved
            .first()
            .map_or(u64::MAX, |first| 2 * first.largest_coefficient() + 4);
        for _ in 0..MOST_REFITS {
            let fits = Fitter::new(self.samples, sizes.to_vec()).fit(growth);
            match fits.first() {
                Some(best) if best.largest_coefficient() > largest => break,
                Some(best) if !self.is_wanted(best, sizes) => return None,
                Some(best) if !self.samples.stress(best, STRESS) => {}
                _ => return Some(fits),
            }
        }
        Some(Vec::new())
    }

    /// Finds one bound in these sizes, of the slowest growth that fits or else of a faster one.
    fn line(&mut self, sizes: &[usize], purpose: Purpose) {
        let (most_rates, slacks) = match purpose {
            Purpose::Main => (3, &SLACKS[..]),
            Purpose::Extra => (2, &SLACKS[1..2]),
        };
        // The tightest fit of each rate that has been tried.
        let mut tried: Vec<Polynomial> = Vec::new();
        let mut growths = GROWTHS.into_iter().peekable();
        let mut has_resampled = false;
        'growths: while let Some(growth) =
            growths.peek().copied().filter(|_| tried.len() < most_rates)
        {
            if growth == Growth::Exponential && (purpose == Purpose::Extra || !tried.is_empty()) {
                break;
            }
            let Some(fits) = self.survivors(sizes, growth) else {
                break;
            };
            if let Some(whole) = fits.last().filter(|whole| !tried.contains(whole)).cloned() {
                let is_credible = whole.largest_coefficient() < LARGE
                    || Fitter::new(self.samples, sizes.to_vec()).is_exact(&whole);
                let slacks = if is_credible { slacks } else { &SLACKS[1..2] };
                let loosened = slacks
                    .iter()
                    .map(|(leading, lower)| whole.loosened(*leading, *lower));
                for bound in fits.into_iter().chain(loosened) {
                    if (self.closes)(&self.found.proved, &bound, BRIEF) {
                        self.found.proved.push(bound);
                        break 'growths;
                    }
                    // The likeliest reason is that it is false.
                    if !std::mem::replace(&mut has_resampled, true) {
                        self.samples.gather(RESAMPLING);
                        if !self.samples.stress(&whole, STRESS) {
                            continue 'growths;
                        }
                    }
                }
                tried.push(whole);
                if purpose == Purpose::Main
                    && tried.len() == 1
                    && is_credible
                    && self.insist(&tried[0])
                {
                    return;
                }
            }
            growths.next();
        }
        if purpose == Purpose::Main && self.found.proved.is_empty() {
            self.fall_back(sizes, &tried);
        }
        let is_modest =
            |bound: &&Polynomial| bound.leading().all(|product| bound.terms[product] < LARGE);
        self.found
            .tested
            .extend(tried.iter().find(is_modest).or(tried.first()).cloned());
    }

    /// Tries bounds that ask less of the samples: those with the smallest coefficients, and a fit
    /// multiplied by a size that it does not name.
    fn fall_back(&mut self, sizes: &[usize], tried: &[Polynomial]) {
        let fitter = Fitter::new(self.samples, sizes.to_vec());
        let is_exponential = |bound: &&Polynomial| {
            bound
                .terms
                .keys()
                .flatten()
                .any(|factor| matches!(factor, Factor::Power { .. }))
        };
        let exponential = tried.iter().find(is_exponential);
        let growths = if exponential.is_some() {
            &[Growth::Exponential][..]
        } else {
            &[Growth::Linear, Growth::Quadratic]
        };
        let mut bounds =
            Vec::from_iter(growths.iter().filter_map(|growth| fitter.plainest(*growth)));
        bounds.dedup();
        if let Some(first) = bounds.first().cloned() {
            let unnamed = sizes.iter().filter(|size| !first.mentions(**size)).take(2);
            bounds.extend(unnamed.map(|size| first.times_successor(*size)));
        }
        let loosened = Vec::from_iter(bounds.iter().map(|bound| bound.loosened(1, 2)));
        let mut untried = bounds
            .into_iter()
            .chain(loosened)
            .filter(|bound| !tried.contains(bound));
        self.found
            .proved
            .extend(untried.find(|bound| (self.closes)(&[], bound, BRIEF)));
    }

    fn insist(&mut self, bound: &Polynomial) -> bool {
        let mut bounds = [bound.clone(), bound.loosened(1, 2)].into_iter();
        self.found
            .proved
            .extend(bounds.find(|bound| (self.closes)(&[], bound, THOROUGH)));
        !self.found.proved.is_empty()
    }
}
