//! The whole numbers of least weight that meet many inequalities, by branch and bound.

use crate::reason::Program;

const TOLERANCE: f64 = 1e-6;
/// A search that has visited this many programs gives the best that it has.
const MOST_NODES: usize = 600;

/// `coefficients . x >= need`
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Row {
    pub coefficients: Vec<i64>,
    pub need: i64,
}

impl Row {
    fn scale(&self) -> f64 {
        let entries = self.coefficients.iter().chain([&self.need]);
        entries.map(|entry| entry.abs()).max().unwrap_or(1).max(1) as f64
    }
}

/// Weights are positive. An unknown of infinite weight is 0.
pub fn least(weights: &[f64], rows: &[Row]) -> Option<Vec<u64>> {
    let columns = Vec::from_iter((0..weights.len()).filter(|column| weights[*column].is_finite()));
    let mut search = Search {
        weights: columns.iter().map(|column| weights[*column]).collect(),
        columns,
        rows,
        active: Vec::new(),
        best: None,
        nodes: 0,
    };
    let start = vec![0.0; search.columns.len()];
    search.visit(Program::new(&search.weights), start);
    let mut x = vec![0; weights.len()];
    for (column, value) in search.columns.iter().zip(search.best?.1) {
        x[*column] = value;
    }
    Some(x)
}

struct Search<'r> {
    columns: Vec<usize>,
    weights: Vec<f64>,
    rows: &'r [Row],
    /// The rows that have been violated at some time. Few of the others ever are.
    active: Vec<usize>,
    best: Option<(f64, Vec<u64>)>,
    nodes: usize,
}

impl Search<'_> {
    fn worst(&self, rows: impl Iterator<Item = usize>, x: &[f64]) -> Option<usize> {
        let used = self.columns.iter().zip(x).filter(|(_, x)| **x != 0.0);
        let used = Vec::from_iter(used);
        let shortfalls = rows.filter_map(|index| {
            let row = &self.rows[index];
            let products = used
                .iter()
                .map(|(column, x)| row.coefficients[**column] as f64 * **x);
            let shortfall = row.need as f64 - products.sum::<f64>();
            let share = (shortfall > TOLERANCE).then(|| shortfall / row.scale())?;
            (share > TOLERANCE / 100.0).then_some((index, share))
        });
        shortfalls
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| index)
    }

    fn visit(&mut self, mut program: Program, mut x: Vec<f64>) -> Option<()> {
        self.nodes += 1;
        let mut added = 0;
        let fractional = loop {
            let weight: f64 = self
                .weights
                .iter()
                .zip(&x)
                .map(|(weight, x)| weight * x)
                .sum();
            let is_beaten = |(best, _): &(f64, _)| weight >= best - TOLERANCE;
            if self.nodes > MOST_NODES
                || added > MOST_NODES
                || self.best.as_ref().is_some_and(is_beaten)
            {
                return None;
            }
            let fractional = (0..x.len()).filter(|at| (x[*at] - x[*at].round()).abs() > TOLERANCE);
            let fractional =
                fractional.max_by(|a, b| self.weights[*a].total_cmp(&self.weights[*b]));
            let mut violated = self.worst(self.active.iter().copied(), &x);
            if violated.is_none() && (fractional.is_none() || self.nodes == 1) {
                violated = self.worst(0..self.rows.len(), &x);
                self.active.extend(violated);
            }
            match (violated.map(|index| &self.rows[index]), fractional) {
                (Some(row), _) => {
                    let scale = row.scale();
                    let entries = self
                        .columns
                        .iter()
                        .map(|column| row.coefficients[*column] as f64 / scale);
                    x = program.require(-row.need as f64 / scale, &Vec::from_iter(entries))?;
                    added += 1;
                }
                (None, Some(fractional)) => break fractional,
                (None, None) => {
                    self.best = Some((weight, x.iter().map(|x| x.round() as u64).collect()));
                    return None;
                }
            }
        };
        let value = x[fractional];
        for (sign, limit) in [(1.0, value.ceil()), (-1.0, value.floor())] {
            let mut branch = program.clone();
            let mut unit = vec![0.0; x.len()];
            unit[fractional] = sign;
            if let Some(x) = branch.require(-sign * limit, &unit) {
                self.visit(branch, x);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(cost: impl Fn(i64) -> i64) -> Vec<Row> {
        let row = |n| Row {
            coefficients: vec![1, n, n * n],
            need: cost(n),
        };
        (0..200).map(row).collect()
    }

    #[test]
    fn the_least_whole_coefficients_are_found() {
        let weights = [1.0, 10.0, 100.0];
        assert_eq!(least(&weights, &rows(|n| 3 * n + 2)), Some(vec![2, 3, 0]));
        assert_eq!(least(&weights, &rows(|n| 3 * n / 2)), Some(vec![0, 2, 0]));
        assert_eq!(
            least(&weights, &rows(|n| n * (n + 1) / 2)),
            Some(vec![0, 0, 1])
        );
    }

    #[test]
    fn an_unknown_of_infinite_weight_is_not_used() {
        let weights = [f64::INFINITY, 10.0, 100.0];
        assert_eq!(least(&weights, &rows(|n| n + 1)), None);
    }
}
