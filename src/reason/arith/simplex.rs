//! Feasibility of linear inequalities, in exact arithmetic. A contradiction comes with the sum
//! that shows it, which is why this is not left to a solver in floating point.

use rustc_hash::FxHashMap;

use super::polynomial::{Monomial, Polynomial, gcd};

/// None is negative. They are ordered for Bland's rule, which rules out cycles.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable {
    Monomial(Monomial),
    /// The value of the inequality with this number.
    Slack(usize),
}

/// `scale * basic = entries[0] + entries[1] * first column + ...`; missing entries are 0.
#[derive(Clone)]
struct Row {
    basic: Variable,
    scale: i64,
    entries: Vec<i64>,
}

#[derive(Clone, Default)]
pub struct Tableau {
    columns: Vec<Variable>,
    rows: Vec<Row>,
}

pub enum Verdict {
    /// The monomials that are not 0.
    Feasible(FxHashMap<Monomial, f64>),
    /// Coefficients and inequalities whose sum is negative.
    Infeasible(Vec<(i64, usize)>),
}

impl Row {
    /// Adds `factor` times the basic variable of `other` to the right-hand side.
    fn add(&mut self, factor: i64, other: &Row) -> Option<()> {
        self.entries
            .resize(self.entries.len().max(other.entries.len()), 0);
        if other.scale != 1 {
            self.scale = self.scale.checked_mul(other.scale)?;
            for entry in &mut self.entries {
                *entry = entry.checked_mul(other.scale)?;
            }
        }
        for (entry, added) in self.entries.iter_mut().zip(&other.entries) {
            if *added != 0 {
                *entry = entry.checked_add(added.checked_mul(factor)?)?;
            }
        }
        let mut divisor = self.scale;
        for entry in &self.entries {
            if divisor == 1 {
                return Some(());
            }
            if *entry != 0 && entry.checked_rem(divisor)? != 0 {
                divisor = gcd(divisor.into(), (entry % divisor).into()) as i64;
            }
        }
        self.scale /= divisor;
        let entries = self.entries.iter_mut().filter(|entry| **entry != 0);
        entries.for_each(|entry| *entry /= divisor);
        Some(())
    }
}

impl Tableau {
    /// Assumes that the polynomial is at least 0. This and [`Tableau::solve`] fail on overflow.
    pub fn assume(&mut self, number: usize, polynomial: &Polynomial) -> Option<()> {
        let mut row = Row {
            basic: Variable::Slack(number),
            scale: 1,
            entries: vec![0],
        };
        for &(monomial, coefficient) in polynomial.terms() {
            let (variable, factor) = (
                Variable::Monomial(monomial),
                coefficient.checked_mul(row.scale)?,
            );
            if let Some(other) = self.rows.iter().find(|other| other.basic == variable) {
                row.add(factor, other)?;
                continue;
            }
            let place = match self.columns.iter().position(|column| *column == variable) {
                _ if monomial == Monomial::ONE => 0,
                Some(column) => column + 1,
                None => {
                    self.columns.push(variable);
                    self.columns.len()
                }
            };
            row.entries.resize(row.entries.len().max(place + 1), 0);
            row.entries[place] = row.entries[place].checked_add(factor)?;
        }
        self.rows.push(row);
        Some(())
    }

    /// Adds what it does to `work`, and also fails when that passes `limit`.
    pub fn solve(&mut self, work: &mut u64, limit: u64) -> Option<Verdict> {
        while *work < limit {
            let negative = self
                .rows
                .iter()
                .enumerate()
                .filter(|(_, row)| row.entries[0] < 0);
            let Some((leaving, row)) = negative.min_by_key(|(_, row)| row.basic) else {
                return Some(Verdict::Feasible(self.values()));
            };
            let raising = (1..row.entries.len()).filter(|place| row.entries[*place] > 0);
            let Some(entering) = raising.min_by_key(|place| self.columns[place - 1]) else {
                return Some(Verdict::Infeasible(self.sum(row)));
            };
            let touched = self
                .rows
                .iter()
                .filter(|row| row.entries.get(entering).is_some_and(|entry| *entry != 0));
            *work += 4 + (self.rows.len() + touched.count() * self.columns.len()) as u64 / 10;
            self.pivot(leaving, entering)?;
        }
        None
    }

    fn pivot(&mut self, leaving: usize, entering: usize) -> Option<()> {
        let mut row = self.rows.swap_remove(leaving);
        let scale = std::mem::replace(&mut row.entries[entering], -row.scale);
        row.entries.iter_mut().for_each(|entry| *entry = -*entry);
        row.scale = scale;
        std::mem::swap(&mut row.basic, &mut self.columns[entering - 1]);
        for other in &mut self.rows {
            match other.entries.get_mut(entering).map(std::mem::take) {
                None | Some(0) => {}
                Some(factor) => other.add(factor, &row)?,
            }
        }
        self.rows.push(row);
        Some(())
    }

    fn values(&self) -> FxHashMap<Monomial, f64> {
        let values = self.rows.iter().filter_map(|row| match row.basic {
            Variable::Monomial(monomial) if row.entries[0] != 0 => {
                Some((monomial, row.entries[0] as f64 / row.scale as f64))
            }
            _ => None,
        });
        values.chain([(Monomial::ONE, 1.0)]).collect()
    }

    fn sum(&self, row: &Row) -> Vec<(i64, usize)> {
        let columns = self.columns.iter().zip(&row.entries[1..]);
        let columns = columns.map(|(variable, entry)| (-entry, *variable));
        let terms = columns
            .chain([(row.scale, row.basic)])
            .filter_map(|term| match term {
                (coefficient @ 1.., Variable::Slack(number)) => Some((coefficient, number)),
                _ => None,
            });
        let terms = Vec::from_iter(terms);
        let divisor = terms.iter().fold(0, |all, (c, _)| gcd(all, (*c).into())) as i64;
        terms
            .into_iter()
            .map(|(c, number)| (c / divisor, number))
            .collect()
    }
}
