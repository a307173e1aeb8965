//! Bounds as sums of products of sizes: their values, their simplest text and their growth.

use std::collections::BTreeMap;

use super::phrase::{Operator, Phrase};
use super::size::Size;
use super::vocabulary::Vocabulary;
use crate::eval::gcd;

/// Each number but a base is the position of a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Factor {
    Power { base: u64, exponent: usize },
    Size(usize),
    Min(usize, usize),
    Log(usize),
}

/// In order. The empty product is 1.
pub type Product = Vec<Factor>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    /// No coefficient is 0.
    pub terms: BTreeMap<Product, u64>,
    pub divisor: u64,
}

impl Factor {
    pub fn value(self, sizes: &[u64]) -> u64 {
        match self {
            Factor::Power { base, exponent } => base.saturating_pow(sizes[exponent].min(64) as u32),
            Factor::Size(size) => sizes[size],
            Factor::Min(a, b) => sizes[a].min(sizes[b]),
            Factor::Log(size) => sizes[size].checked_ilog2().unwrap_or(0).into(),
        }
    }

    pub fn mentions(self, size: usize) -> bool {
        match self {
            Factor::Power { exponent: own, .. } | Factor::Size(own) | Factor::Log(own) => {
                own == size
            }
            Factor::Min(a, b) => a == size || b == size,
        }
    }

    fn grows_as_fast_as(self, other: Factor) -> bool {
        match self {
            Factor::Size(size) => other.mentions(size) && !matches!(other, Factor::Power { .. }),
            Factor::Power { base, exponent } => match other {
                Factor::Power { base: less, .. } => less <= base && other.mentions(exponent),
                _ => other.mentions(exponent),
            },
            _ => self == other,
        }
    }

    fn phrase(self, sizes: &[Size], words: Vocabulary, log: &str) -> Phrase {
        let size = |size: usize| sizes[size].phrase.clone();
        match self {
            Factor::Power { base, exponent } => {
                Phrase::Number(base).infix(Operator::Power, size(exponent))
            }
            Factor::Size(own) => size(own),
            Factor::Min(a, b) => words.standard("Nat", "min", [size(a), size(b)]),
            Factor::Log(own) => Phrase::apply(log, [size(own)]),
        }
    }
}

pub fn value(product: &[Factor], sizes: &[u64]) -> u64 {
    product
        .iter()
        .fold(1, |value, factor| value.saturating_mul(factor.value(sizes)))
}

/// Whether `product` grows at least as fast as `other` in every direction.
fn dominates(product: &[Factor], other: &[Factor]) -> bool {
    let mut left = product.to_vec();
    other.iter().all(|factor| {
        let found = left.iter().rposition(|own| own.grows_as_fast_as(*factor));
        found.map(|at| left.remove(at)).is_some()
    })
}

impl Polynomial {
    pub fn zero(divisor: u64) -> Polynomial {
        Polynomial {
            terms: BTreeMap::new(),
            divisor,
        }
    }

    pub fn numerator(&self, sizes: &[u64]) -> u64 {
        let terms = self
            .terms
            .iter()
            .map(|(product, times)| value(product, sizes).saturating_mul(*times));
        terms.fold(0, u64::saturating_add)
    }

    pub fn value(&self, sizes: &[u64]) -> u64 {
        self.numerator(sizes) / self.divisor
    }

    pub fn mentions(&self, size: usize) -> bool {
        self.terms
            .keys()
            .flatten()
            .any(|factor| factor.mentions(size))
    }

    pub fn largest_coefficient(&self) -> u64 {
        self.terms
            .values()
            .max()
            .map_or(0, |largest| largest / self.divisor)
    }

    /// The products that no other one outgrows.
    pub fn leading(&self) -> impl Iterator<Item = &Product> {
        let products = self.terms.keys();
        products.filter(|own| {
            self.terms
                .keys()
                .all(|other| other == *own || !dominates(other, own))
        })
    }

    pub fn grows_as_fast_as(&self, other: &Polynomial) -> bool {
        other
            .leading()
            .all(|product| self.terms.keys().any(|own| dominates(own, product)))
    }

    /// Multiplied by one more than a size.
    pub fn times_successor(&self, size: usize) -> Polynomial {
        let mut bound = self.clone();
        for (product, times) in &self.terms {
            let mut longer = [&product[..], &[Factor::Size(size)]].concat();
            longer.sort();
            *bound.terms.entry(longer).or_default() += times;
        }
        bound
    }

