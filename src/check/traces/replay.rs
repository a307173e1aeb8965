//! A trace that a user gives, run backwards with the demand on every version at every step.

use crate::eval::Watch;
use std::collections::BTreeMap;
use std::fmt::Write;

use super::operation::Structure;
use super::session::{Session, Wanted};
use super::step::{Arg, Version};
use super::text::{Parser, Statement, TraceError};
use crate::check::lab::{Lab, Settings};
use crate::check::subject::Subject;
use crate::diagnostic::FileId;
use crate::eval::Value;
use crate::eval::{Shape, Stop};
use crate::front::Loaded;

/// The demands in a longer trace are not shown, since their text grows with its square.
const MAX_EXPLAINED: usize = 1000;

#[derive(Clone, Debug)]
pub struct ReplayedStep {
    /// As in `q1 := push q0 5`.
    pub statement: String,
    pub cost: u64,
    pub budget: u64,
    /// What this step and the later ones demand of each earlier version that they force.
    pub demands: Vec<(String, String)>,
    /// The potential of these demands together; `None` if the file gives no potential, or the
    /// trace is too long for its demands to be shown.
    pub potential: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Replayed {
    pub steps: Vec<ReplayedStep>,
}

/// `trace` is the file in the subject's sources that holds the trace's text.
pub fn replay(
    loaded: &Loaded,
    subject: Subject,
    trace: FileId,
    max_steps: u64,
) -> Result<Replayed, TraceError> {
    let mut lab = Lab::with_limit(subject, Settings::default(), max_steps);
    lab.evaluator.watch = Watch::Demanded;
    let structure = Structure::new(&lab, Shape::NAT).ok_or(TraceError::NoOperations)?;
    let parser = Parser {
        loaded,
        structure: &structure,
        shapes: &lab.shapes,
    };
    let statements = parser.parse(subject.sources.text(trace), trace)?;
    let mut session = Session::new(&mut lab, &structure);
    for statement in &statements {
        perform(&mut session, statement)?;
    }
    Ok(Replayed {
        steps: unwind(&mut session, &statements)?,
    })
}

fn perform(session: &mut Session, statement: &Statement) -> Result<(), TraceError> {
    for (arg, span) in statement.step.args.iter().zip(&statement.args) {
        if let Arg::Version(version) = arg
            && session.cell(*version).is_none()
        {
            let result = session.result(version.step)?;
            let result = session.lab.subject.printer().show(&result);
            return Err(TraceError::AbsentVersion {
                span: *span,
                result,
            });
        }
    }
    session.insist(statement.step.clone())?;
    Ok(())
}

fn unwind(session: &mut Session, statements: &[Statement]) -> Result<Vec<ReplayedStep>, Stop> {
    let subject = session.lab.subject;
    let mut wanted = Wanted::default();
    // The text and the potential of each demand so far.
    let mut shown: BTreeMap<Version, (String, u64)> = BTreeMap::new();
    let mut steps = Vec::new();
    let explained = statements.len() <= MAX_EXPLAINED;
    for (position, statement) in statements.iter().enumerate().rev() {
        let cost = session.undo(position, &mut wanted)?;
        shown.retain(|version, _| version.step < position);
        for version in statement.step.versions().filter(|_| explained) {
            if let (Some(cell), Some(demand)) =
                (session.cell(version), wanted.get(&version).copied())
            {
                let demand = session.lab.evaluator.export(cell, demand)?;
                let value = match subject.typed.potential_sees_version() {
                    true => session.value(version)?,
                    false => Value::UNDEFINED,
                };
                let potential = session.lab.interpreter.potential(&value, &demand)?;
                shown.insert(version, (subject.printer().show(&demand), potential));
            }
        }
        let name = |version: &Version| statements[version.step].names[version.output].clone();
        let demands = shown
            .iter()
            .filter_map(|(version, (text, _))| Some((name(version)?, text.clone())));
        let potential = shown
            .values()
            .map(|(_, potential)| *potential)
            .fold(0, u64::saturating_add);
        let names = statement
            .names
            .iter()
            .map(|name| name.as_deref().unwrap_or("_"));
        let call = subject.quote(statement.call);
        let once = match statement.names.iter().any(Option::is_some) {
            true => format!("{} := {call}", Vec::from_iter(names).join(", ")),
            false => call,
        };
        steps.push(ReplayedStep {
            statement: match statement.times {
                1 => once,
                times => format!("{times} times: {once}"),
            },
            cost: cost.saturating_mul(statement.times),
            budget: session.budget(position)?.saturating_mul(statement.times),
            demands: demands.collect(),
            potential: (explained && subject.typed.potential.is_some()).then_some(potential),
        });
    }
    steps.reverse();
    Ok(steps)
}

impl Replayed {
    pub fn cost(&self) -> u64 {
        self.steps
            .iter()
            .map(|step| step.cost)
            .fold(0, u64::saturating_add)
    }

    pub fn budget(&self) -> u64 {
        self.steps
            .iter()
            .map(|step| step.budget)
            .fold(0, u64::saturating_add)
    }

    /// A table with a row for each step, and a line in it for each demand.
    pub fn render(&self) -> String {
        let widths = self.steps.iter().map(|step| step.statement.chars().count());
        let width = widths.fold("operation".len(), usize::max);
        let has_potential = self.steps.iter().any(|step| step.potential.is_some());
        let row = |cells: [&str; 5]| {
            let [step, statement, cost, budget, potential] = cells;
            let mut row = format!("{step:>4}  {statement:width$}  {cost:>4}  {budget:>6}  ");
            if has_potential {
                _ = write!(row, "{potential:>9}  ");
            }
            row
        };
        let mut table = row(["step", "operation", "cost", "budget", "potential"])
            + match self.steps.len() <= MAX_EXPLAINED {
                true => "demands from this step on\n",
                false => "(too long to show demands)\n",
            };
        for (position, step) in self.steps.iter().enumerate() {
            let numbers = [
                position as u64,
                step.cost,
                step.budget,
                step.potential.unwrap_or(0),
            ];
            let [position, cost, budget, potential] = numbers.map(|number| number.to_string());
            let start = row([&position, &step.statement, &cost, &budget, &potential]);
            let demands = step
                .demands
                .iter()
                .map(|(name, demand)| format!("{name}: {demand}"));
            let demands = Vec::from_iter(demands).join(&format!("\n{}", row([""; 5])));
            _ = writeln!(table, "{}", (start + &demands).trim_end());
        }
        let (cost, budget) = (self.cost(), self.budget());
        let relation = if cost <= budget {
            "is within"
        } else {
            "exceeds"
        };
        table + &format!("total cost {cost} {relation} the budget of {budget}\n")
    }
}
