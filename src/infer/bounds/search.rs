//! Which bounds of one function are put to the prover, and which are kept.

use super::candidates::{Fitter, GROWTHS, Growth};
use super::samples::Samples;
use crate::infer::polynomial::Polynomial;
use crate::translate::Effort;

/// A tight bound often fails to follow from itself. These are what is then added to its leading
/// terms and to the others.
const SLACKS: [(u64, u64); 3] = [(0, 1), (1, 2), (3, 6)];
/// A rate of growth is given up if so many of its fits are refuted one after the other.
const MOST_REFITS: usize = 4;
/// The work of testing a fit, and a bound that is shown as tested, as shares of that of `check`.
const STRESS: f64 = 0.025;
const LAST_STRESS: f64 = 0.3;
/// Most bounds that close at all do so early in the first search. A function that is left with none
/// gets a second try.
const BRIEF: Effort = Effort::Brief { searches: 1, work: 1_300_000 };
const THOROUGH: Effort = Effort::Brief { searches: 3, work: 3_000_000 };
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

/// The sizes of the arguments that a bound may name, and those with the sizes of the demand.
fn choices(samples: &Samples) -> [Vec<usize>; 2] {
    let (mut inputs, demand): (Vec<usize>, Vec<usize>) = samples.telling().iter().partition(|size| **size < samples.inputs);
    inputs.truncate(MOST_SIZES);
    [inputs.clone(), [inputs, demand].concat()]
}

impl Search<'_, '_> {
    pub fn run(mut self) -> Found {
        let [inputs, all] = choices(self.samples);
        self.line(&inputs);
        // A bound in other arguments, such as one that does without the fuel.
        if let Some(first) = self.found.proved.first().cloned() {
            for size in inputs.iter().filter(|size| first.mentions(**size)) {
                let owner = &self.samples.sizes[*size].path;
                let others = inputs.iter().filter(|other| self.samples.sizes[**other].path != *owner);
                self.line(&Vec::from_iter(others.copied()));
            }
        }
        if all.len() > inputs.len() {
            self.line(&all);
        }
        for bound in std::mem::take(&mut self.found.tested) {
            if self.saves(&bound, 3) {
                self.samples.gather(LAST_STRESS);
                self.found.tested.extend(self.samples.stress(&bound, LAST_STRESS).then_some(bound));
            }
        }
        self.found
    }

    /// Whether a bound is less than a `times`th of all the proved ones, on some input of some size.
    fn saves(&self, bound: &Polynomial, times: u64) -> bool {
        self.found.proved.is_empty()
            || self.samples.worst.keys().any(|sizes| {
                let least = bound.value(sizes).saturating_add(4).saturating_mul(times);
                self.found.proved.iter().all(|proved| proved.value(sizes) > least)
            })
    }

    /// Whether a bound would tell something new.
    fn is_wanted(&self, bound: &Polynomial, sizes: &[usize]) -> bool {
        let mut demanded = sizes.iter().filter(|size| **size >= self.samples.inputs).peekable();
        (demanded.peek().is_none() || demanded.any(|size| bound.mentions(*size)))
            && self.found.proved.iter().all(|proved| !bound.grows_as_fast_as(proved))
            && self.saves(bound, 3)
    }

    /// The fits that survive testing, if any do. `None` if they are not wanted.
    fn survivors(&mut self, sizes: &[usize], growth: Growth) -> Option<Vec<Polynomial>> {
        for _ in 0..MOST_REFITS {
            let fits = Fitter::new(self.samples, sizes.to_vec()).fit(growth);
            match fits.first() {
                Some(best) if !self.is_wanted(best, sizes) => return None,
                Some(best) if !self.samples.stress(best, STRESS) => {}
                _ => return Some(fits),
            }
        }
        Some(Vec::new())
    }

    /// Finds one bound in these sizes, of the slowest growth that fits or else of the next.
    fn line(&mut self, sizes: &[usize]) {
        let mut tried: Vec<Polynomial> = Vec::new();
        let mut rates = 0;
        'growths: for growth in GROWTHS {
            let is_extra = !self.found.proved.is_empty();
            if rates == 2 || growth == Growth::Exponential && (is_extra || rates > 0) {
                break;
            }
            let Some(fits) = self.survivors(sizes, growth) else { break };
            let Some(whole) = fits.last().filter(|whole| !tried.contains(whole)).cloned() else { continue };
            rates += 1;
            let slacks = if is_extra { &SLACKS[1..2] } else { &SLACKS };
            let loosened = slacks.iter().map(|(leading, lower)| whole.loosened(*leading, *lower));
            for bound in fits.into_iter().chain(loosened) {
                if (self.closes)(&self.found.proved, &bound, BRIEF) {
                    self.found.proved.push(bound);
                    break 'growths;
                }
                tried.push(bound);
            }
        }
        if self.found.proved.is_empty() {
            let mut whole = tried.iter().filter(|bound| bound.divisor == 1).step_by(2).take(2);
            self.found.proved.extend(whole.find(|bound| (self.closes)(&[], bound, THOROUGH)).cloned());
        }
        self.found.tested.extend(tried.into_iter().next());
    }
}
