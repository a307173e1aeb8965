//! The least bound of each rate of growth that the samples allow.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::samples::Samples;
use crate::infer::fit::{self, Row};
use crate::infer::polynomial::{self, Factor, Polynomial, Product};
use crate::infer::size::{Gauge, Size};

/// Bounds are compared at inputs of about this size, of whose results little is demanded.
const TYPICAL_SIZE: f64 = 16.0;
const TYPICAL_DEMAND: f64 = 3.0;
/// A fit is an artefact of where the samples end if it is this much looser on far cheaper ones.
const MOST_DRIFT: f64 = 2.2;
const LEAST_CLOSENESS: f64 = 0.02;
/// A coefficient from here on may well stand in for a growth that the samples are too small to show.
pub const LARGE: u64 = 8;
const MOST_PRODUCTS: usize = 130;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Growth {
    /// With logarithms.
    Linear,
    Linearithmic,
    Quadratic,
    Cubic,
    Exponential,
}

pub const GROWTHS: [Growth; 5] = [
    Growth::Linear,
    Growth::Linearithmic,
    Growth::Quadratic,
    Growth::Cubic,
    Growth::Exponential,
];

pub struct Fitter<'s> {
    sizes: Vec<usize>,
    inputs: usize,
    typical: Vec<f64>,
    all: &'s [Size],
    frontier: Vec<(&'s [u64], u64)>,
}

