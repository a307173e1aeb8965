//! Finds the simplest inequality that all samples meet and one given point does not.

use super::program::Program;

const LARGEST_COEFFICIENT: i64 = 16;
const LARGEST_ROUNDED: i64 = 6;
const WEIGHT_OF_CONSTANT: f64 = 0.6;
/// A little less, so that a bound grows with a feature and does not start above the largest sample.
const WEIGHT_OF_MEAN: f64 = 0.5;
const LEAST_TIGHT_BOUND: f64 = -3.0;
/// How many inequalities that are implausible or ruled out are passed over.
const SECOND_CHOICES: usize = 5;
const MOST_ROWS: usize = 120;

/// How much a feature counts against simplicity, as the smaller and as the larger side.
pub type Weights = [f64; 2];

/// The weight of a side on which a feature may not stand.
pub const FORBIDDEN: f64 = 1e5;

/// `coefficients . x <= bound`
#[derive(Clone, Debug)]
pub struct Inequality {
    pub coefficients: Vec<i64>,
    pub bound: i64,
    /// Every sample meets it exactly.
    pub is_equation: bool,
}

/// Values of the features and of the constant 1, all multiplied by the same number.
#[derive(Clone)]
pub struct Point {
    pub values: Vec<f64>,
    pub one: f64,
}

/// What makes one inequality better than another.
pub struct Aim {
    /// It has to be excluded.
    point: Point,
    weights: Vec<Weights>,
    /// The bound that weighs nothing.
    origin: f64,
}

impl Aim {
    pub fn simplest(point: &Point, weights: Vec<Weights>) -> Aim {
        Aim {
            point: point.clone(),
            weights,
            origin: 0.0,
        }
    }

    /// The bound on the last feature that is least on average over the rows, which are not empty.
    pub fn tightest(rows: &[Vec<f64>]) -> Aim {
        let last = rows[0].len() - 1;
        let mean =
            |place: usize| rows.iter().map(|row| row[place]).sum::<f64>() / rows.len() as f64;
        let given = (0..last).map(|place| [FORBIDDEN, (mean(place) + 0.1) * WEIGHT_OF_MEAN]);
        Aim {
            point: Point {
                values: (0..=last).map(|place| f64::from(place == last)).collect(),
                one: 0.0,
            },
            weights: given.chain([[0.01, FORBIDDEN]]).collect(),
            origin: LEAST_TIGHT_BOUND,
        }
    }
}

impl Inequality {
    pub fn excludes(&self, point: &Point) -> bool {
        let terms = self.coefficients.iter().zip(&point.values);
        terms.map(|(c, x)| *c as f64 * x).sum::<f64>() > self.bound as f64 * point.one + 1e-6
    }
}

fn dot(coefficients: &[f64], row: &[f64]) -> f64 {
    coefficients.iter().zip(row).map(|(c, x)| c * x).sum()
}

/// `accepts` rules out the inequalities that are known to be of no use.
pub fn separate(
    rows: &[Vec<f64>],
    mut aim: Aim,
    mut accepts: impl FnMut(&Inequality) -> bool,
    work: &mut u64,
) -> Option<Inequality> {
    let point = &aim.point.clone();
    let is_point = |row: &Vec<f64>| {
        row.iter()
            .zip(&point.values)
            .all(|(x, y)| x * point.one == *y)
    };
    *work += 20 + rows.len() as u64 / 4;
    if point.one > 0.0 && rows.iter().any(is_point) {
        return None;
    }
    let mut further = Vec::new();
    for _ in 0..=SECOND_CHOICES {
        let coefficients = lightest(rows, &further, &aim, work)?;
        let weights = &mut aim.weights;
        let exact = whole(&coefficients, rows, point).filter(|found| is_plausible(found, rows));
        let leeways = [0.25, 1e-4]
            .into_iter()
            .skip(usize::from(aim.origin == 0.0));
        let mut near = leeways.filter_map(|leeway| rounded(&coefficients, leeway, rows, point));
        match exact.or_else(|| near.next()) {
            Some(inequality) if accepts(&inequality) => return Some(inequality),
            Some(inequality) => further.push(beyond(&inequality, rows)?),
            // Some of its features are not related linearly. The next try has the dearest left out.
            None => {
                let used = (0..weights.len())
                    .rev()
                    .filter(|place| coefficients[*place].abs() > 1e-7);
                let weight =
                    |place: &usize| weights[*place][usize::from(coefficients[*place] < 0.0)];
                let dearest = used.max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
                weights[dearest] = [FORBIDDEN; 2];
            }
        }
    }
    None
}

