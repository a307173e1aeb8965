//! The generator's only source of chance. A program is a function of the choices made, and choice 0
//! is always the simplest, so shrinking the choices shrinks the program and keeps it well typed.

use fastrand::Rng;

pub struct Choices {
    /// `None` when replaying.
    rng: Option<Rng>,
    made: Vec<usize>,
    next: usize,
}

impl Choices {
    pub fn random(seed: u64) -> Choices {
        Choices {
            rng: Some(Rng::with_seed(seed)),
            made: Vec::new(),
            next: 0,
        }
    }

    pub fn replay(made: Vec<usize>) -> Choices {
        Choices {
            rng: None,
            made,
            next: 0,
        }
    }

    pub fn into_made(mut self) -> Vec<usize> {
        self.made.truncate(self.next);
        self.made
    }

    pub fn below(&mut self, bound: usize) -> usize {
        if let Some(rng) = &mut self.rng {
            self.made.push(rng.usize(0..bound));
        }
        self.next += 1;
        self.made
            .get(self.next - 1)
            .map_or(0, |choice| choice % bound)
    }

    /// True about once in `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    pub fn pick_any<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        (!options.is_empty()).then(|| self.pick(options))
    }
}

/// Deletes and zeroes runs of choices for as long as `still_fails` says so. It is given a candidate
/// and returns the choices that the candidate really used.
pub fn shrink(
    mut made: Vec<usize>,
    mut still_fails: impl FnMut(Vec<usize>) -> Option<Vec<usize>>,
) -> Vec<usize> {
    let order = |made: &[usize]| {
        (
            made.iter().filter(|choice| **choice > 0).count(),
            made.len(),
        )
    };
    loop {
        let before = order(&made);
        for width in [256, 64].into_iter().chain((1..=24).rev()) {
            let mut start = 0;
            while start < made.len() {
                let range = start..made.len().min(start + width);
                let (mut deleted, mut zeroed) = (made.clone(), made.clone());
                deleted.drain(range.clone());
                zeroed[range].fill(0);
                let candidates = [deleted, zeroed].into_iter();
                let mut smaller = candidates.filter(|each| order(each) < order(&made));
                match smaller.find_map(&mut still_fails) {
                    Some(used) => made = used,
                    None => start += width.div_ceil(4),
                }
            }
        }
        if order(&made) == before {
            return made;
        }
    }
}