impl<'s> Fitter<'s> {
    /// For bounds in these sizes alone.
    pub fn new(samples: &'s Samples, sizes: Vec<usize>) -> Fitter<'s> {
        let total = |size: usize| {
            samples
                .worst
                .keys()
                .map(|row| (row[size] as f64 + 1.0).ln())
                .sum::<f64>()
        };
        let typical = samples.sizes.iter().enumerate().map(|(at, size)| {
            let first = samples
                .sizes
                .iter()
                .position(|other| other.path == size.path)
                .unwrap_or(at);
            // Of two bounds that are as good, the one in earlier sizes wins.
            let tie = 1.0 + at as f64 / 200.0;
            tie * match size.gauge {
                _ if at >= samples.inputs => TYPICAL_DEMAND,
                Gauge::Number | Gauge::Binary if at == first => 1.25 * TYPICAL_SIZE,
                _ => (TYPICAL_SIZE
                    * ((total(at) - total(first)) / samples.worst.len() as f64).exp())
                .max(4.0),
            }
        });
        Fitter {
            typical: typical.collect(),
            all: &samples.sizes,
            frontier: samples.frontier(&sizes),
            inputs: samples.inputs,
            sizes,
        }
    }

    fn products(&self, growth: Growth) -> Vec<Product> {
        let inputs = Vec::from_iter(
            self.sizes
                .iter()
                .copied()
                .filter(|size| *size < self.inputs),
        );
        let plain = Vec::from_iter(self.sizes.iter().copied().map(Factor::Size));
        let logs = Vec::from_iter(
            inputs
                .iter()
                .copied()
                .filter(|size| !matches!(self.all[*size].gauge, Gauge::Sum(_)))
                .map(Factor::Log),
        );
        let times = |products: &[Product], factors: &[Factor]| {
            let mut all = products.to_vec();
            for product in products {
                for factor in factors {
                    let mut longer = [&product[..], &[*factor]].concat();
                    longer.sort();
                    if !all.contains(&longer) {
                        all.push(longer);
                    }
                }
            }
            all
        };
        let linear = times(&[Product::new()], &plain);
        let mut products = match growth {
            Growth::Linear => [linear, times(&[Product::new()], &logs).split_off(1)].concat(),
            Growth::Linearithmic => times(&linear, &logs),
            Growth::Quadratic => times(&linear, &plain),
            Growth::Cubic => times(&times(&linear, &plain), &plain),
            Growth::Exponential => {
                let powers = |exponent: &usize| {
                    [2, 3, 4].map(|base| Factor::Power {
                        base,
                        exponent: *exponent,
                    })
                };
                times(&linear, &Vec::from_iter(inputs.iter().flat_map(powers)))
            }
        };
        if growth == Growth::Linear {
            for a in &inputs {
                // Of two sizes of one value, `min` would always pick the same.
                let others = inputs
                    .iter()
                    .filter(|b| a < *b && self.all[*a].path != self.all[**b].path);
                products.extend(others.map(|b| vec![Factor::Min(*a, *b)]));
            }
        }
        products.truncate(MOST_PRODUCTS);
        products
    }

    fn weight(&self, product: &[Factor]) -> f64 {
        let weights = product.iter().map(|factor| match *factor {
            Factor::Power { base, exponent } => {
                (base as f64).powf(self.typical[exponent].min(24.0) / 3.0)
            }
            Factor::Size(size) => self.typical[size],
            Factor::Min(a, b) => {
                0.75 * self.typical[a].min(self.typical[b])
                    + 0.2 * self.typical[a].max(self.typical[b]).ln()
            }
            Factor::Log(size) => self.typical[size].log2() + 1.5,
        });
        // `2 * a * b` is never more than `a * a + b * b`.
        let squares = product.windows(2).filter(|pair| pair[0] == pair[1]).count();
        weights.product::<f64>() * (1.0 + 0.15 * squares as f64)
    }

    /// The least multiples of these products which, added to `given`, cover every sample.
    fn solve(
        &self,
        given: &Polynomial,
        products: &[Product],
        weights: &[f64],
    ) -> Option<Polynomial> {
        let rows = self.frontier.iter().map(|(sizes, cost)| {
            let need = (cost * given.divisor).saturating_sub(given.numerator(sizes));
            let values = products
                .iter()
                .map(|product| polynomial::value(product, sizes).min(need) as i64);
            Row {
                coefficients: values.collect(),
                need: need as i64,
            }
        });
        let coefficients = fit::least(weights, &Vec::from_iter(rows))?;
        let mut bound = given.clone();
        bound.terms.extend(
            products
                .iter()
                .cloned()
                .zip(coefficients)
                .filter(|(_, times)| *times > 0),
        );
        Some(bound)
    }

    fn total(&self, bound: &Polynomial) -> f64 {
        let terms = bound
            .terms
            .iter()
            .map(|(product, times)| self.weight(product) * *times as f64);
        terms.sum::<f64>() / bound.divisor as f64
    }

    /// With the same leading terms, and as tight as it can be on the smallest inputs. Such a bound is
    /// the likeliest to follow from itself.
    fn anchored(&self, bound: Polynomial) -> Polynomial {
        let mut leading = bound.clone();
        leading
            .terms
            .retain(|product, _| bound.leading().any(|own| own == product));
        let exponents = leading
            .terms
            .keys()
            .flatten()
            .filter_map(|factor| match factor {
                Factor::Power { exponent, .. } => Some(vec![Factor::Size(*exponent)]),
                _ => None,
            });
        let lower = BTreeSet::from_iter(bound.loosened(0, 1).terms.into_keys().chain(exponents))
            .into_iter();
        let lower = Vec::from_iter(lower.filter(|product| !leading.terms.contains_key(product)));
        let weights = Vec::from_iter(
            lower
                .iter()
                .map(|product| 1.0 / self.weight(product).sqrt()),
        );
        self.solve(&leading, &lower, &weights).unwrap_or(bound)
    }

    /// How near the samples whose costs are in this range come to a bound.
    fn closeness(&self, bound: &Polynomial, costs: RangeInclusive<u64>) -> Option<f64> {
        let band = self
            .frontier
            .iter()
            .filter(|(_, cost)| costs.contains(cost));
        band.map(|(sizes, cost)| *cost as f64 / bound.value(sizes) as f64)
            .reduce(f64::max)
    }

    fn dearest(&self) -> u64 {
        self.frontier.first().map_or(0, |(_, cost)| *cost)
    }

    fn drifts(&self, bound: &Polynomial) -> bool {
        let dearest = self.dearest();
        let early = self.closeness(bound, (dearest / 200).max(4)..=dearest / 16);
        early
            .zip(self.closeness(bound, dearest / 4..=dearest))
            .is_some_and(|(early, late)| MOST_DRIFT * early < late)
    }

    /// An exponential covers any cost, and counts only if the dearest samples come near it.
    fn least(&self, growth: Growth, divisor: u64) -> Option<Polynomial> {
        let products = self.products(growth);
        let weights = Vec::from_iter(products.iter().map(|product| self.weight(product)));
        let bound = self.solve(&Polynomial::zero(divisor), &products, &weights)?;
        let closeness = || self.closeness(&bound, self.dearest()..=self.dearest());
        (growth != Growth::Exponential || closeness() > Some(LEAST_CLOSENESS)).then_some(bound)
    }

    /// The fit with the smallest coefficients. It is the likeliest to hold if the samples have missed
    /// the worst inputs.
    pub fn plainest(&self, growth: Growth) -> Option<Polynomial> {
        let products = self.products(growth);
        let weights = Vec::from_iter(
            products
                .iter()
                .map(|product| 1.0 + self.weight(product).ln() / 20.0),
        );
        self.solve(&Polynomial::zero(1), &products, &weights)
            .filter(|bound| bound.largest_coefficient() < LARGE)
    }

    /// Whether most of the dearest samples for their sizes meet a bound exactly.
    pub fn is_exact(&self, bound: &Polynomial) -> bool {
        let met = self
            .frontier
            .iter()
            .filter(|(sizes, cost)| *cost == bound.value(sizes));
        2 * met.count() > self.frontier.len().max(8)
    }

    /// Whether large coefficients stand in for a faster growth, which fits far better.
    fn is_stopgap(&self, bound: &Polynomial, growth: Growth) -> bool {
        let share = match bound.largest_coefficient() {
            ..3 => return false,
            _ if self.drifts(bound) => 1.0,
            LARGE.. => 0.7,
            _ => return false,
        };
        let may_explode = self.dearest() >= 256 && self.drifts(bound);
        let mut faster = GROWTHS
            .into_iter()
            .filter(|other| *other > growth && (*other < Growth::Exponential || may_explode));
        faster.any(|other| {
            self.least(other, 2).is_some_and(|other| {
                !bound.grows_as_fast_as(&other) && self.total(&other) < share * self.total(bound)
            })
        })
    }

    /// The best bound with whole coefficients, after one in halves if that is much better. There is
    /// none if the cost outgrows them.
    pub fn fit(&self, growth: Growth) -> Vec<Polynomial> {
        let Some(whole) = self
            .least(growth, 1)
            .filter(|whole| !self.is_stopgap(whole, growth))
        else {
            return Vec::new();
        };
        let half = self.least(growth, 2).filter(|half| {
            let is_plain = half
                .terms
                .keys()
                .flatten()
                .all(|factor| matches!(factor, Factor::Size(_)));
            self.total(half) < 0.8 * self.total(&whole) && is_plain && half.leading().count() == 1
        });
        half.into_iter()
            .chain([whole])
            .map(|bound| self.anchored(bound))
            .collect()
    }
}