/// The coefficients of least weight. Rows are added to the program as they turn out to matter.
fn lightest(
    rows: &[Vec<f64>],
    further: &[Vec<f64>],
    Aim {
        point,
        weights,
        origin,
    }: &Aim,
    work: &mut u64,
) -> Option<Vec<f64>> {
    // Each coefficient is the difference of two variables, so that its size is their sum.
    let weights = [&weights[..], &[[WEIGHT_OF_CONSTANT; 2]]].concat().concat();
    let signed = |row: &[f64], one: f64, sign: f64| {
        let pairs = row.iter().copied().chain([-one]).zip(weights.chunks(2));
        let allowed = |x: f64, weight: f64| if weight < FORBIDDEN { x * sign } else { 0.0 };
        Vec::from_iter(
            pairs.flat_map(|(x, weights)| [allowed(x, weights[0]), allowed(-x, weights[1])]),
        )
    };
    let rows = Vec::from_iter(
        rows.iter()
            .chain(further)
            .map(|row| (row, (4.0 + row.iter().sum::<f64>()).sqrt().recip())),
    );
    let mut program = Program::new(&weights);
    let mut solution = program.require(-1.0, &signed(&point.values, point.one, 1.0))?;
    for _ in 0..MOST_ROWS {
        *work += std::mem::take(&mut program.work)
            + 20
            + (rows.len() * (weights.len() + 12)) as u64 / 48;
        let mut coefficients = Vec::from_iter(solution.chunks(2).map(|sides| sides[0] - sides[1]));
        let bound = coefficients.pop()? + origin;
        let (mut worst, mut most) = (None, 1e-7);
        for (row, scale) in &rows {
            let excess = (dot(&coefficients, row) - bound) * scale;
            if excess > most {
                (worst, most) = (Some(row), excess);
            }
        }
        match worst {
            Some(row) => solution = program.require(*origin, &signed(row, 1.0, -1.0))?,
            None => return Some(coefficients),
        }
    }
    None
}

/// The same direction in small whole numbers, with the least bound that the samples allow. All
/// these are exact in floating point.
fn whole(coefficients: &[f64], rows: &[Vec<f64>], point: &Point) -> Option<Inequality> {
    let largest = coefficients
        .iter()
        .fold(0.0, |most: f64, c| most.max(c.abs()));
    let scaled = |size: i64| {
        Vec::from_iter(
            coefficients
                .iter()
                .map(|c| c * size as f64 / largest.max(1e-9)),
        )
    };
    let is_whole = |all: &Vec<f64>| all.iter().all(|c| (c - c.round()).abs() < 1e-4);
    let scaled = (1..=LARGEST_COEFFICIENT).map(scaled).find(is_whole)?;
    let scaled = Vec::from_iter(scaled.iter().map(|c| c.round()));
    let values = || rows.iter().map(|row| dot(&scaled, row));
    let bound = values().reduce(f64::max).unwrap_or(-1.0);
    let inequality = Inequality {
        coefficients: scaled.iter().map(|c| *c as i64).collect(),
        bound: bound as i64,
        is_equation: !rows.is_empty() && values().all(|value| value == bound),
    };
    inequality.excludes(point).then_some(inequality)
}

