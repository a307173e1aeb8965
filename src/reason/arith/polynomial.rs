//! Polynomials with whole coefficients over numbered unknowns, none of which is negative.

const BITS: usize = 10;
pub const MOST_UNKNOWNS: usize = (1 << BITS) - 1;

/// Up to six unknowns, in order, each stored as its number plus 1 in [`BITS`] bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial(u64);

impl Monomial {
    pub const ONE: Monomial = Monomial(0);

    pub fn of(unknown: usize) -> Monomial {
        Monomial(unknown as u64 + 1)
    }

    pub fn degree(self) -> usize {
        (64 - self.0.leading_zeros() as usize).div_ceil(BITS)
    }

    pub fn factors(self) -> impl Iterator<Item = usize> {
        (0..self.degree())
            .map(move |place| ((self.0 >> (BITS * place)) as usize & MOST_UNKNOWNS) - 1)
    }

    pub fn times(self, other: Monomial) -> Option<Monomial> {
        if self.0 == 0 || other.0 == 0 {
            return Some(Monomial(self.0 | other.0));
        }
        let mut factors = [0; 64 / BITS];
        for (place, factor) in self.factors().chain(other.factors()).enumerate() {
            *factors.get_mut(place)? = factor as u64 + 1;
        }
        factors.sort_unstable();
        Some(Monomial(
            factors.iter().fold(0, |all, factor| all << BITS | factor),
        ))
    }
}

/// Its terms are in order, and none is 0. An operation gives `None` if it overflows.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<(Monomial, i64)>);

impl Polynomial {
    pub fn constant(number: i64) -> Polynomial {
        Polynomial(Vec::from_iter(
            (number != 0).then_some((Monomial::ONE, number)),
        ))
    }

    pub fn unknown(index: usize) -> Polynomial {
        Polynomial(vec![(Monomial::of(index), 1)])
    }

    pub fn terms(&self) -> &[(Monomial, i64)] {
        &self.0
    }

    pub fn degree(&self) -> usize {
        self.0.last().map_or(0, |(monomial, _)| monomial.degree())
    }

    /// `self + scale * other`
    pub fn plus(&self, scale: i64, other: &Polynomial) -> Option<Polynomial> {
        let mut terms = self.0.clone();
        for (monomial, coefficient) in &other.0 {
            terms.push((*monomial, coefficient.checked_mul(scale)?));
        }
        Polynomial::collect(terms)
    }

    pub fn times(&self, other: &Polynomial) -> Option<Polynomial> {
        let mut terms = Vec::with_capacity(self.0.len() * other.0.len());
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                terms.push((left.times(*right)?, a.checked_mul(*b)?));
            }
        }
        Polynomial::collect(terms)
    }

    fn collect(mut terms: Vec<(Monomial, i64)>) -> Option<Polynomial> {
        terms.sort_unstable();
        let mut merged: Vec<(Monomial, i64)> = Vec::with_capacity(terms.len());
        for (monomial, coefficient) in terms {
            match merged.last_mut() {
                Some((last, sum)) if *last == monomial => *sum = sum.checked_add(coefficient)?,
                _ => merged.push((monomial, coefficient)),
            }
        }
        merged.retain(|(_, coefficient)| *coefficient != 0);
        Some(Polynomial(merged))
    }

    pub fn value(&self, of: impl Fn(Monomial) -> f64) -> f64 {
        self.0
            .iter()
            .map(|(monomial, c)| of(*monomial) * *c as f64)
            .sum()
    }
}

/// A proposition without negations, as `Lin.fact`.
#[derive(Clone, Debug)]
pub enum Fact {
    /// The polynomial is at least 0.
    Row(Polynomial),
    Both(Box<[Fact; 2]>),
    Either(Box<[Fact; 2]>),
}

impl Fact {
    /// `a <= b`, or its negation.
    pub fn at_most(truth: bool, a: &Polynomial, b: &Polynomial) -> Option<Fact> {
        Some(Fact::Row(match truth {
            true => b.plus(-1, a)?,
            false => a.plus(-1, b)?.plus(1, &Polynomial::constant(-1))?,
        }))
    }

    /// The conjuncts, in the order in which `Lin.assume` adds them.
    pub fn conjuncts(&self) -> Vec<&Fact> {
        match self {
            Fact::Both(sides) => sides.iter().flat_map(Fact::conjuncts).collect(),
            _ => vec![self],
        }
    }

    pub fn holds(&self, value: &impl Fn(Monomial) -> f64) -> bool {
        match self {
            Fact::Row(row) => row.value(value) > -1e-7,
            Fact::Both(sides) => sides.iter().all(|side| side.holds(value)),
            Fact::Either(sides) => sides.iter().any(|side| side.holds(value)),
        }
    }

    pub fn each_row<'a>(&'a self, visit: &mut impl FnMut(&'a Polynomial)) {
        match self {
            Fact::Row(row) => visit(row),
            Fact::Both(sides) | Fact::Either(sides) => {
                sides.iter().for_each(|side| side.each_row(visit))
            }
        }
    }
}

pub fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}
