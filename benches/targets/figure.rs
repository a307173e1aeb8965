//! A measurement beside its target.

use crate::measure::{Bench, Usage};

/// One row of the table.
pub struct Figure {
    pub what: String,
    /// The timed run, or the larger of two, and what `value` would be in CPU time.
    pub timed: Option<(Usage, f64)>,
    pub value: f64,
    pub limit: f64,
    pub unit: &'static str,
}

impl Figure {
    pub fn in_l(bench: &Bench, what: &str, usage: Usage, limit: f64) -> Figure {
        let figure = Figure::slowdown(what.to_owned(), [bench.yardstick(), usage], limit);
        Figure {
            unit: "L",
            ..figure
        }
    }

    pub fn slowdown(what: String, [base, usage]: [Usage; 2], limit: f64) -> Figure {
        let timed = Some((usage, usage.cpu / base.cpu));
        Figure {
            what,
            timed,
            value: usage.wall / base.wall,
            limit,
            unit: "times",
        }
    }

    pub fn is_met(&self) -> bool {
        self.value <= self.limit
    }

    pub fn print(&self, name: &str) {
        let Figure {
            what,
            value,
            limit,
            unit,
            ..
        } = self;
        let cells = |(usage, ratio): (Usage, f64)| format!("{}| {ratio:.2} ", usage.cells());
        let times = self.timed.map_or_else(|| "| | ".to_owned(), cells);
        let verdict = if self.is_met() { "met" } else { "MISSED" };
        println!("| `{name}` | {what} | {times}| {value:.2} {unit} | {limit} {unit} | {verdict} |");
    }
}
