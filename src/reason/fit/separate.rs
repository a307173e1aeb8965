//! Finds the simplest inequality that all samples meet and one given point does not.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

/// Anything larger is likelier to come from the sizes of the samples than from the program.
const LARGEST_COEFFICIENT: i64 = 12;
const LARGEST_CONSTANT: i64 = 14;
const WEIGHT_OF_CONSTANT: f64 = 0.3;
/// How many inequalities that have been ruled out are passed over.
const SECOND_CHOICES: usize = 4;
const MOST_ROWS: usize = 80;
/// What solving again with one more row counts for.
const WORK_PER_ROW: u64 = 1500;

/// `coefficients . x <= bound`
#[derive(Clone, Debug)]
pub struct Inequality {
    pub coefficients: Vec<i64>,
    pub bound: i64,
    /// Every sample meets it exactly.
    pub is_equation: bool,
}

/// Values of the features and of the constant 1, all multiplied by the same number.
pub struct Point {
    pub values: Vec<f64>,
    pub one: f64,
}

fn dot(coefficients: &[f64], row: &[f64]) -> f64 {
    coefficients.iter().zip(row).map(|(c, x)| c * x).sum()
}

/// `weights` say how much each feature's coefficient counts against simplicity.
pub fn separate(
    rows: &[Vec<f64>],
    weights: &[f64],
    point: &Point,
    mut accepts: impl FnMut(&Inequality) -> bool,
    work: &mut u64,
) -> Option<Inequality> {
    let is_point = |row: &&Vec<f64>| row.iter().zip(&point.values).all(|(x, y)| x * point.one == *y);
    *work += rows.len() as u64;
    if point.one > 0.0 && rows.iter().any(|row| is_point(&row)) {
        return None;
    }
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    // Each coefficient is the difference of two variables, so that its size is their sum.
    let weights = weights.iter().chain([&WEIGHT_OF_CONSTANT]);
    let signed = |weight: &f64| [(); 2].map(|()| problem.add_var(*weight, (0.0, f64::INFINITY)));
    let variables: Vec<[Variable; 2]> = weights.map(signed).collect();
    let sum = |row: &[f64], one: f64| {
        let factors = row.iter().copied().chain([-one]).zip(&variables).filter(|(x, _)| *x != 0.0);
        Vec::from_iter(factors.flat_map(|(x, [plus, minus])| [(*plus, x), (*minus, -x)]))
    };
    problem.add_constraint(sum(&point.values, point.one), ComparisonOp::Ge, 1.0);
    let mut solution: Solution = problem.solve().ok()?.into_solution().ok()?;

    let mut second_choices = 0;
    for _ in 0..MOST_ROWS {
        *work += WORK_PER_ROW + (rows.len() * variables.len()) as u64 / 8;
        let value = |[plus, minus]: &[Variable; 2]| solution.var_value(*plus) - solution.var_value(*minus);
        let mut coefficients = Vec::from_iter(variables.iter().map(value));
        let bound = coefficients.pop()?;
        let excess = |row: &Vec<f64>| (dot(&coefficients, row) - bound) / (4.0 + row.iter().sum::<f64>()).sqrt();
        let worst = rows.iter().map(|row| (excess(row), row)).max_by(|a, b| a.0.total_cmp(&b.0));
        let row = match worst {
            Some((excess, row)) if excess > 1e-6 => row.clone(),
            _ => {
                let inequality = whole(&coefficients, rows, point)?;
                if accepts(&inequality) {
                    return Some(inequality);
                }
                second_choices += 1;
                beyond(&inequality, rows).filter(|_| second_choices <= SECOND_CHOICES)?
            }
        };
        let solved = solution.add_constraint(sum(&row, 1.0), ComparisonOp::Le, 0.0);
        solution = solved.ok()?.into_solution().ok()?;
    }
    None
}

/// The same direction in small whole numbers, with the least bound that the samples allow. All
/// these are exact in floating point.
fn whole(coefficients: &[f64], rows: &[Vec<f64>], point: &Point) -> Option<Inequality> {
    let largest = coefficients.iter().fold(0.0, |most: f64, c| most.max(c.abs()));
    let scaled = |size: i64| Vec::from_iter(coefficients.iter().map(|c| c * size as f64 / largest.max(1e-9)));
    let is_whole = |all: &Vec<f64>| all.iter().all(|c| (c - c.round()).abs() < 1e-4);
    let scaled = (1..=LARGEST_COEFFICIENT).map(scaled).find(is_whole)?;
    let scaled = Vec::from_iter(scaled.iter().map(|c| c.round()));
    let values = || rows.iter().map(|row| dot(&scaled, row));
    let bound = values().reduce(f64::max).unwrap_or(-1.0);
    let separates = dot(&scaled, &point.values) > bound * point.one + 1e-6;
    (separates && bound.abs() <= LARGEST_CONSTANT as f64).then(|| Inequality {
        coefficients: scaled.iter().map(|c| *c as i64).collect(),
        bound: bound as i64,
        is_equation: !rows.is_empty() && values().all(|value| value == bound),
    })
}

/// A row that just fails to meet the inequality, next to the largest that meets it exactly.
fn beyond(inequality: &Inequality, rows: &[Vec<f64>]) -> Option<Vec<f64>> {
    let coefficients = Vec::from_iter(inequality.coefficients.iter().map(|c| *c as f64));
    let tight = rows.iter().filter(|row| dot(&coefficients, row) == inequality.bound as f64);
    let size = |row: &&Vec<f64>| row.iter().sum::<f64>();
    let mut row = tight.max_by(|a, b| size(a).total_cmp(&size(b)))?.clone();
    // The features that a call yields come last.
    let moved = coefficients.iter().rposition(|c| *c != 0.0)?;
    row[moved] += coefficients[moved].signum();
    Some(row)
}

#[cfg(test)]
mod tests {
    use super::{Point, separate};

    #[test]
    fn the_bound_of_a_halving_is_found_in_whole_numbers() {
        let rows = Vec::from_iter((0..40).map(|n| vec![f64::from(n), f64::from(n / 2 + 1)]));
        let point = Point { values: vec![4.0, 4.0], one: 1.0 };
        let found = separate(&rows, &[1.0, 1.0], &point, |_| true, &mut 0).unwrap();
        assert_eq!((found.coefficients, found.bound), (vec![-1, 2], 2));
    }

    #[test]
    fn the_size_of_the_samples_is_no_fact() {
        let rows = Vec::from_iter((0..40).map(|n| vec![f64::from(n)]));
        let point = Point { values: vec![90.0], one: 1.0 };
        assert!(separate(&rows, &[1.0], &point, |_| true, &mut 0).is_none());
    }
}
