//! A small linear program in floating point, to which constraints are added one at a time.
//!
//! A search solves thousands of these, each with a few dozen variables. At that size a dense
//! tableau is some fifty times faster than a general solver.

const TOLERANCE: f64 = 1e-9;
const MOST_PIVOTS: usize = 200;

/// Minimises a sum with positive weights over variables that are not negative, by the dual simplex
/// method. A row is its constant and then a coefficient for each column.
#[derive(Clone)]
pub struct Program {
    /// The variable of each column and of each row. The slacks come after the given ones.
    columns: Vec<usize>,
    rows: Vec<(usize, Vec<f64>)>,
    costs: Vec<f64>,
    slacks: usize,
    pub work: u64,
}

impl Program {
    pub fn new(weights: &[f64]) -> Program {
        Program {
            columns: (0..weights.len()).collect(),
            rows: Vec::new(),
            costs: [&[0.0], weights].concat(),
            slacks: 0,
            work: 0,
        }
    }

    /// Requires `constant + coefficients . x >= 0`, and gives the best `x` if there is still one.
    pub fn require(&mut self, constant: f64, coefficients: &[f64]) -> Option<Vec<f64>> {
        let given = self.columns.len();
        let direct = self
            .columns
            .iter()
            .map(|variable| coefficients.get(*variable).copied().unwrap_or(0.0));
        let mut row = Vec::from_iter([constant].into_iter().chain(direct));
        for (variable, other) in self.rows.iter().filter(|(variable, _)| *variable < given) {
            add(&mut row, coefficients[*variable], other);
        }
        self.rows.push((given + self.slacks, row));
        self.slacks += 1;
        for _ in 0..MOST_PIVOTS {
            let lowest = (0..self.rows.len())
                .min_by(|a, b| self.rows[*a].1[0].total_cmp(&self.rows[*b].1[0]));
            match lowest.filter(|place| self.rows[*place].1[0] < -TOLERANCE) {
                Some(leaving) => self.pivot(leaving)?,
                None => return Some(self.values()),
            }
        }
        None
    }

    fn pivot(&mut self, leaving: usize) -> Option<()> {
        self.work += 4 + (self.rows.len() * self.columns.len()) as u64 / 32;
        let (variable, mut row) = self.rows.swap_remove(leaving);
        let ratio = |place: &usize| self.costs[*place] / row[*place];
        let raising = (1..row.len()).filter(|place| row[*place] > 100.0 * TOLERANCE);
        let entering = raising.min_by(|a, b| ratio(a).total_cmp(&ratio(b)))?;
        let scale = std::mem::replace(&mut row[entering], -1.0);
        row.iter_mut().for_each(|entry| *entry /= -scale);
        for other in self
            .rows
            .iter_mut()
            .map(|(_, other)| other)
            .chain([&mut self.costs])
        {
            let factor = std::mem::take(&mut other[entering]);
            add(other, factor, &row);
        }
        self.rows.push((
            std::mem::replace(&mut self.columns[entering - 1], variable),
            row,
        ));
        Some(())
    }

    fn values(&self) -> Vec<f64> {
        let mut values = vec![0.0; self.columns.len()];
        for (variable, row) in self
            .rows
            .iter()
            .filter(|(variable, _)| *variable < self.columns.len())
        {
            values[*variable] = row[0];
        }
        values
    }
}

fn add(row: &mut [f64], factor: f64, other: &[f64]) {
    if factor != 0.0 {
        row.iter_mut()
            .zip(other)
            .for_each(|(entry, added)| *entry += factor * added);
    }
}