/// A weaker bound on the last feature, for samples that fall short of the extremes: each ratio to
/// its coefficient is rounded up to a whole number, unless it is within `leeway` of the one below.
fn rounded(
    coefficients: &[f64],
    leeway: f64,
    rows: &[Vec<f64>],
    point: &Point,
) -> Option<Inequality> {
    let unit = coefficients.last().filter(|last| **last > 1e-7)?;
    let ratios = Vec::from_iter(coefficients.iter().map(|c| (c / unit + leeway).floor()));
    let found = whole(&ratios, rows, point)?;
    let reach = rows.iter().flatten().fold(0.0, |most: f64, x| most.max(*x));
    let is_bounded = found
        .coefficients
        .iter()
        .all(|c| c.abs() <= LARGEST_ROUNDED && 8.0 * c.abs() as f64 <= reach);
    (is_bounded && found.bound.abs() <= 3 && ratios.iter().any(|c| *c < 0.0)).then_some(found)
}

/// An inequality with numbers that come near the sizes of the samples that meet it exactly says
/// something of those sizes, and not of the program.
fn is_plausible(inequality: &Inequality, rows: &[Vec<f64>]) -> bool {
    let coefficients = Vec::from_iter(inequality.coefficients.iter().map(|c| *c as f64));
    let tight = rows
        .iter()
        .filter(|row| dot(&coefficients, row) == inequality.bound as f64);
    let reach = tight
        .clone()
        .flatten()
        .fold(0.0, |most: f64, x| most.max(*x));
    let largest = coefficients
        .iter()
        .fold(0.0, |most: f64, c| most.max(c.abs()));
    let (bound, support) = (
        inequality.bound.abs() as f64,
        coefficients.iter().filter(|c| **c != 0.0).count(),
    );
    let is_common = inequality.is_equation || tight.count() > support + 1;
    let is_small = largest <= 2.0 && bound <= 3.0;
    is_small
        || is_common
            && (largest <= 2.0 || 4.0 * largest <= reach)
            && (bound <= 4.0 || 3.0 * bound <= reach)
}

/// A row that just fails to meet the inequality, next to the largest that meets it exactly.
fn beyond(inequality: &Inequality, rows: &[Vec<f64>]) -> Option<Vec<f64>> {
    let coefficients = Vec::from_iter(inequality.coefficients.iter().map(|c| *c as f64));
    let tight = rows
        .iter()
        .filter(|row| dot(&coefficients, row) == inequality.bound as f64);
    let mut row = tight
        .max_by(|a, b| a.iter().sum::<f64>().total_cmp(&b.iter().sum()))?
        .clone();
    // The features that a call yields come last.
    let moved = coefficients.iter().rposition(|c| *c != 0.0)?;
    row[moved] += coefficients[moved].signum();
    Some(row)
}

#[cfg(test)]
mod tests {
    use super::{Aim, Point, separate};

    #[test]
    fn the_bound_of_a_halving_is_found_in_whole_numbers() {
        let rows = Vec::from_iter((0..40).map(|n| vec![f64::from(n), f64::from(n / 2 + 1)]));
        let point = Point {
            values: vec![4.0, 4.0],
            one: 1.0,
        };
        let found = separate(
            &rows,
            Aim::simplest(&point, vec![[1.0; 2]; 2]),
            |_| true,
            &mut 0,
        )
        .unwrap();
        assert_eq!((found.coefficients, found.bound), (vec![-1, 2], 2));
    }

    #[test]
    fn the_tightest_bound_may_have_a_negative_constant() {
        let row = |n: i32| [n * n, 1 << n, (1 << n) - 1].map(f64::from).to_vec();
        let rows = Vec::from_iter((0..9).map(row));
        let found = separate(&rows, Aim::tightest(&rows), |_| true, &mut 0).unwrap();
        assert_eq!((found.coefficients, found.bound), (vec![0, -1, 1], -1));
    }

    #[test]
    fn the_size_of_the_samples_is_no_fact() {
        let rows = Vec::from_iter((0..40).map(|n| vec![f64::from(n)]));
        let point = Point {
            values: vec![90.0],
            one: 1.0,
        };
        assert!(
            separate(
                &rows,
                Aim::simplest(&point, vec![[1.0; 2]]),
                |_| true,
                &mut 0
            )
            .is_none()
        );
    }
}