    /// With `leading` more of each leading product, and `lower` more of each part of one.
    pub fn loosened(&self, leading: u64, lower: u64) -> Polynomial {
        let mut added = BTreeMap::from([(Product::new(), lower)]);
        for product in self.terms.keys() {
            for kept in 0..1usize << product.len() {
                let part = product
                    .iter()
                    .enumerate()
                    .filter(|(at, _)| kept >> at & 1 == 1);
                added.insert(part.map(|(_, factor)| *factor).collect(), lower);
            }
        }
        added.extend(
            self.leading()
                .filter(|product| !product.is_empty())
                .map(|product| (product.clone(), leading)),
        );
        for (product, coefficient) in &mut added {
            *coefficient = *coefficient * self.divisor + self.terms.get(product).unwrap_or(&0);
        }
        added.retain(|_, coefficient| *coefficient > 0);
        Polynomial {
            terms: added,
            divisor: self.divisor,
        }
    }

    pub fn phrase(&self, sizes: &[Size], words: Vocabulary) -> Phrase {
        let factor = |factor: Factor| factor.phrase(sizes, words, "Nat.log2");
        let mut terms = self.terms.clone();
        let constant = terms.remove(&Product::new()).unwrap_or(0);
        let whole = factored(self.terms.clone(), &factor)
            .infix(Operator::Over, Phrase::Number(self.divisor));
        terms.extend(Some((Product::new(), constant % self.divisor)).filter(|(_, rest)| *rest > 0));
        let rest = factored(terms, &factor).infix(Operator::Over, Phrase::Number(self.divisor));
        let apart = rest.infix(Operator::Plus, Phrase::Number(constant / self.divisor));
        std::cmp::min_by_key(apart, whole, |phrase| phrase.to_string().len())
    }

    /// What stands in `O(...)`.
    pub fn order(&self, sizes: &[Size], words: Vocabulary) -> Phrase {
        let sizes = &Vec::from_iter(sizes.iter().map(|size| Size {
            phrase: size.phrase.innermost().clone(),
            ..size.clone()
        }));
        if self.terms.is_empty() {
            return Phrase::Number(1);
        }
        Phrase::sum(self.leading().map(|product| {
            let powers = product.chunk_by(|a, b| a == b).map(|same| match same {
                [factor] => factor.phrase(sizes, words, "log"),
                _ => same[0]
                    .phrase(sizes, words, "log")
                    .infix(Operator::Power, Phrase::Number(same.len() as u64)),
            });
            powers.fold(Phrase::Number(1), |product, power| {
                product.infix(Operator::Times, power)
            })
        }))
    }
}

/// Takes out the commonest factor, again and again.
fn factored(terms: BTreeMap<Product, u64>, phrase: &dyn Fn(Factor) -> Phrase) -> Phrase {
    let count = |factor: &Factor| {
        let holding = terms.keys().filter(|product| product.contains(factor));
        holding.fold((0, 0), |(degree, count), product| {
            (product.len().max(degree), count + 1)
        })
    };
    let Some(&common) = terms
        .keys()
        .flatten()
        .rev()
        .max_by_key(|factor| count(factor))
    else {
        return Phrase::Number(terms.values().sum());
    };
    let (mut inner, mut rest) = (BTreeMap::new(), BTreeMap::new());
    for (mut product, coefficient) in terms {
        match product.iter().position(|factor| *factor == common) {
            Some(at) => {
                product.remove(at);
                inner.insert(product, coefficient)
            }
            None => rest.insert(product, coefficient),
        };
    }
    let shared = inner.values().fold(0, |a, b| gcd(a, *b));
    inner
        .values_mut()
        .for_each(|coefficient| *coefficient /= shared);
    let outer = phrase(common).scaled(shared);
    // `a * p + k * p` is `(a + k) * p`.
    let scaled = |times: u64| {
        BTreeMap::from_iter(
            inner
                .iter()
                .map(|(product, own)| (product.clone(), own * times)),
        )
    };
    let times = rest.values().fold(0, |a, b| gcd(a, *b));
    match inner.len() > 1 && scaled(times) == rest {
        true => outer
            .infix(Operator::Plus, Phrase::Number(times))
            .infix(Operator::Times, factored(inner, phrase)),
        false => outer
            .infix(Operator::Times, factored(inner, phrase))
            .infix(Operator::Plus, factored(rest, phrase)),
    }
}
